"""The premium of a multi-state policy, and its reserves by state, on the valuation basis.

A value at time t is after the benefits of year t and before what is due at the start of year t + 1.
"""

from formulas.lives.transition_tables import all_states, live_states, opening_state, valuation_move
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
from lifecells import Input, keys

premium = Input("Yearly premium; 0 to find it by equivalence", low=0)
valuation_rate = Input("Interest for premiums and reserves", unit="rate", low=-0.5, high=1)
valuation_state_expense = Input(
    "Yearly expense for premiums and reserves, if it differs",
    by="state",
    gaps=True,
    optional=True,
    low=0,
)
valuation_expense_rate = Input(
    "Expense of each premium for premiums and reserves, if it differs",
    unit="rate",
    by="policy_year",
    kind="any",
    optional=True,
    low=0,
    high=1,
)


def benefit_value(t: int, state: str) -> float:
    """Value at time t of later benefits."""
    if t >= term() or state not in live_states():
        return 0.0
    later = sum(
        valuation_move(t + 1, state, end)
        * (closing_benefit(t + 1, state, end) + benefit_value(t + 1, end))
        for end in all_states()
    )
    return opening_benefit(t + 1, state) + later / (1 + valuation_rate())


def expense_value(t: int, state: str) -> float:
    """Value at time t of later expenses that are stated as amounts."""
    if t >= term() or state not in live_states():
        return 0.0
    later = sum(
        valuation_move(t + 1, state, end)
        * (move_expense(t + 1, state, end) + expense_value(t + 1, end))
        for end in all_states()
    )
    table = valuation_state_expense if len(keys(valuation_state_expense)) > 0 else state_expense
    return running_expense(table, t + 1, state) + later / (1 + valuation_rate())


def premium_annuity(t: int, state: str) -> float:
    """Value at time t of later premiums, for a premium of 1."""
    if t >= term():
        return 0.0
    later = sum(
        valuation_move(t + 1, state, end) * premium_annuity(t + 1, end) for end in live_states()
    )
    return premium_weight(t + 1, state) + later / (1 + valuation_rate())


def valuation_loading(t: int) -> float:
    """Share of year t's premium that the valuation expects to be spent."""
    if len(keys(valuation_expense_rate)) > 0:
        return valuation_expense_rate(t)
    return renews(t) * renewal_expense_rate()


def retained_annuity(t: int, state: str) -> float:
    """Value at time t of later premiums less their expenses, for a premium of 1."""
    if t >= term():
        return 0.0
    later = sum(
        valuation_move(t + 1, state, end) * retained_annuity(t + 1, end) for end in live_states()
    )
    retained = premium_weight(t + 1, state) * (1 - valuation_loading(t + 1))
    return retained + later / (1 + valuation_rate())


def outgo_value(t: int, state: str) -> float:
    """Value at time t of later benefits, and of the expenses that do not follow the premium."""
    return (1 + benefit_expense_rate()) * benefit_value(t, state) + expense_value(t, state)


def net_premium() -> float:
    """Premium that pays for the benefits alone: nil if none is ever due."""
    annuity = premium_annuity(0, opening_state())
    return benefit_value(0, opening_state()) / annuity if annuity > 0 else 0.0


def equivalence_premium() -> float:
    """Premium that pays for the benefits and expenses: nil if none is ever due."""
    if premium_annuity(0, opening_state()) == 0:
        return 0.0
    retained = retained_annuity(0, opening_state()) - initial_expense_rate()
    if retained <= 0:
        raise ValueError("expenses take the whole of any premium")
    return (outgo_value(0, opening_state()) + initial_expense()) / retained


def gross_premium() -> float:
    """Yearly premium charged: as given, or else by equivalence."""
    return premium() if premium() > 0 else equivalence_premium()


def gross_premium_reserve(t: int, state: str) -> float:
    """Value at time t of later benefits and expenses, less the premiums charged."""
    return outgo_value(t, state) - gross_premium() * retained_annuity(t, state)


def net_premium_reserve(t: int, state: str) -> float:
    """Value at time t of later benefits, less net premiums."""
    return benefit_value(t, state) - net_premium() * premium_annuity(t, state)
