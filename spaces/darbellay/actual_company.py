"""Embedded value and value added of a profit centre whose experience is not as expected."""

from lifecells import Parameter, Space

from ._company import last_sales_year

product = Parameter("endowment, single, term or annuity", example="endowment")

RevisedBook = Space()


def business_name() -> str:
    """The product sold."""
    return product


def scenario_name() -> str:
    """Experience is measured against the reference scenario."""
    return "reference"


def valuation(t: int) -> Space:
    """The business sold by the end of year t, as seen then."""
    return RevisedBook[product, min(t, last_sales_year()), t]


def revaluation(t: int) -> Space:
    """The business sold before year t, as seen at its end."""
    return RevisedBook[product, min(t - 1, last_sales_year()), t]
