"""The business actually written up to the valuation date, with experience as expected."""

from formulas.value.financing import early_subsidies
from lifecells import Input, inherit, keys, override

from . import _plan

inherit(_plan)

actual_sums_assured = Input(
    "New sums assured, up to the valuation",
    unit="R millions",
    by="year",
    low=0,
    high=1e6,
    column="sum_assured_millions",
)


def valuation_year() -> int:
    """The year that ends at the valuation date."""
    return max(keys(actual_sums_assured))


def years() -> range:
    """The years in which business was written."""
    return range(min(keys(actual_sums_assured)), valuation_year() + 1)


def new_sum_assured(year: int) -> float:
    """Sums assured written in this year, in R millions."""
    return actual_sums_assured(year) if year in years() else 0.0


@override
def total_subsidies() -> float:
    """Subsidies up to the valuation date, net of any surplus taken out."""
    return early_subsidies(len(years()))


def subsidy_per_year() -> float:
    """Mean yearly subsidy up to the valuation date."""
    return total_subsidies() / len(years())


def recent_growth(n: int) -> float | str:
    """Yearly growth of new sums assured over the last n years, or all years if there are fewer."""
    span = min(n, len(years()) - 1)
    if span == 0 or new_sum_assured(valuation_year() - span) == 0:
        return "n/a"
    growth = new_sum_assured(valuation_year()) / new_sum_assured(valuation_year() - span)
    return growth ** (1 / span) - 1
