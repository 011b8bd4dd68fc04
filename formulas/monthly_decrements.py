"""Each policy year's deaths and withdrawals, shared among its months and taken at their ends.

Policy month m falls in policy year (m + 11) // 12.
"""

from formulas.decrements import deaths, opening_lives, withdrawals


def withdrawal_share(m: int) -> float:
    """Share of its policy year's withdrawals that falls in month m."""
    return 1 / 12


def month_deaths(m: int) -> float:
    """Deaths at the end of policy month m."""
    return deaths((m + 11) // 12) / 12


def month_withdrawals(m: int) -> float:
    """Lapses and surrenders at the end of policy month m."""
    return withdrawals((m + 11) // 12) * withdrawal_share(m)


def in_force(m: int) -> float:
    """Policies in force at the end of policy month m, before any maturity."""
    if m == 0:
        return opening_lives()
    return in_force(m - 1) - month_deaths(m) - month_withdrawals(m)
