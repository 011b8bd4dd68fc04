"""Commutation columns for the endowments, on the published valuation and surrender bases."""

from formulas.lives import commutation
from formulas.lives.select_mortality import ultimate_rates
from lifecells import Input, Parameter, inherit, keys

inherit(commutation)

basis = Parameter("published or surrender", example="published")

published_valuation_rate = Input("Interest that prices bonuses", unit="rate", low=0, high=0.5)
surrender_rate = Input("Net interest of the surrender basis", unit="rate", low=0, high=0.5)


def q(x: int) -> float:
    """Rate of mortality at age x next birthday: the mean of two ultimate rates."""
    return (ultimate_rates(x - 1) + ultimate_rates(x)) / 2


def first_age() -> int:
    """Youngest age next birthday that the table covers."""
    return min(keys(ultimate_rates)) + 1


def interest_rate() -> float:
    """Rate of interest of this basis."""
    if basis not in ("published", "surrender"):
        raise ValueError("the bases are published and surrender")
    return published_valuation_rate() if basis == "published" else surrender_rate()


def claim_delay() -> float:
    """Claims are paid in the middle of the year of death."""
    return 1 / 2
