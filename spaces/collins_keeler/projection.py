"""A model point from the start of the reported year to maturity: statutory profit and its value.

The reported year runs on `experience`. Later years run on the expected basis, but for the first
`step` changes of assumption. Times are policy years.
"""

from formulas.lives.decrements import lp
from formulas.value import in_force
from lifecells import Parameter, inherit, override

from ._contract import Assumptions, Point, last_year, point
from ._points import point_policies

inherit(in_force)

experience = Parameter("expected, actual, pricing, or actual_deaths alone", example="expected")
step = Parameter("Number of changes of assumption made at the year end", example=0)


@override
def years_elapsed() -> int:
    """Policy years completed at the start of the reported year."""
    return Point[point].year() - 1


@override
def opening_lives() -> float:
    """Policies at the start of the reported year."""
    return point_policies(point)


def period(t: int) -> str:
    """Whether policy year t is the reported year or in the future."""
    return "reported" if t <= years_elapsed() + 1 else "future"


def basis(item: str, when: str) -> str:
    """The basis of an assumption in the reported year or in the future."""
    if when == "future":
        return "closing" if Assumptions.step_of(item) <= step else "expected"
    if experience == "actual_deaths":
        return "actual" if item == "mortality" else "expected"
    return experience


def risk_discount_rate() -> float:
    """Rate at which future profit is valued."""
    return Assumptions.risk_rate(basis("risk_rate", "future"))


def reserve(t: int) -> float:
    """Statutory reserve at the end of policy year t, after any maturities."""
    if t >= last_year():
        return 0.0
    return lp(t) * Point[point].net_premium_reserve(t)
