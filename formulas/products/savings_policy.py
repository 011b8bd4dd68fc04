"""Yearly profit test of a policy that builds up a fund: premiums, expenses and surrender values.

This is what universal life and unit-linked policies have in common. The product supplies the fund.
Expenses on claims fall at the end of the year, with the claims.
"""

from formulas.lives.decrements import persistency
from formulas.lives.year_end_withdrawals import aqd, aqw
from formulas.products.policy import term
from formulas.products.profit_test import (
    closing_reserve,
    death_cost,
    in_force,
    initial_expense,
    maturity_cost,
    opening_reserve,
    policy_interest,
    premium,
    renewal_expense,
    surrender_cost,
)
from lifecells import Input, Required, Table, keys, override

fund = Required("The policyholder's fund at the end of year t", by="t")
opening_fund = Required("The fund after the premium of year t, before it pays for cover", by="t")
premium_term = Input("Most years for which the premium is paid", whole=True, low=1, high=120)
extra_premium = Input("Paid on top of the level premium", by="policy_year", low=0, optional=True)
surrender_charge = Input("Amount kept on surrender", by="policy_year", low=0, optional=True)
surrender_charge_rate = Input(
    "Share of the fund kept on surrender",
    unit="rate",
    by="policy_year",
    kind="any",
    low=0,
    high=1,
    optional=True,
)
initial_expense_rate = Input("Expense at time 0, of the first premium", unit="rate", low=0, high=3)
first_renewal_year = Input("First year that bears the renewal expense", whole=True, low=1, high=120)
expense_inflation = Input("Growth of the renewal expense", unit="rate", low=-0.5, high=0.5)
premium_expense_rate = Input(
    "Commission and expense, of a premium",
    unit="rate",
    by="policy_year",
    low=0,
    high=3,
    optional=True,
)
fund_expense_rate = Input(
    "Expense, of the opening fund", unit="rate", by="policy_year", low=0, high=0.5, optional=True
)
extra_expense = Input("Other expense at a year's start", by="policy_year", low=0, optional=True)
death_expense = Input("Expense of paying a death claim", low=0)
surrender_expense = Input("Expense of paying a surrender", low=0)
maturity_expense = Input("Expense of paying out at the end of the term", low=0)


def or_nil(table: Table, key: int) -> float:
    """An entry of an optional table: nil if the table is empty, and an error if it is too short."""
    return table(key) if len(keys(table)) > 0 else 0.0


@override
def premium_due(t: int) -> float:
    """Premium due at the start of year t, from 1."""
    return (premium() if t <= premium_term() else 0.0) + or_nil(extra_premium, t)


def fixed_expense(t: int) -> float:
    """Expenses at the start of year t that depend on neither the premium nor the fund."""
    renewal = renewal_expense() if t >= first_renewal_year() else 0.0
    return renewal * (1 + expense_inflation()) ** (t - 1) + or_nil(extra_expense, t)


@override
def expense(t: int) -> float:
    """Expense at the start of year t, or at time 0."""
    if t == 0:
        return initial_expense() + initial_expense_rate() * premium_due(1)
    on_premium = or_nil(premium_expense_rate, t) * premium_due(t)
    return fixed_expense(t) + on_premium + or_nil(fund_expense_rate, t) * opening_fund(t)


@override
def surrender_value(t: int) -> float:
    """Cash value at the end of year t: the fund less the surrender charges, and not below nil."""
    return max(fund(t) * (1 - or_nil(surrender_charge_rate, t)) - or_nil(surrender_charge, t), 0.0)


@override
def valuation_rate() -> float:
    """Not an input here, where a value given to it could have no effect."""
    raise ValueError("a policy with a fund has no net premium reserve")


@override
def valuation_mortality(x: int) -> float:
    """Nor is this."""
    raise ValueError("a policy with a fund has no net premium reserve")


def claim_expense(t: int) -> float:
    """Expense of paying the claims at the end of year t."""
    if t == 0:
        return 0.0
    maturing = persistency(t) if t == term() else 0.0
    return aqd(t) * death_expense() + aqw(t) * surrender_expense() + maturing * maturity_expense()


def benefit_cost(t: int) -> float:
    """Cost of the benefits paid at the end of year t."""
    return death_cost(t) + surrender_cost(t) + maturity_cost(t)


@override
def claim_cost(t: int) -> float:
    """All claims at the end of year t, with the expense of paying them."""
    return benefit_cost(t) + claim_expense(t)


def expenses(t: int) -> float:
    """Expenses of year t or of time 0, those on claims included, for one policy issued."""
    return in_force(t) * (expense(t) + claim_expense(t))


def interest(t: int) -> float:
    """Interest earned in year t, for one policy issued."""
    return in_force(t) * policy_interest(t)


def claims(t: int) -> float:
    """Cost of the benefits paid at the end of year t, for one policy issued."""
    return in_force(t) * benefit_cost(t)


def reserve_increase(t: int) -> float:
    """Increase in reserves over year t, for one policy issued."""
    return in_force(t) * (closing_reserve(t) - opening_reserve(t))
