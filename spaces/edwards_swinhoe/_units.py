"""Amounts per policy are in dollars, and balances in millions."""


def million() -> int:
    """Dollars in one unit of a balance."""
    return 1_000_000
