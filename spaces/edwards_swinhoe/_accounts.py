"""One year's Margin on Services profit, from cash flow and the two parts of the liability ($m)."""

from lifecells import Input

bel_start = Input("Best estimate liability at the start of the year")
margins_start = Input("Value of future profit margins at the start of the year")
bel_end = Input("Best estimate liability at the end of the year")
margins_end = Input("Value of future profit margins at the end of the year")
cash_flow = Input("Income less outgo of the year, with interest")


def million() -> int:
    """Dollars in one unit of a balance."""
    return 1_000_000


def capital_income() -> float:
    """Income on the assets held above the policy liability."""
    return 0.0


def liability_start() -> float:
    """Policy liability at the start of the year."""
    return bel_start() + margins_start()


def liability_end() -> float:
    """Policy liability at the end of the year."""
    return bel_end() + margins_end()


def change_in_liability() -> float:
    """Rise in the policy liability."""
    return liability_end() - liability_start()


def mos_profit() -> float:
    """Profit of the year."""
    return cash_flow() + capital_income() - change_in_liability()
