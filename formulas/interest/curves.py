"""Yield curves: tables of yearly spot rates, by term in years from 1."""

from lifecells import Table, keys


def forward_rate(curve: Table, t: int) -> float:
    """Rate of interest for year t. Beyond the curve, that of its last year."""
    year = min(max(t, 1), max(keys(curve)))
    if year == 1:
        return curve(1)
    return (1 + curve(year)) ** year / (1 + curve(year - 1)) ** (year - 1) - 1
