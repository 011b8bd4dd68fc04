"""The ledger entries of one model point for the reported year, from its projection."""

from lifecells import Parameter, Space

from ._points import point_policies, point_sum_assured
from ._rates import valuation_rate

point = Parameter("Row of the model points, from 1", example=1)
experience = Parameter("expected, actual or pricing", example="actual")

Assumptions = Space()
Point = Space()
Pricing = Space()
Projection = Space()


def year() -> int:
    """The policy year that is reported on."""
    return Point[point].year()


def projected() -> Space:
    """The projection on this experience, before any change of assumptions."""
    return Projection[point, experience, 0]


def closing_policy_reserve() -> float:
    """Statutory reserve per policy at the end of the year."""
    return Point[point].net_premium_reserve(year())


def opening_reserve() -> float:
    """Statutory reserve at the start of the year."""
    return projected().reserve(year() - 1)


def premiums() -> float:
    """Office premiums."""
    return projected().premiums(year())


def loadings() -> float:
    """Office premiums less the net premiums of the valuation."""
    return premiums() - point_policies(point) * Point[point].net_premium()


def expenses() -> float:
    """Commission and expenses."""
    return projected().expenses(year())


def death_claims() -> float:
    """Death claims."""
    return projected().death_claims(year())


def surrender_values() -> float:
    """Surrender values."""
    return projected().surrenders(year())


def maturities() -> float:
    """Maturity claims."""
    return projected().maturities(year())


def death_decrease() -> float:
    """Claims that the valuation expects, and the reserves of further deaths, at mid-year."""
    age = Point[point].entry_age() + year() - 1
    allowed = point_policies(point) * Assumptions.q(age, "valuation")
    released = (projected().deaths(year()) - allowed) * closing_policy_reserve()
    return allowed * point_sum_assured(point) + released / (1 + valuation_rate() / 2)


def surrender_decrease() -> float:
    """Reserves released by surrenders."""
    return projected().withdrawals(year()) * closing_policy_reserve()


def reserve_released_on_death() -> float:
    """Closing reserves of the policies that became death claims."""
    return projected().deaths(year()) * closing_policy_reserve()


def opening_natural_reserve() -> float:
    """Natural reserve at the start of the year."""
    return point_policies(point) * Pricing[point].natural_reserve(year() - 1)


def profit_margin() -> float:
    """Profit loading in the year's premiums."""
    return Pricing[point].natural_margin() * premiums()


def opening_value() -> float:
    """Value of future profit at the start of the year or, for new business, at sale."""
    return Projection[point, "expected", 0].vif(year() - 1)


def value_after(step: int) -> float:
    """Value of future profit at the end of the year, after this many changes of assumption."""
    return Projection[point, experience, step].vif(year())


def closing_value() -> float:
    """Value of future profit at the end of the year, on the opening assumptions."""
    return value_after(0)


def mortality_value_variance() -> float:
    """Closing value gained by the year's mortality, with lapses as expected."""
    planned = Projection[point, "expected", 0].vif(year())
    return Projection[point, "actual_deaths", 0].vif(year()) - planned


def basis_change() -> float:
    """Closing value gained by all the changes of assumption."""
    return value_after(len(Assumptions.changes())) - closing_value()
