"""Profit test of the model protection policy. Most of its terms are inferred."""

from lifecells import Input, inherit

from . import _emergence, _protection

inherit(_emergence, _protection)

protection_age = Input("Protection plan: age at entry", unit="years", whole=True, low=0, high=100)
protection_premium = Input("Protection plan: annual premium, payable monthly", unit="£", low=0)
protection_sum_assured = Input("Protection plan: least death benefit", unit="£", low=0)
protection_projection_years = Input(
    "Protection plan: years projected before the run-off formula",
    unit="years",
    whole=True,
    low=1,
    high=100,
)


def entry_age() -> int:
    """Age at entry."""
    return protection_age()


def premium() -> float:
    """Annual premium."""
    return protection_premium()


def term() -> int:
    """Years projected in full."""
    return protection_projection_years()


def sum_assured() -> float:
    """Guaranteed least benefit on death."""
    return protection_sum_assured()
