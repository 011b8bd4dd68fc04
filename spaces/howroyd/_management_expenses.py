"""Costs as the office's management sees them."""

from formulas.accounts.sum_of_parts import initial_commission
from lifecells import Input

commission_related_rate = Input("Related costs, of initial commission", unit="rate")


def commission_related(t: int) -> float:
    """The related costs that are included in year t's initial commission."""
    return initial_commission(t) * commission_related_rate() / (1 + commission_related_rate())
