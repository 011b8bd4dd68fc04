"""Revenue account and value of a unit-linked policy by policy year, from its months."""

from formulas import taxed_account
from formulas.embedded_value import EV, risk_discount_rate
from formulas.unit_fund import term
from formulas.unit_linked_profit import (
    month_commission,
    month_death_claims,
    month_expenses,
    month_interest,
    month_maturities,
    month_premiums,
    month_profit,
    month_reserve,
    month_surrenders,
)
from lifecells import inherit

inherit(taxed_account)


def last_year() -> int:
    """Last policy year projected."""
    return term()


def years() -> range:
    """The policy years projected."""
    return range(1, term() + 1)


def months(t: int) -> range:
    """The months of policy year t."""
    return range(12 * t - 11, 12 * t + 1)


def premiums(t: int) -> float:
    """Premiums received in policy year t."""
    return sum(month_premiums(m) for m in months(t))


def interest(t: int) -> float:
    """Investment income and gains of policy year t, before tax."""
    return sum(month_interest(m) for m in months(t))


def expenses(t: int) -> float:
    """Expenses paid in policy year t."""
    return sum(month_expenses(m) for m in months(t))


def commission(t: int) -> float:
    """Commission paid in policy year t, less clawback."""
    return sum(month_commission(m) for m in months(t))


def death_claims(t: int) -> float:
    """Death claims paid in policy year t."""
    return sum(month_death_claims(m) for m in months(t))


def surrenders(t: int) -> float:
    """Surrender values paid in policy year t."""
    return sum(month_surrenders(m) for m in months(t))


def maturities(t: int) -> float:
    """Maturity claims paid in policy year t."""
    return month_maturities(12 * t)


def reserve(t: int) -> float:
    """Reserve held at the end of policy year t."""
    return month_reserve(12 * t)


def surplus(t: int) -> float:
    """Monthly profits of policy year t, carried to its end at the risk discount rate."""
    return sum(month_profit(m) * (1 + risk_discount_rate()) ** (t - m / 12) for m in months(t))


def opening_profit(t: int) -> float:
    """Monthly profits of policy year t, discounted to its start."""
    return surplus(t) / (1 + risk_discount_rate())


def run_off_value(t: int) -> float:
    """Value at the end of policy year t of profits beyond the years projected: none."""
    return 0.0


def value_in_force(t: int) -> float:
    """Value at the end of policy year t of all later profits, per policy issued."""
    return EV(t) + run_off_value(t)


def month_value(m: int) -> float:
    """Value at the end of policy month m of all later profits, per policy issued."""
    if m % 12 == 0:
        return value_in_force(m // 12)
    return (month_value(m + 1) + month_profit(m + 1)) / (1 + risk_discount_rate()) ** (1 / 12)


def pvfp() -> float:
    """Present value of future profits at issue."""
    return value_in_force(0)
