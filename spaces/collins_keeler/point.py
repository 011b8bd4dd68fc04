"""The terms of one model point, and its statutory net premium reserve per policy."""

from formulas import net_premium_reserve
from lifecells import Parameter, Space, inherit

from ._points import (
    point_duration,
    point_entry_age,
    point_maturity_value,
    point_sum_assured,
    point_term,
)

inherit(net_premium_reserve)

point = Parameter("Row of the model points, from 1", example=1)

Commutation = Space()


def valuation_columns() -> Space:
    """Commutation columns on the valuation basis."""
    return Commutation


def entry_age() -> int:
    """Exact age at entry."""
    return point_entry_age(point)


def term() -> int:
    """Term of the policy."""
    return point_term(point)


def sum_assured() -> float:
    """Benefit on death."""
    return point_sum_assured(point)


def maturity_benefit() -> float:
    """Benefit at maturity."""
    return point_maturity_value(point)


def year() -> int:
    """The policy year that is reported on."""
    if point_duration(point) >= term():
        raise ValueError("this model point has matured: its duration must be less than its term")
    return point_duration(point) + 1


def durations() -> range:
    """The durations at which the policy is in force."""
    return range(term())
