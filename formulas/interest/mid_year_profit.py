"""The value of profits that emerge, on average, in the middle of each year."""

from formulas.accounts.revenue_account import profit
from formulas.value.in_force import risk_discount_rate
from lifecells import override


@override
def surplus(t: int) -> float:
    """Profit of year t, carried to the year's end at the risk discount rate."""
    return 0.0 if t == 0 else profit(t) * (1 + risk_discount_rate()) ** (1 / 2)
