"""A yearly revenue account whose balance is the profit after tax."""

from formulas.income_tax import costs, interest, tax
from lifecells import Input

premiums = Input("Premiums received in year t", by="t")
death_claims = Input("Death claims paid in year t", by="t")
surrenders = Input("Surrender values paid in year t", by="t")
maturities = Input("Maturity claims paid in year t", by="t")
reserve = Input("Reserve held at the end of year t", by="t")


def transfers(t: int) -> float:
    """Shareholders' share of the bonuses of year t; nil without profits."""
    return 0.0


def exit_payments(t: int) -> float:
    """Surrender values and maturity claims paid in year t."""
    return surrenders(t) + maturities(t)


def brought_forward(t: int) -> float:
    """Reserve held at the start of year t."""
    return reserve(t - 1)


def reserve_increase(t: int) -> float:
    """Increase in the reserve over year t."""
    return reserve(t) - brought_forward(t)


def profit_before_tax(t: int) -> float:
    """Income less outgo and the increase in the reserve, in year t."""
    outgo = costs(t) + death_claims(t) + exit_payments(t) + transfers(t)
    return premiums(t) + interest(t) - outgo - reserve_increase(t)


def profit(t: int) -> float:
    """Profit of year t after tax, not discounted."""
    return profit_before_tax(t) - tax(t)
