"""The cohorts sold from year 0 to last_sale, by calendar year. Tax falls on their total profit."""

from formulas.accounts import profit_tax
from formulas.value import in_force
from lifecells import Input, inherit

from ._business import basis, term

inherit(in_force, profit_tax)

last_cohort = Input("Year of the last sale counted; -1 before the first")


def last_year() -> int:
    """Last year in which these cohorts make a profit or a loss."""
    return last_cohort() + term() - 1 if last_cohort() >= 0 else -1


def parts(t: int) -> range:
    """The years of sale that are on the books in year t."""
    return range(max(t - term() + 1, 0), min(t, last_cohort()) + 1)


def size(year: int) -> float:
    """Volume sold in this year."""
    return basis().volume(year)


def lag(year: int) -> int:
    """The year of sale is policy year 1."""
    return year - 1
