"""Commutation columns on the valuation basis, for the net premium reserve."""

from formulas import commutation
from lifecells import Input, inherit

inherit(commutation)

age = Input("Age at entry", unit="years", whole=True, low=0, high=120)
valuation_mortality = Input(
    "Mortality for reserves", unit="rate", by="age", kind="mortality", low=0, high=1
)
valuation_rate = Input("Interest for reserves", unit="rate", low=-0.5, high=1)


def q(x: int) -> float:
    """Rate of mortality at exact age x."""
    return valuation_mortality(x)


def first_age() -> int:
    """The columns start at entry, so that a reserve depends on no younger age."""
    return age()


def interest_rate() -> float:
    """Rate of interest of the columns."""
    return valuation_rate()


def claim_delay() -> float:
    """Claims are paid at the end of the year of death."""
    return 1.0
