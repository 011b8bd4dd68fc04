"""Commutation columns on the ultimate table, at each of the model's rates of interest."""

from formulas.lives import commutation
from lifecells import Input, Parameter, inherit, keys

inherit(commutation)

basis = Parameter("valuation, surrender, fund or net_of_bonus", example="valuation")

q = mortality_rates = Input("Ultimate rates of mortality", by="age", kind="mortality")
valuation_interest = Input("Interest of the valuation basis", unit="rate", low=0, high=0.5)
surrender_interest = Input("Interest of the surrender basis", unit="rate", low=0, high=0.5)
fund_interest = Input("Interest earned by the fund", unit="rate")
bonus_rate = Input("Compound reversionary bonus", unit="rate")


def first_age() -> int:
    """Youngest age of the mortality table."""
    return min(keys(mortality_rates))


def interest_rate() -> float:
    """Rate of interest of this basis."""
    if basis == "valuation":
        return valuation_interest()
    if basis == "surrender":
        return surrender_interest()
    if basis == "fund":
        return fund_interest()
    return (1 + fund_interest()) / (1 + bonus_rate()) - 1


def claim_delay() -> float:
    """Claims are paid in the middle of the year of death."""
    return 1 / 2
