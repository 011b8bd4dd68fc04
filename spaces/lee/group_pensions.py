"""Group pensions valued as in section 5. The paper gives no figures: all are illustrative.

Profit is a fixed share of the funds under management, taken before interest is credited. Cash flows
fall in mid-year.
"""

from formulas.interest import mid_year_profit
from lifecells import Input, inherit, override

inherit(mid_year_profit)

opening_fund = group_fund = Input("Group pensions: funds under management", unit="£", low=0)
group_contributions = Input("Group pensions: contributions and sales of year 1", unit="£", low=0)
group_growth = Input("Yearly growth of group pension contributions", unit="rate", low=-1, high=0.9)
group_expenses = Input("Group pensions: first year's expenses", unit="£", low=0)
credited_rate = group_interest = Input("Interest credited to fund", unit="rate", low=-0.5, high=0.9)
withdrawal_rate = group_withdrawals = Input("Yearly outgo, of the fund", unit="rate", low=0, high=1)
profit_share = group_profit_share = Input("Yearly profit, of funds", unit="rate", low=0, high=0.1)
last_year = group_years = Input("Years valued", unit="years", whole=True, low=1, high=100)
inflation = Input("Yearly growth of expenses and of new premiums", unit="rate")


def years() -> range:
    """The years valued."""
    return range(1, last_year() + 1)


def contributions(t: int) -> float:
    """Contributions and new business received in year t."""
    return group_contributions() * (1 + group_growth()) ** (t - 1)


def expenses(t: int) -> float:
    """Expenses charged to the fund in year t."""
    return group_expenses() * (1 + inflation()) ** (t - 1)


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


@override
def fund(t: int) -> float:
    """Funds under management at the end of year t; they cannot be overdrawn."""
    return opening_fund() if t == 0 else max(fund(t - 1) + net_inflow(t) + interest(t), 0)


@override
def profit(t: int) -> float:
    """Shareholders' profit of year t, on the year's mean fund."""
    return profit_share() * (fund(t - 1) + fund(t)) / 2
