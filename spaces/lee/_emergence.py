"""The five statistics of section 12, for a plan that is profit-tested monthly."""

from formulas.accounts.monthly_account import interest, month_profit
from formulas.accounts.revenue_account import costs
from formulas.products import unit_linked
from formulas.products.policy import last_year, years
from formulas.value.in_force import risk_discount_rate
from lifecells import inherit

from . import _statistics

inherit(_statistics, unit_linked)


def last_month() -> int:
    """Last policy month projected."""
    return 12 * last_year()


def discounted_profit(m: int) -> float:
    """Profit of policy month m, discounted to issue from the month's end."""
    return month_profit(m) / (1 + risk_discount_rate()) ** (m / 12)


def excess_income(t: int) -> float:
    """Investment income less expenses and commission, over the first t policy years."""
    if t == 0:
        return 0.0
    return excess_income(t - 1) + interest(t) - costs(t)


def expense_relief_delay() -> int | str:
    """E: first year in which the policy's income to date exceeds its expenses and commission."""
    if all(excess_income(t) <= 0 for t in years()):
        return "never"
    return min(t if excess_income(t) > 0 else last_year() for t in years())
