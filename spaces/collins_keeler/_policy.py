"""A model point: its terms, its net premium reserve, and its cash flows by policy year."""

from formulas.interest import simple_interest
from formulas.lives import year_end_withdrawals
from formulas.lives.decrements import deaths, lp, persistency, withdrawals
from formulas.products.premium_costs import cost_share
from formulas.reserves.net_premium import net_premium_reserve, valuation_rate
from lifecells import Input, Parameter, Required, inherit, override, stepped

from ._points import (
    point_entry_age,
    point_maturity_value,
    point_premium,
    point_sum_assured,
    point_term,
)

inherit(simple_interest, year_end_withdrawals)

point = Parameter("Row of the model points, from 1", example=1)

mortality_rates = Input("Rates of mortality", by="age", kind="mortality")
lapse_rates = Input("Rates of lapse, in steps", by="from_policy_year", kind="lapse", gaps=True)
surrender_value_shares = Input(
    "Share of the reserve paid", unit="share", by="from_policy_year", low=0, high=2, gaps=True
)
initial_commission_rate = Input("Commission on the first premium", unit="rate", low=0, high=3)
valuation_mortality_factor = Input("Valuation mortality, times the table", low=0, high=10)

mortality_factor = Required("Mortality, times the table")
lapse_factor = Required("Lapses, times the table")
expense_factor = Required("Commission and expenses, times the scale")


def entry_age() -> int:
    """Exact age at entry."""
    return point_entry_age(point)


def term() -> int:
    """Term of the policy."""
    return point_term(point)


def sum_assured() -> float:
    """Benefit on death."""
    return point_sum_assured(point)


@override
def maturity_benefit() -> float:
    """Benefit at maturity."""
    return point_maturity_value(point)


@override
def death_benefit(t: int) -> float:
    """A claim in the middle of policy year t, with simple interest to its end."""
    return sum_assured() * (1 + valuation_rate() / 2)


def valuation_qd(t: int) -> float:
    """Valuation rate of mortality in policy year t."""
    return min(valuation_mortality_factor() * mortality_rates(entry_age() + t - 1), 1.0)


def qd(t: int) -> float:
    """Rate of mortality in policy year t."""
    return min(mortality_factor() * mortality_rates(entry_age() + t - 1), 1.0)


def qw(t: int) -> float:
    """Share of the survivors of policy year t who lapse at its end."""
    return min(lapse_factor() * stepped(lapse_rates, t), 1.0)


def premiums(t: int) -> float:
    """Premiums at the start of policy year t."""
    return lp(t - 1) * point_premium(point)


def expenses(t: int) -> float:
    """Commission and expenses at the start of policy year t."""
    return premiums(t) * expense_factor() * cost_share(t)


def death_claims(t: int) -> float:
    """Death claims in the middle of policy year t."""
    return deaths(t) * sum_assured()


def surrender_value_factor() -> float:
    """Surrender values paid, times the scale."""
    return 1.0


def surrenders(t: int) -> float:
    """Surrender values at the end of policy year t."""
    share = surrender_value_factor() * stepped(surrender_value_shares, t)
    return withdrawals(t) * share * max(net_premium_reserve(t), 0.0)


def maturities(t: int) -> float:
    """Maturity claims at the end of policy year t."""
    return lp(t - 1) * persistency(t) * maturity_benefit() if t == term() else 0.0
