"""What the three unit-linked plans share, with the five statistics of section 12."""

from formulas.accounts.monthly_account import interest, month_profit, surplus
from formulas.accounts.revenue_account import costs
from formulas.lives.decrements import persistency, qd
from formulas.products.policy import last_year, term, years
from formulas.products.unit_linked import matures
from formulas.value.in_force import risk_discount_rate
from lifecells import Input, inherit, override

from . import _statistics
from ._costs import renewal_commission

inherit(_statistics)

premium = Input("Single premium, or annual premium payable monthly", unit="£", low=0)
commission_rate = Input("Initial commission, of the premium", unit="rate", low=0)
qw = lapse_rate = Input("The plan's rate of lapse in policy year t", unit="rate", by="t")
renewal_commission_rate = renewal_commission
aqd = override(qd)  # The dependent rate of mortality is taken to equal the independent rate.


@override
def aqw(t: int) -> float:
    """Dependent rate of lapse in policy year t: the independent rate, while lives are left."""
    return min(qw(t), 1 - qd(t))


def indemnity() -> float:
    """Initial commission paid at issue."""
    return commission_rate() * premium()


@override
def vif(t: int) -> float:
    """Value at the end of policy year t of all later profits, with a whole-life plan's run-off.

    Inferred: beyond the years projected, the last year's profit recurs, falling at that year's
    rates of death and lapse.
    """
    n, r = term(), risk_discount_rate()
    if t < n:
        return (vif(t + 1) + surplus(t + 1)) / (1 + r)
    if matures():
        return 0.0
    return surplus(n) * persistency(n) ** (t - n + 1) / (1 + r - persistency(n))


def last_month() -> int:
    """Last policy month projected."""
    return 12 * last_year()


def discounted_profit(m: int) -> float:
    """Profit of policy month m, discounted to issue from the month's end."""
    return month_profit(m) / (1 + risk_discount_rate()) ** (m / 12)


def excess_income(t: int) -> float:
    """Investment income less expenses and commission, over the first t policy years."""
    return 0.0 if t == 0 else excess_income(t - 1) + interest(t) - costs(t)


def expense_relief_delay() -> int | str:
    """E: first year in which the policy's income to date exceeds its expenses and commission."""
    if all(excess_income(t) <= 0 for t in years()):
        return "never"
    return min(t if excess_income(t) > 0 else last_year() for t in years())
