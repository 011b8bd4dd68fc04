"""Embedded value and value added when experience is as expected; in application 3, a profit centre.

Year 0 is the year of the first sale.
"""

from lifecells import Parameter, Space

from ._company import last_sales_year

business = Parameter(
    "app1; profitable or non_profitable; endowment, single, term or annuity", example="app1"
)
scenario = Parameter("A scenario of App1, App2 or App3", example="reference")

Book = Space()


def business_name() -> str:
    """The business sold."""
    return business


def scenario_name() -> str:
    """The scenario."""
    return scenario


def valuation(t: int) -> Space:
    """The business sold by the end of year t."""
    return Book[business, scenario, min(t, last_sales_year())]


def revaluation(t: int) -> Space:
    """The business sold before year t, whose projection that year has not changed."""
    return valuation(t - 1)
