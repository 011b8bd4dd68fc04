"""The rate of interest earned in each year, and discounting at those rates."""

from lifecells import Required

earned_rate = Required("Rate of interest earned in year t", unit="rate", by="t")


def discount(t: int) -> float:
    """Value at issue of 1 at the end of year t, at the earned rates."""
    return 1.0 if t == 0 else discount(t - 1) / (1 + earned_rate(t))
