"""A book of business as the sum of its parts: a mix of ages, or tranches written year by year.

Part k is another space with the same account. It counts size(k) times, lag(k) years late.
"""

from lifecells import Input

parts = Input("The parts that are on the books in year t", by="t")
part = Input("The space that projects one unit of part k", by="k")


def size(k: int) -> float:
    """Units of part k in the book."""
    return 1.0


def lag(k: int) -> int:
    """Years by which the book's clock is ahead of part k's."""
    return 0
