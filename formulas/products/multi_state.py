"""Yearly profit test of a multi-state policy: a profit vector for each state, and the signature.

Cells with a state are for one policy in that state at the start of year t. The signature weights
them by the chance of the state.
"""

from formulas.lives.states import chance
from formulas.lives.transition_tables import all_states, live_states, move, opening_state
from formulas.products.policy import term
from formulas.products.premium_expenses import (
    benefit_expense_rate,
    initial_expense,
    initial_expense_rate,
    renewal_expense_rate,
    renews,
)
from formulas.products.state_cash_flows import (
    closing_benefit,
    move_expense,
    opening_benefit,
    premium_weight,
    running_expense,
    state_expense,
)
from formulas.products.state_reserves import (
    gross_premium,
    gross_premium_reserve,
    net_premium_reserve,
)
from formulas.value import profit_measures
from lifecells import Input, inherit, keys

inherit(profit_measures)

earned_rate = Input("Interest earned", unit="rate", low=-0.5, high=1)
reserve_method = Input(
    "How reserves are set", choices=("gross_premium", "net_premium", "zeroised", "none")
)
reserve_at_issue = Input("Whether a gross or net premium reserve is held at time 0", switch=True)
floor_reserves = Input("Whether a negative reserve is raised to nil", switch=True)
given_reserve = Input(
    "Reserve at a time, in a state", by=("time", "state"), kind="any", optional=True, low=-1e12
)


def reserves_are_given() -> bool:
    """Whether reserves come from the table of them, in place of reserve_method."""
    if any(key[1] not in live_states() for key in keys(given_reserve)):
        raise ValueError("given_reserve has a state that is misspelt, or not in force in 'states'")
    return len(keys(given_reserve)) > 0


def method_reserve(t: int, state: str) -> float:
    """Reserve at time t by the chosen method, before any floor."""
    if reserves_are_given():
        return given_reserve(t, state) if t > 0 or (t, state) in keys(given_reserve) else 0.0
    if reserve_method() == "none":
        return 0.0
    if reserve_method() == "zeroised":
        return max(
            closing_outgo(t + 1, state) / (1 + earned_rate()) - opening_cash(t + 1, state), 0.0
        )
    if t == 0 and state == opening_state() and not reserve_at_issue():
        return 0.0
    if reserve_method() == "net_premium":
        return net_premium_reserve(t, state)
    return gross_premium_reserve(t, state)


def policy_value(t: int, state: str) -> float:
    """Reserve held at time t for one policy in a state, before the premium then due."""
    if t >= term():
        return 0.0
    return max(method_reserve(t, state), 0.0) if floor_reserves() else method_reserve(t, state)


def premium_due(t: int, state: str) -> float:
    """Premium at the start of year t."""
    return gross_premium() * premium_weight(t, state)


def opening_expense(t: int, state: str) -> float:
    """Expenses at the start of year t."""
    return (
        running_expense(state_expense, t, state)
        + renews(t) * renewal_expense_rate() * premium_due(t, state)
        + benefit_expense_rate() * opening_benefit(t, state)
    )


def opening_cash(t: int, state: str) -> float:
    """Income less outgo at the start of year t."""
    return premium_due(t, state) - opening_expense(t, state) - opening_benefit(t, state)


def policy_interest(t: int, state: str) -> float:
    """Interest earned in year t."""
    return earned_rate() * (policy_value(t - 1, state) + opening_cash(t, state))


def claim_cost(t: int, state: str) -> float:
    """Benefits expected at the end of year t."""
    return sum(move(t, state, end) * closing_benefit(t, state, end) for end in all_states())


def closing_expense(t: int, state: str) -> float:
    """Expenses expected at the end of year t."""
    moving = sum(move(t, state, end) * move_expense(t, state, end) for end in all_states())
    return moving + benefit_expense_rate() * claim_cost(t, state)


def closing_reserve(t: int, state: str) -> float:
    """Reserve expected to be carried forward from time t."""
    return sum(move(t, state, end) * policy_value(t, end) for end in live_states())


def closing_outgo(t: int, state: str) -> float:
    """All that must be found at the end of year t."""
    return claim_cost(t, state) + closing_expense(t, state) + closing_reserve(t, state)


def profit(t: int, state: str) -> float:
    """Profit vector: the profit at the end of year t, from 1."""
    opening = policy_value(t - 1, state) + opening_cash(t, state)
    return opening + policy_interest(t, state) - closing_outgo(t, state)


def issue_expense() -> float:
    """Expense at time 0."""
    return initial_expense() + initial_expense_rate() * gross_premium()


def surplus(t: int) -> float:
    """Profit signature: the profit at time t, for one policy issued."""
    if t == 0:
        return -issue_expense() - policy_value(0, opening_state())
    return sum(chance(t - 1, state) * profit(t, state) for state in live_states())


def premiums(t: int) -> float:
    """Premiums at the start of year t, for one policy issued."""
    if t == 0:
        return 0.0
    return sum(chance(t - 1, state) * premium_due(t, state) for state in live_states())
