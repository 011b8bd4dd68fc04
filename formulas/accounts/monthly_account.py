"""The revenue account month by month, and each policy year as the sum of its months.

A month's profit emerges at its end.
"""

from formulas.accounts import revenue_account
from formulas.value.in_force import risk_discount_rate, vif
from lifecells import Required, inherit, override

inherit(revenue_account)

month_premiums = Required("Premiums received in policy month m", by="m")
month_interest = Required("Investment income and gains of policy month m, before tax", by="m")
month_expenses = Required("Expenses paid in policy month m", by="m")
month_commission = Required("Commission paid in policy month m", by="m")
month_tax = Required("Tax of policy month m", by="m")
month_death_claims = Required("Death claims paid in policy month m", by="m")
month_surrenders = Required("Surrender values paid in policy month m", by="m")
month_maturities = Required("Maturity claims paid in policy month m", by="m")
month_reserve = Required("Reserve held at the end of policy month m", by="m")


def month_reserve_increase(m: int) -> float:
    """Increase in the reserve over policy month m."""
    return month_reserve(m) - month_reserve(m - 1)


def month_profit(m: int) -> float:
    """Profit after tax at the end of policy month m."""
    income = month_premiums(m) + month_interest(m)
    expenditure = month_expenses(m) + month_commission(m) + month_tax(m)
    claims = month_death_claims(m) + month_surrenders(m) + month_maturities(m)
    return income - expenditure - claims - month_reserve_increase(m)


def months(t: int) -> range:
    """The months of policy year t; none for time 0."""
    return range(max(12 * t - 11, 1), 12 * t + 1)


def premiums(t: int) -> float:
    """Premiums received in policy year t."""
    return sum(month_premiums(m) for m in months(t))


def interest(t: int) -> float:
    """Investment income and gains of policy year t, before tax."""
    return sum(month_interest(m) for m in months(t))


def expenses(t: int) -> float:
    """Expenses paid in policy year t."""
    return sum(month_expenses(m) for m in months(t))


@override
def commission(t: int) -> float:
    """Commission paid in policy year t, less clawback."""
    return sum(month_commission(m) for m in months(t))


def death_claims(t: int) -> float:
    """Death claims paid in policy year t."""
    return sum(month_death_claims(m) for m in months(t))


def surrenders(t: int) -> float:
    """Surrender values paid in policy year t."""
    return sum(month_surrenders(m) for m in months(t))


def maturities(t: int) -> float:
    """Maturity claims paid in policy year t."""
    return sum(month_maturities(m) for m in months(t))


@override
def tax(t: int) -> float:
    """Tax of policy year t."""
    return sum(month_tax(m) for m in months(t))


def reserve(t: int) -> float:
    """Reserve held at the end of policy year t."""
    return month_reserve(12 * t)


@override
def surplus(t: int) -> float:
    """Monthly profits of policy year t, carried to its end at the risk discount rate."""
    return sum(month_profit(m) * (1 + risk_discount_rate()) ** (t - m / 12) for m in months(t))


def opening_profit(t: int) -> float:
    """Monthly profits of policy year t, discounted to its start."""
    return surplus(t) / (1 + risk_discount_rate())


def month_vif(m: int) -> float:
    """Value at the end of policy month m of all later profits, per policy issued."""
    if m % 12 == 0:
        return vif(m // 12)
    return (month_vif(m + 1) + month_profit(m + 1)) / (1 + risk_discount_rate()) ** (1 / 12)
