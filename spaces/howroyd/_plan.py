"""A business plan: one tranche a year, scaled to that year's new sums assured."""

from formulas.accounts import sum_of_parts
from formulas.value.financing import start_year, years
from lifecells import Input, Space, inherit, override

inherit(sum_of_parts)

Tranche = Space()

new_sum_assured = Input("Sums assured written in a year, in R millions", by="year")
tranche_sum_assured = Input("Sum assured of the tranche", unit="rands")
policy_term = Input("Term of every policy", unit="years", whole=True)


def parts(t: int) -> range:
    """The years of entry that are on the books in year t."""
    return range(max(start_year(), t - policy_term()), t + 1)


def part(year: int) -> Space:
    """Every year's business runs off like the tranche."""
    return Tranche


@override
def size(year: int) -> float:
    """Tranches written in this year."""
    return new_sum_assured(year) * 1_000_000 / tranche_sum_assured()


@override
def lag(year: int) -> int:
    """The year of entry is the tranche's year 1."""
    return year - 1


def new_premiums(year: int) -> float:
    """Annual premiums of the business written in this year."""
    return size(year) * Tranche.annualised_premium()


def total_new_premiums() -> float:
    """Annual premiums of the business written in all the plan's years."""
    return sum(new_premiums(year) for year in years())
