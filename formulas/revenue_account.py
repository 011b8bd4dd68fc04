"""Revenue account of one policy by calendar year, from its monthly fund."""

from formulas import fund_surplus
from formulas.bonuses import maturity_value
from formulas.decrements import lp
from formulas.mid_year_policy import is_projected, term
from formulas.monthly_fund import (
    month_death_claims,
    month_fund,
    month_interest,
    month_premiums,
    month_surrenders,
    reserve,
)
from formulas.premium_costs import (
    initial_commission_rate,
    initial_expense_rate,
    renewal_commission_rate,
    renewal_expense_share,
)
from lifecells import inherit

inherit(fund_surplus)


def last_month(t: int) -> int:
    """The last policy month of calendar year t."""
    return min(12 * t - 6, 12 * term())


def months(t: int) -> range:
    """The policy months projected in calendar year t."""
    if not is_projected(t):
        return range(0)
    return range(max(12 * t - 17, 1), last_month(t) + 1)


def premiums(t: int) -> float:
    """Premiums received in calendar year t."""
    return sum(month_premiums(m) for m in months(t))


def first_year_premiums(t: int) -> float:
    """Premiums of the first policy year that are received in calendar year t."""
    return sum(month_premiums(m) for m in months(t) if m <= 12)


def interest(t: int) -> float:
    """Interest earned in calendar year t."""
    return sum(month_interest(m) for m in months(t))


def initial_commission(t: int) -> float:
    """Initial commission paid in calendar year t."""
    return initial_commission_rate() * first_year_premiums(t)


def renewal_commission(t: int) -> float:
    """Renewal commission paid in calendar year t."""
    return renewal_commission_rate() * (premiums(t) - first_year_premiums(t))


def initial_expenses(t: int) -> float:
    """Initial expenses paid in calendar year t."""
    return initial_expense_rate() * first_year_premiums(t)


def renewal_expenses(t: int) -> float:
    """Renewal expenses paid in calendar year t."""
    return sum(month_premiums(m) * renewal_expense_share((m + 11) // 12) for m in months(t))


def death_claims(t: int) -> float:
    """Death claims paid in calendar year t."""
    return sum(month_death_claims(m) for m in months(t))


def surrenders(t: int) -> float:
    """Surrender values paid in calendar year t."""
    return sum(month_surrenders(m) for m in months(t))


def maturities(t: int) -> float:
    """Maturity claims paid in calendar year t."""
    if t != term() + 1:
        return 0.0
    return lp(term()) * maturity_value()


def fund(t: int) -> float:
    """Fund at the end of calendar year t, or after maturity, before the transfer of surplus."""
    if not is_projected(t):
        return reserve(t)
    return month_fund(last_month(t)) - maturities(t)
