"""States that the inputs name, and yearly moves between them from a table by age or by year."""

from formulas.lives import states as chain
from formulas.products.policy import entry_age
from lifecells import Input, Table, inherit, keys

inherit(chain)

states = Input("1 if in force in the state; 0 if it ends the policy", by="state", switch=True)
opening_state = Input("State at issue", text=True)
transitions_by_age = Input(
    "Yearly moves, by age at the start of the year",
    unit="rate",
    by=("age", "from", "to"),
    kind="any",
    optional=True,
    total=1,
    across="to",
    low=0,
    high=1,
)
transitions_by_year = Input(
    "Yearly moves, by policy year",
    unit="rate",
    by=("policy_year", "from", "to"),
    kind="any",
    optional=True,
    total=1,
    across="to",
    low=0,
    high=1,
)
valuation_transitions_by_age = Input(
    "Yearly moves for premiums and reserves, by age, if they differ",
    unit="rate",
    by=("age", "from", "to"),
    kind="any",
    optional=True,
    total=1,
    across="to",
    low=0,
    high=1,
)
valuation_transitions_by_year = Input(
    "Yearly moves for premiums and reserves, by policy year, if they differ",
    unit="rate",
    by=("policy_year", "from", "to"),
    kind="any",
    optional=True,
    total=1,
    across="to",
    low=0,
    high=1,
)


def all_states() -> list[str]:
    """Every state, in the order of its file."""
    return list(keys(states))


def live_states() -> list[str]:
    """The states in which the policy is in force."""
    if opening_state() not in keys(states) or not states(opening_state()):
        raise ValueError("opening_state must be in force in 'states', and spelt as it is there")
    return [state for state in keys(states) if states(state)]


def names_other_states(table: Table) -> bool:
    """Whether a table of moves has a state that `states` lacks."""
    return any(key[1] not in keys(states) or key[2] not in keys(states) for key in keys(table))


def moves_by_age() -> bool:
    """Whether the moves expected are by age, and not by policy year."""
    if (len(keys(transitions_by_age)) > 0) == (len(keys(transitions_by_year)) > 0):
        raise ValueError("give transitions_by_age or transitions_by_year; set the other to none")
    if names_other_states(transitions_by_age) or names_other_states(transitions_by_year):
        raise ValueError("the table of transitions has a state that is not in 'states'")
    return len(keys(transitions_by_age)) > 0


def move(t: int, start: str, end: str) -> float:
    """Chance that a life in one state at the start of year t is in another at its end."""
    if moves_by_age():
        return transitions_by_age(entry_age() + t - 1, start, end)
    return transitions_by_year(t, start, end)


def valuation_move(t: int, start: str, end: str) -> float:
    """The same chance on the valuation basis: as expected, unless that has its own table."""
    by_age = len(keys(valuation_transitions_by_age)) > 0
    by_year = len(keys(valuation_transitions_by_year)) > 0
    if by_age and by_year:
        raise ValueError("give valuation transitions by age or by year; set the other to none")
    if names_other_states(valuation_transitions_by_age) or names_other_states(
        valuation_transitions_by_year
    ):
        raise ValueError("the table of valuation transitions has a state that is not in 'states'")
    if by_age:
        return valuation_transitions_by_age(entry_age() + t - 1, start, end)
    return valuation_transitions_by_year(t, start, end) if by_year else move(t, start, end)
