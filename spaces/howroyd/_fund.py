"""The endowment's surrender values, its fund month by month, and its account by calendar year.

Policy month m falls in policy year (m + 11) // 12. Premiums and their costs fall at the start of
the month, and claims at its end. A surrender is paid the discounted paid-up policy and its bonus.
"""

from formulas.lives.decrements import deaths, lp, withdrawals
from formulas.products.policy import entry_age, sum_assured, term
from formulas.products.premium_costs import (
    cost_share,
    initial_commission_rate,
    initial_expense_rate,
    renewal_commission_rate,
    renewal_expense_share,
)
from lifecells import Input, Space, override

from ._reserve import (
    Commutation,
    benefit,
    bonus,
    is_projected,
    maturity_value,
    paying_term,
    premium,
    premium_fractions,
    reserve,
    share_paid,
)

fund_interest = Input("Interest earned by the fund", unit="rate", low=-0.5, high=0.9)
surrender_nil_years = Input("Years with no cash value", unit="years", whole=True, low=0, high=100)
surrender_penalty_per_year = Input("Cut for each year still to run", unit="rate", low=0, high=0.5)


def surrender_columns() -> Space:
    """Commutation columns on the surrender basis."""
    return Commutation["surrender"]


def surrender_assurance(t: int) -> float:
    """Value of an endowment of 1 at the end of policy year t, on the surrender basis."""
    return surrender_columns().endowment_assurance(entry_age() + t, term() - t)


def surrender_scale(m: int) -> float:
    """Share of the paid-up value paid in policy month m. The paper omits it: it is inferred."""
    return max(1 - surrender_penalty_per_year() * (term() - m / 12), 0)


def surrender_value(m: int) -> float:
    """Amount paid on surrender at the end of policy month m."""
    t = (m + 11) // 12
    if t <= surrender_nil_years():
        return 0.0
    month = m - 12 * (t - 1)
    paid_up = sum_assured() * min(t - 1 + share_paid(month), paying_term()) / paying_term()
    attaching_bonus = bonus(t - 1) if month <= 6 else bonus(t)
    factor = (surrender_assurance(t - 1) * (12 - month) + surrender_assurance(t) * month) / 12
    return (paid_up + attaching_bonus) * factor * surrender_scale(m)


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
    return (reserve(t) if m % 12 == 7 else month_fund(m - 1)) + net_income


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


def last_month(t: int) -> int:
    """The last policy month of calendar year t."""
    return min(12 * t - 6, 12 * term())


def months(t: int) -> range:
    """The policy months projected in calendar year t."""
    return range(max(12 * t - 17, 1), last_month(t) + 1) if is_projected(t) else range(0)


def premiums(t: int) -> float:
    """Premiums received in calendar year t."""
    return sum(month_premiums(m) for m in months(t))


def first_year_premiums(t: int) -> float:
    """Premiums of the first policy year that are received in calendar year t."""
    return sum(month_premiums(m) for m in months(t) if m <= 12)


def interest(t: int) -> float:
    """Interest earned in calendar year t."""
    return sum(month_interest(m) for m in months(t))


@override
def initial_commission(t: int) -> float:
    """Initial commission paid in calendar year t."""
    return initial_commission_rate() * first_year_premiums(t)


@override
def commission(t: int) -> float:
    """Commission paid in calendar year t."""
    renewal = renewal_commission_rate() * (premiums(t) - first_year_premiums(t))
    return initial_commission(t) + renewal


@override
def initial_expenses(t: int) -> float:
    """Initial expenses paid in calendar year t."""
    return initial_expense_rate() * first_year_premiums(t)


def expenses(t: int) -> float:
    """Expenses paid in calendar year t."""
    renewal = sum(month_premiums(m) * renewal_expense_share((m + 11) // 12) for m in months(t))
    return initial_expenses(t) + renewal


def death_claims(t: int) -> float:
    """Death claims paid in calendar year t."""
    return sum(month_death_claims(m) for m in months(t))


def surrenders(t: int) -> float:
    """Surrender values paid in calendar year t."""
    return sum(month_surrenders(m) for m in months(t))


def maturities(t: int) -> float:
    """Maturity claims paid in calendar year t."""
    return lp(term()) * maturity_value() if t == term() + 1 else 0.0


@override
def profit_before_tax(t: int) -> float:
    """Excess of the monthly fund over the reserve, at the end of calendar year t or at maturity."""
    return month_fund(last_month(t)) - maturities(t) - reserve(t) if is_projected(t) else 0.0
