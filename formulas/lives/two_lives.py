"""Two independent lives, x and y, as a chain with the states both, x_only, y_only and neither."""

from formulas.lives import states
from lifecells import Input, Table, inherit, keys

inherit(states)

age_x = Input("Age of the life x at entry", unit="years", whole=True, low=0, high=120)
age_y = Input("Age of the life y at entry", unit="years", whole=True, low=0, high=120)
mortality_x = Input("Mortality of the life x", by="age", kind="mortality")
mortality_y = Input("Mortality of the life y", by="age", kind="mortality")


def live_states() -> tuple[str, ...]:
    """The states in which someone is alive."""
    return ("both", "x_only", "y_only")


def all_states() -> tuple[str, ...]:
    """Every state."""
    return ("both", "x_only", "y_only", "neither")


def opening_state() -> str:
    """Both lives are alive at time 0."""
    return "both"


def last_age(table: Table) -> int:
    """The last age of a table of mortality."""
    return max(keys(table))


def years_to_extinction() -> int:
    """Years until both lives have passed the ends of their tables."""
    if age_x() > last_age(mortality_x) or age_y() > last_age(mortality_y):
        raise ValueError("an age at entry is beyond the end of that life's table of mortality")
    return max(last_age(mortality_x) - age_x(), last_age(mortality_y) - age_y()) + 1


def closing_rate(table: Table) -> float:
    """Rate of mortality beyond the end of a table, which must have left no survivors."""
    if table(last_age(table)) < 1:
        raise ValueError("the term outlasts a table of mortality: extend it, or end it with a 1")
    return 1.0


def qx(t: int) -> float:
    """Rate of mortality of x in year t."""
    age = age_x() + t - 1
    return mortality_x(age) if age <= last_age(mortality_x) else closing_rate(mortality_x)


def qy(t: int) -> float:
    """Rate of mortality of y in year t."""
    age = age_y() + t - 1
    return mortality_y(age) if age <= last_age(mortality_y) else closing_rate(mortality_y)


def x_alive(state: str) -> bool:
    """Whether x is alive in a state."""
    return state in ("both", "x_only")


def y_alive(state: str) -> bool:
    """Whether y is alive in a state."""
    return state in ("both", "y_only")


def move(t: int, start: str, end: str) -> float:
    """Chance of one state at the end of year t, given another at its start."""
    x_lives = 1 - qx(t) if x_alive(start) else 0.0
    y_lives = 1 - qy(t) if y_alive(start) else 0.0
    return (x_lives if x_alive(end) else 1 - x_lives) * (y_lives if y_alive(end) else 1 - y_lives)


def x_dies_first(t: int) -> float:
    """Chance that x dies in year t before y, if both start it, with deaths spread evenly."""
    return qx(t) * (1 - qy(t) / 2)


def y_dies_first(t: int) -> float:
    """Chance that y dies in year t before x, if both start it, with deaths spread evenly."""
    return qy(t) * (1 - qx(t) / 2)
