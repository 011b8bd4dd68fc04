"""A model point as planned, from the start of the reported year: statutory profit and its value."""

from formulas.accounts.revenue_account import profit
from formulas.lives.decrements import lp
from formulas.reserves.net_premium import net_premium_reserve
from formulas.value import in_force
from lifecells import Input, Space, inherit, override

from ._points import point_duration, point_policies
from ._policy import point, term
from ._rates import expected_earned_rate

inherit(in_force)

Assumptions = Space()

mortality_factor = expected_mortality_factor = Input("Planned mortality factor", low=0, high=10)
lapse_factor = expected_lapse_factor = Input("Planned lapses, times the table", low=0, high=10)
expense_factor = expected_expense_factor = Input("Planned costs, times the scale", low=0, high=10)
surplus = override(profit)  # It emerges at the year end.


def year() -> int:
    """The policy year that is reported on."""
    if point_duration(point) >= term():
        raise ValueError("this model point has matured: its duration must be less than its term")
    return point_duration(point) + 1


def durations() -> range:
    """The durations at which the policy is in force."""
    return range(term())


@override
def years_elapsed() -> int:
    """Policy years completed at the start of the reported year."""
    return year() - 1


@override
def opening_lives() -> float:
    """Policies at the start of the reported year."""
    return point_policies(point)


def earned_rate(t: int) -> float:
    """Rate of interest earned in policy year t."""
    return expected_earned_rate()


def risk_basis() -> str:
    """The basis of the risk rate."""
    return "expected"


@override
def risk_discount_rate() -> float:
    """Rate at which future profit is valued."""
    return Assumptions.risk_rate(risk_basis())


def reserve(t: int) -> float:
    """Statutory reserve at the end of policy year t, after any maturities."""
    return lp(t) * net_premium_reserve(t) if t < term() else 0.0
