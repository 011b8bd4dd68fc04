"""Commutation columns on the statutory valuation basis."""

from formulas.commutation import v
from lifecells import Space, log

from ._rates import valuation_rate

Assumptions = Space()


def q(x: int) -> float:
    """Valuation rate of mortality at exact age x."""
    return Assumptions.q(x, "valuation")


def first_age() -> int:
    """Youngest age of the mortality table."""
    return Assumptions.first_age()


def interest_rate() -> float:
    """Valuation rate of interest."""
    return valuation_rate()


def claim_delay() -> float:
    """The delay at compound interest that matches a mid-year claim at simple interest."""
    if v() == 1:
        return 1 / 2
    return 1 + log(1 + valuation_rate() / 2) / log(v())
