"""The account that all three applications share, and the traditional margin that it spreads.

Premiums and expenses fall at the start of the policy year, and benefits at its end.
"""

from formulas.accounts.revenue_account import bonuses, claims, expenses, profit_before_tax
from formulas.interest.discounting import discount, earned_rate
from formulas.lives import year_end_withdrawals
from formulas.lives.decrements import deaths, lp
from lifecells import Required, Space, inherit, override

from ._business import business_name, term

inherit(year_end_withdrawals)

Tariff = Space()

bonus_delay = Required("0 if cash bonuses are paid at the start of the year, 1 if at its end")


def tariff() -> Space:
    """Premiums, benefits and reserves per policy."""
    return Tariff[business_name()]


def premiums(t: int) -> float:
    """Premiums received at the start of policy year t."""
    return lp(t - 1) * tariff().premium_due(t)


def death_claims(t: int) -> float:
    """Death claims paid at the end of policy year t."""
    return deaths(t) * tariff().sum_assured()


def maturities(t: int) -> float:
    """Maturities and annuities paid at the end of policy year t."""
    return lp(t) * tariff().survival_benefit(t)


def reserve(t: int) -> float:
    """Reserve held at the end of policy year t, after any maturities."""
    return 0.0 if t == 0 or t == term() else lp(t) * tariff().policy_value(t)


def years() -> range:
    """The policy years."""
    return range(1, term() + 1)


@override
def net_cash_flow(t: int) -> float:
    """Income less outgo of policy year t, without interest or tax. Expenses include commission."""
    return premiums(t) - expenses(t) - claims(t) - bonuses(t)


def interest(t: int) -> float:
    """Interest earned in policy year t."""
    invested = reserve(t - 1) + premiums(t) - expenses(t) - bonuses(t) * (1 - bonus_delay())
    return earned_rate(t) * invested


def value_of_premiums() -> float:
    """Value at issue of the premiums, at the earned rates."""
    return sum(premiums(t) * discount(t - 1) for t in years())


def value_of_expenses() -> float:
    """Value at issue of the expenses, at the earned rates."""
    return sum(expenses(t) * discount(t - 1) for t in years())


def value_of_benefits() -> float:
    """Value at issue of the guaranteed benefits, at the earned rates."""
    return sum(claims(t) * discount(t) for t in years())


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
    return sum(profit_before_tax(t) * discount(t) for t in years())
