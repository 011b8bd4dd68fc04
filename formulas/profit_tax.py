"""Tax on each year's profit, with no relief for a loss and nothing carried forward."""

from lifecells import Input

statutory_profit = Input("Profit before tax at the end of year t", by="t")
tax_rate = Input("Tax on profit", unit="rate", low=0, high=1)


def surplus(t: int) -> float:
    """Distributable profit at the end of year t: statutory profit after tax."""
    return statutory_profit(t) - tax_rate() * max(statutory_profit(t), 0)


def tax(t: int) -> float:
    """Tax paid at the end of year t."""
    return statutory_profit(t) - surplus(t)
