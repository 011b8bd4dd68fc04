"""The subsidiary's business on the pricing basis: a tranche each year, growing in money terms."""

from formulas.accounts import sum_of_parts
from lifecells import Input, Parameter, Space, inherit, override

from ._plans import new_premiums

inherit(sum_of_parts)

growth = Parameter("inflation, or real for real growth as well", example="inflation")

Tranche = Space()

inflation = Input("Yearly growth of expenses and of new premiums", unit="rate")
real_growth = Input("Real growth of sales, added to inflation", unit="rate", low=-0.5, high=0.9)


def parts(t: int) -> range:
    """The years of sale on the books in year t."""
    return range(1, t + 1)


def part(year: int) -> Space:
    """Every year's sales are a multiple of the first year's."""
    return Tranche


@override
def lag(year: int) -> int:
    """The year of sale is a tranche's year 1."""
    return year - 1


@override
def size(year: int) -> float:
    """A year's sales as a multiple of the first year's. The paper adds the two rates of growth."""
    if growth not in ("inflation", "real"):
        raise ValueError("growth is 'inflation' or 'real'")
    return (1 + inflation() + (real_growth() if growth == "real" else 0)) ** (year - 1)


def sales(plan: str, year: int) -> float:
    """New single or annual premiums of a plan in a year."""
    return new_premiums(plan) * size(year)
