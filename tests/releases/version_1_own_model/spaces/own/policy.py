"""An endowment, as a user wrote it on the formulas of 0.1.0."""

from formulas import annual_fund, cash_flow_timing, value_movement, year_end_withdrawals
from formulas.decrements import deaths, lp, withdrawals
from formulas.embedded_value import EV
from formulas.fund_surplus import surplus
from formulas.net_premium_reserve import (
    entry_age,
    maturity_benefit,
    net_premium_reserve,
    sum_assured,
    term,
)
from lifecells import Input, Space, inherit

inherit(annual_fund, cash_flow_timing, value_movement, year_end_withdrawals)

Columns = Space()

premium = Input("Yearly premium", low=0)
earned_rate = Input("Interest earned", unit="rate", by="t", low=0, high=1)


def valuation_columns():
    return Columns


def last_year():
    return term()


def qd(t):
    return 0.8 * Columns.q(entry_age() + t - 1)


def qw(t):
    return 0.05


def premiums(t):
    return lp(t - 1) * premium()


def expenses(t):
    return premiums(t) * (0.3 if t == 1 else 0.04)


def death_claims(t):
    return deaths(t) * sum_assured()


def surrenders(t):
    return withdrawals(t) * 0.9 * net_premium_reserve(t)


def maturities(t):
    return lp(t) * maturity_benefit() if t == term() else 0.0


def reserve(t):
    return lp(t) * net_premium_reserve(t) if t < term() else 0.0


def policy_years():
    return range(1, term() + 1)


def tax(t):
    """A name that later formulas use too."""
    return 0.25 * max(surplus(t), 0)


def vif():
    """And another."""
    return EV(0) - sum(tax(t) for t in policy_years())
