"""The risk margin: the cost of holding the capital requirement until the business has run off.

The cost of the capital held at time t falls a year later.
"""

from formulas.capital.risk_free import risk_free_discount
from lifecells import Input, Required

cost_of_capital = Input("Yearly cost of holding capital", unit="rate", low=0, high=1)
taper = Input("Yearly factor on the weight of later capital; 1 for none", low=0, high=1)
taper_floor = Input("Least weight of later capital", low=0, high=1)

last_time = Required("The last time at which capital is held", unit="years")
SCR = Required("Solvency capital requirement at time t", by="t")


def times() -> range:
    """The times at which capital is held."""
    return range(last_time() + 1)


def taper_weight(n: int) -> float:
    """Weight of the capital that is held n years after a valuation."""
    return 1.0 if n == 0 else max(taper() ** n, taper_floor())


def discounted_capital_cost(t: int) -> float:
    """Value at the valuation date of the cost of the capital held at time t, before tapering."""
    return cost_of_capital() * SCR(t) * risk_free_discount(t + 1)


def risk_margin(t: int) -> float:
    """Risk margin at time t, at the forward rates, with the tapering counted from t."""
    costs = sum(taper_weight(s - t) * discounted_capital_cost(s) for s in range(t, last_time() + 1))
    return costs / risk_free_discount(t)
