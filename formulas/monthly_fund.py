"""The fund month by month. Policy month m falls in policy year (m + 11) // 12.

Premiums and their costs fall at the start of the month, and claims at its end.
"""

from formulas.bonuses import benefit
from formulas.decrements import deaths, lp, withdrawals
from formulas.mid_year_policy import paying_term, premium, premium_fractions
from formulas.premium_costs import cost_share
from lifecells import Input

fund_interest = Input("Interest earned by the fund", unit="rate", low=-0.5, high=0.9)
reserve = Input("Reserve held at the end of calendar year t", by="t")
surrender_value = Input("Amount paid on surrender at the end of policy month m", by="m")


def monthly_interest_rate() -> float:
    """Interest earned by the fund in a month."""
    return (1 + fund_interest()) ** (1 / 12) - 1


def month_premiums(m: int) -> float:
    """Premiums received at the start of policy month m."""
    t = (m + 11) // 12
    if t > paying_term():
        return 0.0
    month = m - 12 * (t - 1)
    in_force = lp(t - 1) - (month - 1) * (deaths(t) + withdrawals(t)) / 12
    return premium() * premium_fractions(month) * in_force


def month_invested(m: int) -> float:
    """Fund invested for policy month m. Each calendar year starts with the reserve."""
    t = (m + 11) // 12
    net_income = month_premiums(m) * (1 - cost_share(t))
    if m == 1:
        return net_income
    if m % 12 == 7:
        return reserve(t) + net_income
    return month_fund(m - 1) + net_income


def month_interest(m: int) -> float:
    """Interest earned in policy month m."""
    return month_invested(m) * monthly_interest_rate()


def month_death_claims(m: int) -> float:
    """Death claims paid at the end of policy month m, with no interim bonus."""
    last_declaration = (m + 5) // 12
    return benefit(last_declaration) * deaths((m + 11) // 12) / 12


def month_surrenders(m: int) -> float:
    """Surrender values paid at the end of policy month m."""
    return surrender_value(m) * withdrawals((m + 11) // 12) / 12


def month_fund(m: int) -> float:
    """Fund at the end of policy month m, before any transfer or maturity."""
    return month_invested(m) + month_interest(m) - month_death_claims(m) - month_surrenders(m)
