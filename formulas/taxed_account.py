"""A yearly revenue account whose balance is the profit after tax."""

from formulas.account_balance import profit_before_tax
from formulas.income_tax import costs, tax
from lifecells import Input

death_claims = Input("Death claims paid in year t", by="t")
surrenders = Input("Surrender values paid in year t", by="t")
maturities = Input("Maturity claims paid in year t", by="t")


def transfers(t: int) -> float:
    """Shareholders' share of the bonuses of year t; nil without profits."""
    return 0.0


def exit_payments(t: int) -> float:
    """Surrender values and maturity claims paid in year t."""
    return surrenders(t) + maturities(t)


def outgo(t: int) -> float:
    """Costs, claims and transfers paid in year t."""
    return costs(t) + death_claims(t) + exit_payments(t) + transfers(t)


def profit(t: int) -> float:
    """Profit of year t after tax, not discounted."""
    return profit_before_tax(t) - tax(t)
