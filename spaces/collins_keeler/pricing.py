"""One policy of a model point on the pricing basis: its profit margin and natural reserve."""

from formulas.reserves import best_estimate
from lifecells import inherit, override

from ._contract import premiums

inherit(best_estimate)


def period(t: int) -> str:
    """Pricing looks ahead from issue."""
    return "future"


def basis(item: str, when: str) -> str:
    """Every assumption is that of the pricing basis."""
    return "pricing"


@override
def lp(t: int) -> float:
    """Each year's cash flows are per policy in force at its start."""
    return 1.0


def carrier(t: int) -> float:
    """The profit loading is a share of the premium, and leaves at the year end."""
    return premiums(t)
