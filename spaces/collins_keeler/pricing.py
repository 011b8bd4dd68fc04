"""One policy of a model point on the pricing basis: its profit margin and natural reserve."""

from formulas.reserves import best_estimate
from lifecells import Input, Space, inherit, override

from ._policy import point, premiums
from ._rates import pricing_rate

inherit(best_estimate)

Point = Space()

mortality_factor = pricing_mortality_factor = Input("Pricing mortality factor", low=0, high=10)
lapse_factor = pricing_lapse_factor = Input("Pricing lapses, times the table", low=0, high=10)
expense_factor = pricing_expense_factor = Input("Pricing costs, times the scale", low=0, high=10)
carrier = premiums  # The profit loading is a share of them, and leaves at the year end.


def earned_rate(t: int) -> float:
    """Rate of interest earned in policy year t."""
    return pricing_rate()


@override
def net_premium_reserve(t: int) -> float:
    """Statutory reserve behind the surrender values, which does not depend on the basis."""
    return Point[point].net_premium_reserve(t)
