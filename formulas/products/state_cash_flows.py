"""What a multi-state policy pays and receives, by state and on a move between states.

A move is from the state at the start of a year to that at its end. A state or a move that a table
of amounts leaves out has none; one that does not exist is refused.
"""

from formulas.lives.transition_tables import live_states, states
from formulas.products.policy import term
from formulas.products.premium_expenses import expense_index, renews
from lifecells import Input, Table, keys

premium_term = Input("Most years of premiums", unit="years", whole=True, low=0, high=120)
premium_share = Input("Share of the premium paid in a state", by="state", gaps=True, low=0, high=10)
premium_pattern = Input(
    "Multiple of the premium due in each year", by="policy_year", kind="any", optional=True, low=0
)
benefit_multiple = Input("Multiple of every benefit in the tables", low=0)
benefit_escalation = Input("Yearly growth of benefits from year 2", unit="rate", low=-0.5, high=1)
state_benefit = Input(
    "Paid at each year end in a state", by="state", gaps=True, optional=True, low=0
)
state_benefit_in_advance = Input(
    "Paid at each year's start in a state", by="state", gaps=True, optional=True, low=0
)
maturity_benefit = Input("Paid at the end of the term", by="state", gaps=True, optional=True, low=0)
transition_benefit = Input(
    "Paid at the end of the year of a move", by=("from", "to"), gaps=True, optional=True, low=0
)
transition_benefit_by_year = Input(
    "Further amount paid on a move, by year",
    by=("policy_year", "from", "to"),
    kind="any",
    optional=True,
    low=0,
)
state_expense = Input(
    "Expense at each year's start in a state", by="state", gaps=True, optional=True, low=0
)
transition_expense = Input(
    "Expense at the end of the year of a move", by=("from", "to"), gaps=True, optional=True, low=0
)


def in_state(table: Table, state: str) -> float:
    """A table's amount for a state."""
    if any(each not in live_states() for each in keys(table)):
        raise ValueError(
            "a table by state has a state that is misspelt, or not in force in 'states'"
        )
    return table(state) if state in keys(table) else 0.0


def has_other_moves(table: Table) -> bool:
    """Whether a table has a move from a state that is not in force, or to an unknown one."""
    return any(key[0] not in live_states() or key[1] not in keys(states) for key in keys(table))


def on_move(table: Table, start: str, end: str) -> float:
    """A table's amount for a move."""
    if has_other_moves(table):
        raise ValueError("an amount on transition has a misspelt state, or starts out of force")
    return table(start, end) if (start, end) in keys(table) else 0.0


def varies_by_year(start: str, end: str) -> bool:
    """Whether a move has a benefit by year, which must then be given for every year."""
    listed = keys(transition_benefit_by_year)
    if any(key[1] not in live_states() or key[2] not in keys(states) for key in listed):
        raise ValueError("transition_benefit_by_year has a misspelt state, or starts out of force")
    return any(key[1] == start and key[2] == end for key in listed)


def premium_weight(t: int, state: str) -> float:
    """Multiple of the premium that is paid at the start of year t, in a state."""
    if t > premium_term():
        return 0.0
    pattern = premium_pattern(t) if len(keys(premium_pattern)) > 0 else 1.0
    return pattern * in_state(premium_share, state)


def benefit_index(t: int) -> float:
    """Multiple of the tables' benefits that is paid in year t."""
    return benefit_multiple() * (1 + benefit_escalation()) ** (t - 1)


def opening_benefit(t: int, state: str) -> float:
    """Income paid at the start of year t, in a state."""
    return benefit_index(t) * in_state(state_benefit_in_advance, state)


def closing_benefit(t: int, start: str, end: str) -> float:
    """All benefits at the end of year t, after a move."""
    further = transition_benefit_by_year(t, start, end) if varies_by_year(start, end) else 0.0
    maturing = in_state(maturity_benefit, end) if t == term() else 0.0
    income = in_state(state_benefit, end)
    return benefit_index(t) * (
        on_move(transition_benefit, start, end) + further + income + maturing
    )


def running_expense(table: Table, t: int, state: str) -> float:
    """Expense at the start of year t in a state, from a table of such expenses."""
    return renews(t) * expense_index(t) * in_state(table, state)


def move_expense(t: int, start: str, end: str) -> float:
    """Expense of a move, at the end of year t."""
    return expense_index(t) * on_move(transition_expense, start, end)
