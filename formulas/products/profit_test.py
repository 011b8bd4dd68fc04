"""Yearly profit test of one policy: its profit vector, profit signature and reserves.

Time 0 is issue, and year t ends at time t. Premiums and expenses fall at the start of a year, and
claims and lapses at its end. Amounts are for one policy in force at the start of the year, but
`premiums` and `surplus` are for one policy issued.

As it stands, the product is a level term assurance. For another, replace any of `death_benefit`,
`maturity_benefit`, `surrender_value`, `premium_due`, `expense`, `qd` and `qw`.
"""

from formulas.lives.decrements import lp, persistency
from formulas.lives.year_end_withdrawals import aqd, aqw
from formulas.products.policy import entry_age, term, years
from formulas.reserves.net_premium import death_benefit, maturity_benefit, net_premium_reserve
from formulas.value import profit_measures
from lifecells import Input, inherit, keys, override

inherit(profit_measures)

premium = Input("Yearly premium, paid in advance", low=0)
mortality = Input("Mortality expected", by="age", kind="mortality")
lapse_rate = Input("Lapses of the year's survivors", by="policy_year", kind="lapse", optional=True)
initial_expense = Input("Expense at time 0", low=0)
renewal_expense = Input("Expense at the start of every year", low=0)
earned_rate = Input("Interest earned", unit="rate", low=-0.5, high=1)
reserve_method = Input("How reserves are set", choices=("net_premium", "zeroised", "none"))
valuation_mortality = Input("Mortality for reserves", by="age", kind="mortality")


def qd(t: int) -> float:
    """Rate of mortality in year t."""
    return mortality(entry_age() + t - 1)


def qw(t: int) -> float:
    """Rate of lapse at the end of year t: nil if there is no table of lapses."""
    return lapse_rate(t) if len(keys(lapse_rate)) > 0 else 0.0


def premium_due(t: int) -> float:
    """Premium due at the start of year t, from 1: level, unless the product varies it."""
    return premium()


def expense(t: int) -> float:
    """Expense at the start of year t, or at time 0."""
    return initial_expense() if t == 0 else renewal_expense()


def surrender_value(t: int) -> float:
    """Amount paid on a lapse at the end of year t: nil, unless the product has one."""
    return 0.0


def premium_income(t: int) -> float:
    """Premium at the start of year t."""
    return premium_due(t) if t > 0 else 0.0


def opening_cash(t: int) -> float:
    """Income less outgo at the start of year t."""
    return premium_income(t) - expense(t)


def opening_reserve(t: int) -> float:
    """Reserve brought forward into year t."""
    return policy_value(t - 1) if t > 0 else 0.0


def policy_interest(t: int) -> float:
    """Interest earned in year t."""
    return earned_rate() * (opening_reserve(t) + opening_cash(t)) if t > 0 else 0.0


def death_cost(t: int) -> float:
    """Death claims, paid at the end of year t."""
    return aqd(t) * death_benefit(t) if t > 0 else 0.0


def surrender_cost(t: int) -> float:
    """Surrender values, paid at the end of year t."""
    return aqw(t) * surrender_value(t) if t > 0 else 0.0


def maturity_cost(t: int) -> float:
    """Maturity claims, paid at the end of the last year."""
    return persistency(t) * maturity_benefit() if t == term() else 0.0


def claim_cost(t: int) -> float:
    """All claims at the end of year t."""
    return death_cost(t) + surrender_cost(t) + maturity_cost(t)


def closing_reserve(t: int) -> float:
    """Reserve carried forward from time t, for the policies that stay in force."""
    return persistency(t) * policy_value(t) if t > 0 else policy_value(0)


def profit(t: int) -> float:
    """Profit vector: the profit at time t."""
    return (
        opening_reserve(t)
        + opening_cash(t)
        + policy_interest(t)
        - claim_cost(t)
        - closing_reserve(t)
    )


def in_force(t: int) -> float:
    """Share of the policies issued that are in force at the start of year t."""
    return lp(t - 1) if t > 0 else 1.0


def surplus(t: int) -> float:
    """Profit signature: the profit at time t, for one policy issued."""
    return in_force(t) * profit(t)


def premiums(t: int) -> float:
    """Premiums at the start of year t, for one policy issued."""
    return in_force(t) * premium_income(t)


def policy_value(t: int) -> float:
    """Reserve for one policy in force at time t, after any maturity."""
    if t >= term() or reserve_method() == "none":
        return 0.0
    if reserve_method() == "zeroised":
        return zeroised_reserve(t)
    return net_premium_reserve(t)


def zeroised_reserve(t: int) -> float:
    """The least reserve at time t that leaves no later year with a loss."""
    needed = (claim_cost(t + 1) + closing_reserve(t + 1)) / (1 + earned_rate())
    return max(needed - opening_cash(t + 1), 0.0)


def valuation_qd(t: int) -> float:
    """Rate of mortality in year t for the net premium reserve."""
    return valuation_mortality(entry_age() + t - 1)


def full_premium() -> float:
    """The largest premium due in any year."""
    return max(premium_due(t) for t in years())


@override
def premium_weight(t: int) -> float:
    """Net premiums follow the pattern of the premiums due, and are level if none is due."""
    return premium_due(t) / full_premium() if full_premium() > 0 else 1.0
