"""Group pensions valued as in section 5. The paper gives no figures: all are illustrative."""

from formulas import managed_fund
from lifecells import Input, inherit

inherit(managed_fund)

group_fund = Input("Group pensions: funds under management", unit="£", low=0)
group_contributions = Input(
    "Group pensions: first year's contributions and new business", unit="£", low=0
)
group_growth = Input(
    "Group pensions: yearly growth of contributions", unit="rate", low=-1, high=0.9
)
group_expenses = Input("Group pensions: first year's expenses", unit="£", low=0)
group_interest = Input("Group pensions: interest credited", unit="rate", low=-0.5, high=0.9)
group_withdrawals = Input(
    "Group pensions: share of the fund paid out each year", unit="rate", low=0, high=1
)
group_profit_share = Input(
    "Group pensions: yearly profit, of the funds", unit="rate", low=0, high=0.1
)
group_years = Input("Group pensions: years valued", unit="years", whole=True, low=1, high=100)
inflation = Input("Yearly growth of expenses and of new premiums", unit="rate")


def opening_fund() -> float:
    """Funds under management at the start."""
    return group_fund()


def credited_rate() -> float:
    """Interest credited to the fund."""
    return group_interest()


def withdrawal_rate() -> float:
    """Share of the opening fund paid out each year."""
    return group_withdrawals()


def profit_share() -> float:
    """Yearly profit, of the funds under management."""
    return group_profit_share()


def last_year() -> int:
    """Last year valued."""
    return group_years()


def years() -> range:
    """The years valued."""
    return range(1, last_year() + 1)


def contributions(t: int) -> float:
    """Contributions and new business received in year t."""
    return group_contributions() * (1 + group_growth()) ** (t - 1)


def expenses(t: int) -> float:
    """Expenses charged to the fund in year t."""
    return group_expenses() * (1 + inflation()) ** (t - 1)
