"""Costs as the office's management sees them."""

from formulas.aggregate_account import initial_commission, initial_expenses, renewal_expenses
from lifecells import Input

commission_related_rate = Input("Related costs, of initial commission", unit="rate")


def management_expenses(t: int) -> float:
    """Initial and renewal expenses in year t."""
    return initial_expenses(t) + renewal_expenses(t)


def commission_related(t: int) -> float:
    """The related costs that are included in year t's initial commission."""
    return initial_commission(t) * commission_related_rate() / (1 + commission_related_rate())
