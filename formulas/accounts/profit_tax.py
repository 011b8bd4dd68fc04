"""Tax on each year's profit, with no relief for a loss and nothing carried forward."""

from formulas.accounts.revenue_account import profit_before_tax
from lifecells import Input, override

tax_rate = Input("Tax on profit", unit="rate", low=0, high=1)


@override
def tax(t: int) -> float:
    """Tax paid at the end of year t."""
    return tax_rate() * max(profit_before_tax(t), 0)
