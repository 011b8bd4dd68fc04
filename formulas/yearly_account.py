"""Profit and loss account by policy year, and the traditional margin that it spreads over time.

Premiums and expenses fall at the start of the year, and benefits at its end.
"""

from formulas.account_balance import premiums, profit_before_tax
from lifecells import Input

term = Input("Term of the policy", unit="years", whole=True)
earned_rate = Input("Return on the assets in policy year t", unit="rate", by="t")
expenses = Input("Expenses and commission of policy year t", by="t")
bonuses = Input("Cash bonuses of policy year t", by="t")
bonus_delay = Input("0 if cash bonuses are paid at the start of the year, 1 if at its end")
death_claims = Input("Death claims of policy year t", by="t")
surrenders = Input("Surrender values of policy year t", by="t")
survival_benefits = Input("Maturities and annuities of policy year t", by="t")
reserve = Input("Reserve held at the end of policy year t; nil at issue and at the term", by="t")


def years() -> range:
    """The policy years."""
    return range(1, term() + 1)


def benefits(t: int) -> float:
    """Guaranteed benefits paid at the end of policy year t."""
    return death_claims(t) + surrenders(t) + survival_benefits(t)


def interest(t: int) -> float:
    """Interest earned in policy year t."""
    invested = reserve(t - 1) + premiums(t) - expenses(t) - bonuses(t) * (1 - bonus_delay())
    return earned_rate(t) * invested


def outgo(t: int) -> float:
    """Expenses, benefits and bonuses of policy year t."""
    return expenses(t) + benefits(t) + bonuses(t)


def statutory_profit(t: int) -> float:
    """Profit before tax at the end of policy year t. None emerges at issue."""
    return 0.0 if t == 0 else profit_before_tax(t)


def discount(t: int) -> float:
    """Value at issue of 1 at the end of policy year t, at the earned rates."""
    if t == 0:
        return 1.0
    return discount(t - 1) / (1 + earned_rate(t))


def value_of_premiums() -> float:
    """Value at issue of the premiums, at the earned rates."""
    return sum(premiums(t) * discount(t - 1) for t in years())


def value_of_expenses() -> float:
    """Value at issue of the expenses, at the earned rates."""
    return sum(expenses(t) * discount(t - 1) for t in years())


def value_of_benefits() -> float:
    """Value at issue of the guaranteed benefits, at the earned rates."""
    return sum(benefits(t) * discount(t) for t in years())


def value_of_bonuses() -> float:
    """Value at issue of the bonuses, at the earned rates."""
    return sum(bonuses(t) * discount(t - 1 + bonus_delay()) for t in years())


def margin_before_bonus() -> float:
    """Value at issue of premiums less expenses and guaranteed benefits."""
    return value_of_premiums() - value_of_expenses() - value_of_benefits()


def traditional_margin() -> float:
    """The whole profit before tax, taken at issue. No reserve enters it."""
    return margin_before_bonus() - value_of_bonuses()


def value_of_profits() -> float:
    """Value at issue of the statutory profits, at the earned rates: the traditional margin."""
    return sum(statutory_profit(t) * discount(t) for t in years())
