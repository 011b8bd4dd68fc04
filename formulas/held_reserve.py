"""The reserve that an account carries from each year into the next."""

from lifecells import Input

reserve = Input("Reserve held at the end of year t", by="t")


def brought_forward(t: int) -> float:
    """Fund at the start of year t: the reserve that last year's transfer left in it."""
    return reserve(t - 1)


def reserve_increase(t: int) -> float:
    """Increase in the reserve over year t; a release is negative."""
    return reserve(t) - reserve(t - 1)
