"""The five statistics of section 12, for a plan that is profit-tested monthly."""

from formulas import profit_emergence
from formulas.embedded_value import last_year, risk_discount_rate
from formulas.income_tax import costs, interest
from formulas.unit_linked_account import years
from formulas.unit_linked_profit import month_profit
from lifecells import inherit

inherit(profit_emergence)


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
