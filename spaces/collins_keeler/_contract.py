"""Cash flows of a model point by policy year, on whichever basis applies to the year."""

from formulas.interest import simple_interest
from formulas.lives import year_end_withdrawals
from formulas.lives.decrements import deaths, lp, persistency, withdrawals
from lifecells import Input, Parameter, Space, inherit

from ._points import (
    point_entry_age,
    point_maturity_value,
    point_premium,
    point_sum_assured,
    point_term,
)

inherit(simple_interest, year_end_withdrawals)

point = Parameter("Row of the model points, from 1", example=1)

Assumptions = Space()
Point = Space()

basis = Input("The basis of an assumption in a period", by=("item", "period"))
period = Input("Whether policy year t is the reported year or in the future", by="t")


def last_year() -> int:
    """The policy year at whose end the policy matures."""
    return point_term(point)


def qd(t: int) -> float:
    """Rate of mortality in policy year t."""
    return Assumptions.q(point_entry_age(point) + t - 1, basis("mortality", period(t)))


def qw(t: int) -> float:
    """Share of the survivors of policy year t who lapse at its end."""
    return Assumptions.w(t, basis("surrender", period(t)))


def earned_rate(t: int) -> float:
    """Rate of interest earned in policy year t."""
    return Assumptions.interest_rate(basis("interest", period(t)))


def premiums(t: int) -> float:
    """Premiums at the start of policy year t."""
    return lp(t - 1) * point_premium(point)


def expenses(t: int) -> float:
    """Commission and expenses at the start of policy year t."""
    return premiums(t) * Assumptions.costs(t, basis("expense", period(t)))


def death_claims(t: int) -> float:
    """Death claims in the middle of policy year t."""
    return deaths(t) * point_sum_assured(point)


def surrenders(t: int) -> float:
    """Surrender values at the end of policy year t."""
    share = Assumptions.surrender_share(t, basis("surrender", period(t)))
    return withdrawals(t) * share * max(Point[point].net_premium_reserve(t), 0.0)


def maturities(t: int) -> float:
    """Maturity claims at the end of policy year t."""
    if t != last_year():
        return 0.0
    return lp(t - 1) * persistency(t) * point_maturity_value(point)
