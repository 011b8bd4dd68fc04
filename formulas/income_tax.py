"""Tax on investment income less expenses, when expenses are relieved at once and in full."""

from formulas.tax_rates import overall_tax_rate
from lifecells import Input

expense_relief = Input("Rate of tax relief on expenses and commission", unit="rate", low=0, high=1)
interest = Input("Investment income and gains of year t, before tax", by="t")
expenses = Input("Expenses paid in year t", by="t")
commission = Input("Commission paid in year t", by="t")


def costs(t: int) -> float:
    """Expenses and commission paid in year t."""
    return expenses(t) + commission(t)


def priced_tax(t: int) -> float:
    """Tax of year t with immediate relief. It is negative when relief exceeds the tax on income."""
    return overall_tax_rate() * interest(t) - expense_relief() * costs(t)


def tax(t: int) -> float:
    """Tax paid in year t. A fund whose relief is delayed replaces this."""
    return priced_tax(t)
