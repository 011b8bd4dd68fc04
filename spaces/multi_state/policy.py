"""A policy on any states: its premium, reserves and profit test, and its account for one issued.

The method is in formulas/products/multi_state.py. Replace cells with @override, such as
`closing_benefit(t, start, end)` or `move(t, start, end)`. Time 0 is issue.
"""

from formulas.lives.states import chance
from formulas.lives.transition_tables import live_states, opening_state
from formulas.products.multi_state import (
    claim_cost,
    closing_expense,
    issue_expense,
    opening_expense,
    policy_interest,
    policy_value,
)
from formulas.products.state_cash_flows import opening_benefit
from formulas.products.state_reserves import benefit_value, premium_annuity
from lifecells import Input

entry_age = age = Input("Age at entry", unit="years", whole=True, low=0, high=120)


def benefits_at_issue() -> float:
    """Value at issue of the benefits, on the valuation basis."""
    return benefit_value(0, opening_state())


def annuity_at_issue() -> float:
    """Value at issue of a premium of 1, on the valuation basis."""
    return premium_annuity(0, opening_state())


def expenses(t: int) -> float:
    """Expenses of year t, or at time 0."""
    if t == 0:
        return issue_expense()
    return sum(
        chance(t - 1, state) * (opening_expense(t, state) + closing_expense(t, state))
        for state in live_states()
    )


def interest(t: int) -> float:
    """Interest earned in year t."""
    if t == 0:
        return 0.0
    return sum(chance(t - 1, state) * policy_interest(t, state) for state in live_states())


def claims(t: int) -> float:
    """Benefits of year t."""
    if t == 0:
        return 0.0
    return sum(
        chance(t - 1, state) * (opening_benefit(t, state) + claim_cost(t, state))
        for state in live_states()
    )


def reserve(t: int) -> float:
    """Reserves expected at time t."""
    return sum(chance(t, state) * policy_value(t, state) for state in live_states())


def reserve_increase(t: int) -> float:
    """Increase in reserves over year t, or the reserve set up at time 0."""
    return reserve(t) - reserve(t - 1) if t > 0 else reserve(0)
