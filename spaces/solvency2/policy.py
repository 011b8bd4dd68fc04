"""One policy of the book: the product of year_end, under the life shocks."""

from formulas.books import one_extract
from formulas.capital.policy_shocks import BEL, month_of_time
from lifecells import inherit
from spaces.year_end.policy import last_month

inherit(one_extract)


def closing_BEL() -> float:
    """Best estimate liability at the closing date."""
    return BEL(0)


def months_left() -> int:
    """Months of cover after the closing date."""
    return last_month() - month_of_time(0)
