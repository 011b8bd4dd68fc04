"""Premiums and expenses fall at the start of a year, deaths in its middle, the rest at its end."""

from lifecells import Input

premiums = Input("Premiums of year t", by="t")
expenses = Input("Commission and expenses of year t", by="t")
death_claims = Input("Death claims of year t", by="t")
surrenders = Input("Surrender values of year t", by="t")
maturities = Input("Maturity claims of year t", by="t")


def opening_flow(t: int) -> float:
    """Premiums less commission and expenses, at the start of year t."""
    return premiums(t) - expenses(t)


def mid_year_outgo(t: int) -> float:
    """Death claims, in the middle of year t."""
    return death_claims(t)


def year_end_outgo(t: int) -> float:
    """Surrender values and maturity claims, at the end of year t."""
    return surrenders(t) + maturities(t)
