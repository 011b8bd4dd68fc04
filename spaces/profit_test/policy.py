"""Yearly profit test of one policy. Time 0 is issue, and year t ends at time t.

The cash flows of year t are for one policy in force at the start of that year.
"""

from formulas import profit_measures
from formulas.decrements import lp
from formulas.net_premium_reserve import maturity_benefit, net_premium_reserve, sum_assured, term
from formulas.year_end_withdrawals import aqd, aqw, persistency
from lifecells import Input, Space, inherit

inherit(profit_measures)

Valuation = Space()

age = Input("Age at entry", unit="years", whole=True, low=0, high=120)
premium = Input("Yearly premium, paid in advance", low=0)
mortality = Input("Mortality expected", unit="rate", by="age", kind="mortality", low=0, high=1)
lapse_rate = Input(
    "Lapses of the year's survivors", unit="rate", by="policy_year", kind="lapse", low=0, high=1
)
surrender_value = Input("Amount paid on a lapse at the year end", by="policy_year", low=0)
initial_expense = Input("Expense at time 0", low=0)
initial_expense_rate = Input("Expense at time 0, of the premium", unit="rate", low=0, high=3)
renewal_expense = Input("Expense at the start of every year", low=0)
renewal_expense_rate = Input("Expense of every premium", unit="rate", low=0, high=1)
earned_rate = Input("Interest earned", unit="rate", low=-0.5, high=1)
reserve_method = Input("How reserves are set", choices=("net_premium", "zeroised", "none"))


def premium_income(t: int) -> float:
    """Premium at the start of year t."""
    return premium() if t > 0 else 0.0


def expenses(t: int) -> float:
    """Expenses at the start of year t, or at time 0."""
    if t == 0:
        return initial_expense() + initial_expense_rate() * premium()
    return renewal_expense() + renewal_expense_rate() * premium()


def opening_cash(t: int) -> float:
    """Income less outgo at the start of year t."""
    return premium_income(t) - expenses(t)


def opening_reserve(t: int) -> float:
    """Reserve brought forward into year t."""
    return reserve(t - 1) if t > 0 else 0.0


def interest(t: int) -> float:
    """Interest earned in year t."""
    return earned_rate() * (opening_reserve(t) + opening_cash(t)) if t > 0 else 0.0


def death_cost(t: int) -> float:
    """Death claims, paid at the end of year t."""
    return aqd(t) * sum_assured() if t > 0 else 0.0


def surrender_cost(t: int) -> float:
    """Surrender values, paid at the end of year t."""
    return aqw(t) * surrender_value(t) if t > 0 else 0.0


def maturity_cost(t: int) -> float:
    """Maturity claims, paid at the end of the last year."""
    return persistency(t) * maturity_benefit() if t == term() else 0.0


def claims(t: int) -> float:
    """All claims at the end of year t."""
    return death_cost(t) + surrender_cost(t) + maturity_cost(t)


def closing_reserve(t: int) -> float:
    """Reserve carried forward from time t, for the policies that stay in force."""
    return persistency(t) * reserve(t) if t > 0 else reserve(0)


def profit(t: int) -> float:
    """Profit vector: the profit at time t."""
    return opening_reserve(t) + opening_cash(t) + interest(t) - claims(t) - closing_reserve(t)


def reserve(t: int) -> float:
    """Reserve for one policy in force at time t, after any maturity."""
    if t >= term() or reserve_method() == "none":
        return 0.0
    if reserve_method() == "zeroised":
        return zeroised_reserve(t)
    return net_premium_reserve(t)


def zeroised_reserve(t: int) -> float:
    """The least reserve at time t that leaves no later year with a loss."""
    needed = (claims(t + 1) + closing_reserve(t + 1)) / (1 + earned_rate())
    return max(needed - opening_cash(t + 1), 0.0)


def in_force(t: int) -> float:
    """Share of the policies issued that are in force at the start of year t."""
    return lp(t - 1) if t > 0 else 1.0


def surplus(t: int) -> float:
    """Profit signature: the profit at time t, for one policy issued."""
    return in_force(t) * profit(t)


def premiums(t: int) -> float:
    """Premiums at the start of year t, for one policy issued."""
    return in_force(t) * premium_income(t)


# The rest tells the inherited formulas about this product.


def qd(t: int) -> float:
    """Rate of mortality in year t."""
    return mortality(age() + t - 1)


def qw(t: int) -> float:
    """Rate of lapse at the end of year t."""
    return lapse_rate(t)


def entry_age() -> int:
    """Age at time 0."""
    return age()


def last_year() -> int:
    """Last year in which profit emerges."""
    return term()


def valuation_columns() -> Space:
    """Commutation columns on the valuation basis."""
    return Valuation
