"""Natural reserve: the pricing basis, with all profit loaded as a level share of a carrier."""

from formulas.best_estimate import BEL, carrier_value


def natural_margin() -> float:
    """Share of the carrier that makes the reserve nil at issue; negative if business loses."""
    return -BEL(0) / carrier_value(0)


def natural_reserve(t: int) -> float:
    """Natural reserve per policy in force at the end of year t."""
    return BEL(t) + natural_margin() * carrier_value(t)
