"""The ledger entries of one model point for the reported year, from its projection."""

from lifecells import Input, Parameter, Space

from ._points import point_policies, point_sum_assured
from ._rates import valuation_rate

point = Parameter("Row of the model points, from 1", example=1)
experience = Parameter("expected, actual, pricing, or actual_deaths alone", example="actual")

Assumptions = Space()
Feed = Space()
Point = Space()
Pricing = Space()

actual_mortality_factor = Input("The year's mortality, times the table", low=0, high=10)
actual_lapse_factor = Input("The year's lapses, times the table", low=0, high=10)
actual_expense_factor = Input("The year's commission and expenses, times the scale", low=0, high=10)
actual_surrender_value_factor = Input("Surrender values paid, times the scale", low=0, high=10)


def year() -> int:
    """The policy year that is reported on."""
    return Point[point].year()


def experienced() -> Space:
    """The model point, rerun on the decrements and costs of this experience."""
    if experience == "actual":
        return Point[point].given(
            mortality_factor=actual_mortality_factor(),
            lapse_factor=actual_lapse_factor(),
            expense_factor=actual_expense_factor(),
            surrender_value_factor=actual_surrender_value_factor(),
        )
    if experience == "pricing":
        return Point[point].given(
            mortality_factor=Pricing[point].mortality_factor(),
            lapse_factor=Pricing[point].lapse_factor(),
            expense_factor=Pricing[point].expense_factor(),
        )
    if experience == "actual_deaths":
        return Point[point].given(mortality_factor=actual_mortality_factor())
    return Point[point]


def closing_policy_reserve() -> float:
    """Statutory reserve per policy at the end of the year."""
    return Point[point].net_premium_reserve(year())


def opening_reserve() -> float:
    """Statutory reserve at the start of the year."""
    return experienced().reserve(year() - 1)


def premiums() -> float:
    """Office premiums."""
    return experienced().premiums(year())


def loadings() -> float:
    """Office premiums less the net premiums of the valuation."""
    return premiums() - point_policies(point) * Point[point].net_premium()


def expenses() -> float:
    """Commission and expenses."""
    return experienced().expenses(year())


def death_claims() -> float:
    """Death claims."""
    return experienced().death_claims(year())


def surrender_values() -> float:
    """Surrender values."""
    return experienced().surrenders(year())


def maturities() -> float:
    """Maturity claims."""
    return experienced().maturities(year())


def death_decrease() -> float:
    """Claims that the valuation expects, and the reserves of further deaths, at mid-year."""
    allowed = point_policies(point) * Point[point].valuation_qd(year())
    released = (experienced().deaths(year()) - allowed) * closing_policy_reserve()
    return allowed * point_sum_assured(point) + released / (1 + valuation_rate() / 2)


def surrender_decrease() -> float:
    """Reserves released by surrenders."""
    return experienced().withdrawals(year()) * closing_policy_reserve()


def reserve_released_on_death() -> float:
    """Closing reserves of the policies that became death claims."""
    return experienced().deaths(year()) * closing_policy_reserve()


def opening_natural_reserve() -> float:
    """Natural reserve at the start of the year."""
    return point_policies(point) * Pricing[point].natural_reserve(year() - 1)


def profit_margin() -> float:
    """Profit loading in the year's premiums."""
    return Pricing[point].natural_margin() * premiums()


def opening_value() -> float:
    """Value of future profit at the start of the year or, for new business, at sale."""
    return Point[point].vif(year() - 1)


def value_after(step: int) -> float:
    """Value of future profit at the end of the year, after this many changes of assumption."""
    return experienced().lp(year()) * Assumptions.survivor(point, step).vif(year())


def closing_value() -> float:
    """Value of future profit at the end of the year, on the opening assumptions."""
    return value_after(0)


def mortality_value_variance() -> float:
    """Closing value gained by the year's mortality, with lapses as expected."""
    return Feed[point, "actual_deaths"].closing_value() - Feed[point, "expected"].closing_value()


def basis_change() -> float:
    """Closing value gained by all the changes of assumption."""
    return value_after(len(Assumptions.changes())) - closing_value()
