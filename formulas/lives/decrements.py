"""Double decrement table: deaths and withdrawals by policy year and by policy month.

Each decrement is spread over the year. A month's exits leave at its end, and policy month m falls
in policy year (m + 11) // 12.
"""

from lifecells import Required

qd = Required("Independent rate of mortality in policy year t", unit="rate", by="t")
qw = Required("Independent rate of withdrawal in policy year t", unit="rate", by="t")


def years_elapsed() -> int:
    """Policy years completed before the table starts."""
    return 0


def opening_lives() -> float:
    """Radix: policies in force when the table starts."""
    return 1.0


def aqd(t: int) -> float:
    """Dependent rate of mortality in policy year t."""
    return qd(t) * (1 - qw(t) / 2)


def aqw(t: int) -> float:
    """Dependent rate of withdrawal in policy year t."""
    return qw(t) * (1 - qd(t) / 2)


def persistency(t: int) -> float:
    """Share of the policies starting policy year t that stay in force, before any maturity."""
    return 1 - aqd(t) - aqw(t)


def lp(t: int) -> float:
    """Policies in force at the end of policy year t, before any maturity."""
    if t <= years_elapsed():
        return opening_lives()
    return lp(t - 1) - deaths(t) - withdrawals(t)


def deaths(t: int) -> float:
    """Deaths in policy year t."""
    return lp(t - 1) * aqd(t)


def withdrawals(t: int) -> float:
    """Lapses and surrenders in policy year t."""
    return lp(t - 1) * aqw(t)


def lcal(t: int) -> float:
    """Policies in force in the middle of policy year t."""
    return (lp(t - 1) + lp(t)) / 2


def withdrawal_share(m: int) -> float:
    """Share of its policy year's withdrawals that falls in month m."""
    return 1 / 12


def month_deaths(m: int) -> float:
    """Deaths at the end of policy month m."""
    return deaths((m + 11) // 12) / 12


def month_withdrawals(m: int) -> float:
    """Lapses and surrenders at the end of policy month m."""
    return withdrawals((m + 11) // 12) * withdrawal_share(m)


def month_lp(m: int) -> float:
    """Policies in force at the end of policy month m, before any maturity."""
    if m <= 12 * years_elapsed():
        return opening_lives()
    return month_lp(m - 1) - month_deaths(m) - month_withdrawals(m)
