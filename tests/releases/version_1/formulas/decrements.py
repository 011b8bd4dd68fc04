"""Double decrement table by policy year: deaths and withdrawals, each spread over the year."""

from lifecells import Input

qd = Input("Independent rate of mortality in policy year t", unit="rate", by="t", low=0, high=1)
qw = Input("Independent rate of withdrawal in policy year t", unit="rate", by="t", low=0, high=1)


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
