"""One policy's worth of a year's sales of a unit-linked plan, by calendar year from that of sale.

The policies are written in twelfths, at the start of each month.
"""

from formulas.accounts import renewal_costs
from lifecells import Parameter, Space, inherit, override

from ._plans import model_policy

inherit(renewal_costs)

plan = Parameter("spp, rpp or protection", example="spp")


def policy() -> Space:
    """The plan's monthly profit test."""
    return model_policy(plan)


def months(t: int) -> range:
    """The policy months that some cohort passes through in year t."""
    return range(max(12 * t - 22, 1), 12 * t + 1)


def closing_months(t: int) -> range:
    """The policy months that the twelve cohorts complete at the end of year t."""
    return range(max(12 * t - 11, 1), 12 * t + 1)


def weight(t: int, m: int) -> float:
    """Share of the cohorts whose policy month m falls in year t."""
    return 1 - abs(m - (12 * t - 11)) / 12


def premiums(t: int) -> float:
    """Premiums received in year t."""
    return sum(weight(t, m) * policy().month_premiums(m) for m in months(t))


def interest(t: int) -> float:
    """Investment income and gains of year t, before tax."""
    return sum(weight(t, m) * policy().month_interest(m) for m in months(t))


@override
def initial_commission(t: int) -> float:
    """Initial commission paid in year t, less clawback."""
    return sum(weight(t, m) * policy().month_initial_commission(m) for m in months(t))


@override
def commission(t: int) -> float:
    """Commission paid in year t, less clawback."""
    return sum(weight(t, m) * policy().month_commission(m) for m in months(t))


@override
def initial_expenses(t: int) -> float:
    """Expenses of issue paid in year t."""
    return policy().outset_expense() if t == 1 else 0.0


def expenses(t: int) -> float:
    """Expenses paid in year t."""
    return sum(weight(t, m) * policy().month_expenses(m) for m in months(t))


def death_claims(t: int) -> float:
    """Death claims paid in year t."""
    return sum(weight(t, m) * policy().month_death_claims(m) for m in months(t))


def surrenders(t: int) -> float:
    """Surrender values paid in year t."""
    return sum(weight(t, m) * policy().month_surrenders(m) for m in months(t))


def maturities(t: int) -> float:
    """Maturity claims paid in year t."""
    return sum(weight(t, m) * policy().month_maturities(m) for m in months(t))


def reserve(t: int) -> float:
    """Reserve held at the end of year t."""
    return sum(policy().month_reserve(m) for m in closing_months(t)) / 12


@override
def tax(t: int) -> float:
    """Tax of year t."""
    return sum(weight(t, m) * policy().month_tax(m) for m in months(t))


def vif(t: int) -> float:
    """Value at the end of year t of the profits of later years."""
    return sum(policy().month_vif(m) for m in closing_months(t)) / 12
