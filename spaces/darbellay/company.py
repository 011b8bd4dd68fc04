"""Embedded value and value added of a company that sells one business from year 0."""

from formulas.reporting.value_added import surplus
from lifecells import Input, Space, keys

from ._business import basis, term
from ._case import business, scenario

Book = Space()

capital_contributions = Input(
    "Capital paid in at the year end", unit="cu", by="year", low=0, gaps=True, optional=True
)


def has_actual_experience() -> bool:
    """Whether the policies meet the actual experience, not the expected: only in a rerun."""
    return False


def book(sold_by: int, seen_at: int) -> Space:
    """The business sold by the end of one year, as seen at the end of another."""
    last_sale = min(sold_by, last_sales_year())
    if has_actual_experience():
        return Book[business, scenario, last_sale].given(last_actual_year=seen_at)
    return Book[business, scenario, last_sale]


def valuation(t: int) -> Space:
    """The business sold by the end of year t, as seen then."""
    return book(t, t)


def revaluation(t: int) -> Space:
    """The business sold before year t, as seen at its end."""
    return book(t - 1, t)


def last_sales_year() -> int:
    """The last year in which business is sold."""
    return basis().sales_years() - 1


def years() -> range:
    """The years from the first sale until the last policy has ended."""
    return range(last_sales_year() + term())


def profit_before_tax(t: int) -> float:
    """Profit before tax realised at the end of year t."""
    return valuation(t).profit_before_tax(t)


def contribution(t: int) -> float:
    """Capital paid in by shareholders at the end of year t."""
    return capital_contributions(t) if t in keys(capital_contributions) else 0.0


def initial_net_assets() -> float:
    """Net assets at the start of year 0."""
    return basis().initial_net_assets()


def net_asset_rate() -> float:
    """Return on net assets."""
    return basis().net_asset_rate()


def net_asset_tax_rate() -> float:
    """Tax on the return on net assets."""
    return basis().net_asset_tax_rate()


def dividend_rate() -> float:
    """Share of a year's distributable profit that is paid out."""
    return basis().dividend_rate()


def goodwill() -> float:
    """Goodwill in the appraisal value."""
    return basis().goodwill()


def dividend(t: int) -> float:
    """Dividend paid at the end of year t."""
    return dividend_rate() * max(surplus(t), 0)


def capital_adjustment(t: int) -> float:
    """Capital paid in less the dividend paid out, at the end of year t."""
    return contribution(t) - dividend(t)
