"""Profit as the balance of a yearly account, whatever the timing of its lines."""

from formulas.held_reserve import reserve_increase
from lifecells import Input

premiums = Input("Premiums received in year t", by="t")
interest = Input("Investment income and gains of year t, before tax", by="t")
outgo = Input("Costs, benefits and distributions paid in year t", by="t")


def profit_before_tax(t: int) -> float:
    """Income less outgo and the increase in the reserve, in year t."""
    return premiums(t) + interest(t) - outgo(t) - reserve_increase(t)
