"""A statement of the movement in embedded value: steps down the page, its parts across."""

from lifecells import Required

columns = Required("The parts of the embedded value")
entry = Required("Effect of a step on one part of the embedded value", by=("step", "column"))


def line(step: str, column: str) -> float:
    """Effect of a step on one part of the embedded value, or on the total."""
    if column == "total":
        return sum(entry(step, each) for each in columns())
    if column not in columns():
        raise ValueError("the statement has no such column")
    return entry(step, column)
