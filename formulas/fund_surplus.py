"""Surplus as the excess of a fund over its reserve, for an account that accumulates the fund."""

from formulas.held_reserve import reserve
from lifecells import Input

fund = Input("Fund at the end of year t, before the transfer of surplus", by="t")


def surplus(t: int) -> float:
    """Surplus transferred at the end of year t; a strain is negative."""
    return fund(t) - reserve(t)
