"""For a model that values one extract: cells in place of a year end's look-ups in other files."""

from formulas.books import policy_record
from lifecells import inherit, override

inherit(policy_record)


@override
def in_opening() -> int:
    """There is no opening extract."""
    return 0


@override
def in_closing() -> int:
    """The policy is in the one extract."""
    return 1


@override
def in_exits() -> int:
    """There is no file of exits."""
    return 0


@override
def exit_date() -> int:
    """No exit is recorded."""
    raise ValueError("a policy in force has no exit_date")


@override
def cause() -> str:
    """No exit is recorded."""
    raise ValueError("a policy in force has no cause of exit")
