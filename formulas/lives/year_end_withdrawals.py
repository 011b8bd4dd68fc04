"""Decrements by policy year when only the year's survivors withdraw, at the year end."""

from formulas.lives.decrements import qd, qw
from lifecells import override


@override
def aqd(t: int) -> float:
    """Share of the policies starting policy year t that become death claims."""
    return qd(t)


@override
def aqw(t: int) -> float:
    """Share of the policies starting policy year t that are withdrawn at its end."""
    return (1 - qd(t)) * qw(t)
