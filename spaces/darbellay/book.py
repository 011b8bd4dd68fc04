"""The business sold up to a year, when experience is as expected."""

from lifecells import Parameter, Space, override

from ._book import lag, parts, size
from ._business import basis

business = Parameter("As in Company", example="endowment")
scenario = Parameter("As in Company", example="reference")
last_sale = Parameter("Year of the last sale counted; -1 before the first", example=0)


def business_name() -> str:
    """The business sold."""
    return business


def scenario_name() -> str:
    """The scenario."""
    return scenario


def last_cohort() -> int:
    """Year of the last sale counted."""
    return last_sale


def part(year: int) -> Space:
    """Every cohort runs off like the profit test."""
    return basis().profit_test()


@override
def profit_before_tax(t: int) -> float:
    """Profit before tax at the end of year t."""
    return sum(size(k) * part(k).profit_before_tax(t - lag(k)) for k in parts(t))
