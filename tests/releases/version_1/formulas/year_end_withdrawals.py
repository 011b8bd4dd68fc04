"""Decrements by policy year when only the year's survivors withdraw, at the year end."""

from formulas.decrements import qd, qw


def aqd(t: int) -> float:
    """Share of the policies starting policy year t that become death claims."""
    return qd(t)


def aqw(t: int) -> float:
    """Share of the policies starting policy year t that are withdrawn at its end."""
    return (1 - qd(t)) * qw(t)


def persistency(t: int) -> float:
    """Share of the policies starting policy year t that stay in force, before any maturity."""
    return 1 - aqd(t) - aqw(t)
