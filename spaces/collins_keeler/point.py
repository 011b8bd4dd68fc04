"""The terms of one model point, and its statutory net premium reserve per policy."""

from formulas.reserves import net_premium
from lifecells import Parameter, Space, inherit, override

from ._points import (
    point_duration,
    point_entry_age,
    point_maturity_value,
    point_sum_assured,
    point_term,
)
from ._rates import valuation_rate

inherit(net_premium)

point = Parameter("Row of the model points, from 1", example=1)

Assumptions = Space()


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
    return Assumptions.q(entry_age() + t - 1, "valuation")


def year() -> int:
    """The policy year that is reported on."""
    if point_duration(point) >= term():
        raise ValueError("this model point has matured: its duration must be less than its term")
    return point_duration(point) + 1


def durations() -> range:
    """The durations at which the policy is in force."""
    return range(term())
