"""A cohort as the sum of its parts: columns of the ledger or, by the switch, model points."""

from lifecells import Input, Parameter, Space

cohort = Parameter("new, in_force or total", example="in_force")

Book = Space()
Feed = Space()
Ledger = Space()

use_projection = Input("Project the model points instead of reading the ledger", switch=True)


def cohorts() -> tuple[str, ...]:
    """The cohorts that this one covers."""
    if cohort not in ("new", "in_force", "total"):
        raise ValueError("the cohort is new, in_force or total")
    return ("new", "in_force") if cohort == "total" else (cohort,)


def parts(t: int) -> list[int] | list[str]:
    """Rows of the model points, or columns of the ledger, for year t."""
    if t != 1:
        raise ValueError("the accounts cover one year, which is year 1")
    if use_projection():
        return [row for each in cohorts() for row in Book[each].points()]
    return list(cohorts())


def entries(k: int | str, basis: str) -> Space:
    """The entries of part k on the expected, actual or pricing basis."""
    if basis not in ("expected", "actual", "pricing"):
        raise ValueError("the experience is expected, actual or pricing")
    return Feed[k, basis] if use_projection() else Ledger[k, basis]
