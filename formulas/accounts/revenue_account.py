"""The revenue account: a year's income and outgo, and the profit and the fund that they leave.

Year t runs from time t - 1 to time t. Each line is a total for the policies in force, and income
and outgo are both positive. The fund starts each year equal to the reserve. When cash flows earn
interest, and what tax is paid, are choices that other files make.
"""

from lifecells import Required

premiums = Required("Premiums received in year t", by="t")
interest = Required("Investment income and gains of year t, before tax", by="t")
expenses = Required("Expenses paid in year t", by="t")
death_claims = Required("Death claims paid in year t", by="t")
surrenders = Required("Surrender values paid in year t", by="t")
maturities = Required("Maturity claims and annuities paid in year t", by="t")
reserve = Required("Reserve held at the end of year t", by="t")


def commission(t: int) -> float:
    """Commission paid in year t: nil, unless it is shown apart from the expenses."""
    return 0.0


def bonuses(t: int) -> float:
    """Bonuses paid in cash in year t: nil, unless the product has them."""
    return 0.0


def transfers(t: int) -> float:
    """Shareholders' share of the bonuses of year t: nil, unless the product has them."""
    return 0.0


def tax(t: int) -> float:
    """Tax paid in year t: nil, unless the account is taxed."""
    return 0.0


def costs(t: int) -> float:
    """Expenses and commission paid in year t."""
    return expenses(t) + commission(t)


def exit_payments(t: int) -> float:
    """Surrender values and maturity claims paid in year t."""
    return surrenders(t) + maturities(t)


def claims(t: int) -> float:
    """Death claims, surrender values and maturity claims paid in year t."""
    return death_claims(t) + surrenders(t) + maturities(t)


def net_cash_flow(t: int) -> float:
    """Income less outgo of year t, without interest or tax."""
    return premiums(t) - expenses(t) - commission(t) - claims(t) - bonuses(t) - transfers(t)


def brought_forward(t: int) -> float:
    """Fund at the start of year t: the reserve that last year's transfer left in it."""
    return reserve(t - 1)


def reserve_increase(t: int) -> float:
    """Increase in the reserve over year t; a release is negative."""
    return reserve(t) - reserve(t - 1)


def profit_before_tax(t: int) -> float:
    """Profit of year t before tax. At issue, time 0, it is the cost of any reserve then set up."""
    if t == 0:
        return -reserve(0)
    return net_cash_flow(t) + interest(t) - reserve_increase(t)


def profit(t: int) -> float:
    """Profit of year t after tax, not discounted."""
    return profit_before_tax(t) - tax(t)


def fund(t: int) -> float:
    """Fund at the end of year t, before the profit is transferred."""
    return reserve(t) + profit(t)


def surplus(t: int) -> float:
    """Profit of year t, valued at the year end, when it emerges; a strain is negative."""
    return profit(t)
