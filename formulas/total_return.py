"""The shareholders' return on the embedded value of a company."""

from formulas.company_value import embedded_value, value_added
from formulas.net_assets import capital_adjustment


def total_rate_of_return(t: int) -> float | str:
    """Value added in year t before dividends and new capital, over the opening embedded value."""
    if embedded_value(t - 1) == 0:
        return "no opening value"
    return (value_added(t) - capital_adjustment(t)) / embedded_value(t - 1)
