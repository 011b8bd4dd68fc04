"""Business valued as a whole, with profit a fixed share of the funds under management.

Cash flows fall in mid-year. The profit is taken before interest is credited to the fund.
"""

from formulas import mid_year_profit
from lifecells import Input, inherit

inherit(mid_year_profit)

opening_fund = Input("Funds under management at the start", low=0)
credited_rate = Input("Interest credited to the fund", unit="rate", low=-0.5, high=0.9)
withdrawal_rate = Input("Share of the opening fund paid out each year", unit="rate", low=0, high=1)
profit_share = Input("Yearly profit, of the funds under management", unit="rate", low=0, high=0.1)
contributions = Input("Contributions and new business received in year t", by="t")
expenses = Input("Expenses charged to the fund in year t", by="t")


def withdrawals(t: int) -> float:
    """Benefits and withdrawals paid in year t."""
    return withdrawal_rate() * fund(t - 1)


def net_inflow(t: int) -> float:
    """Contributions less expenses and withdrawals in year t."""
    return contributions(t) - expenses(t) - withdrawals(t)


def interest(t: int) -> float:
    """Interest credited in year t."""
    half_year = (1 + credited_rate()) ** (1 / 2) - 1
    return fund(t - 1) * credited_rate() + net_inflow(t) * half_year


def fund(t: int) -> float:
    """Funds under management at the end of year t; they cannot be overdrawn."""
    if t == 0:
        return opening_fund()
    return max(fund(t - 1) + net_inflow(t) + interest(t), 0)


def profit(t: int) -> float:
    """Shareholders' profit of year t, on the year's mean fund."""
    return profit_share() * (fund(t - 1) + fund(t)) / 2
