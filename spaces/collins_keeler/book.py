"""The model points of a cohort, and their closing value as the assumptions change one by one."""

from lifecells import Parameter, Space, keys

from ._points import point_duration

cohort = Parameter("new, in_force or total", example="in_force")

Assumptions = Space()
Feed = Space()


def points() -> list[int]:
    """Rows of the model points in this cohort. The year's sales are those of duration nil."""
    if cohort == "new":
        return [row for row in keys(point_duration) if point_duration(row) == 0]
    if cohort == "in_force":
        return [row for row in keys(point_duration) if point_duration(row) > 0]
    return list(keys(point_duration))


def value_after(step: int) -> float:
    """Closing value of the actual survivors, after this many changes of assumption."""
    return sum(Feed[row, "actual"].value_after(step) for row in points())


def basis_change(item: str) -> float:
    """Closing value gained by changing this assumption, after those before it in the order."""
    step = Assumptions.step_of(item)
    return value_after(step) - value_after(step - 1)


def value_on_new_basis() -> float:
    """Closing value after every change of assumption."""
    return value_after(len(Assumptions.changes()))
