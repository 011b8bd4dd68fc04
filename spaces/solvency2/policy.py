"""One policy of the book: the product of year_end, under the life shocks.

A year end looks each policy up in three files. Here the one file is the closing extract, so cells
take the place of those look-ups.
"""

from formulas.capital.policy_shocks import BEL, month_of_time
from lifecells import override
from spaces.year_end.policy import last_month


def closing_BEL() -> float:
    """Best estimate liability at the closing date."""
    return BEL(0)


def months_left() -> int:
    """Months of cover after the closing date."""
    return last_month() - month_of_time(0)


@override
def in_opening() -> int:
    """There is no opening extract."""
    return 0


@override
def in_closing() -> int:
    """The book is the closing extract."""
    return 1


@override
def in_exits() -> int:
    """There is no file of exits."""
    return 0


@override
def exit_date() -> int:
    """A policy of the book has not left."""
    raise ValueError("a policy in force has no exit_date")


@override
def cause() -> str:
    """A policy of the book has not left."""
    return "none"
