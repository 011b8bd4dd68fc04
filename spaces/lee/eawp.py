"""Profit test of the model endowment with profits."""

from lifecells import Input, inherit

from . import _eawp

inherit(_eawp)

eawp_age = Input("EAWP: age next birthday at entry", unit="years", whole=True, low=1, high=100)
eawp_term = Input("EAWP: term", unit="years", whole=True, low=1, high=100)
eawp_premium = Input("EAWP: annual premium, payable monthly", unit="£", low=0)
eawp_sum_assured = Input("EAWP: basic sum assured", unit="£", low=0)


def entry_age() -> int:
    """Age next birthday at entry."""
    return eawp_age()


def term() -> int:
    """Term of the policy."""
    return eawp_term()


def premium() -> float:
    """Annual premium."""
    return eawp_premium()


def sum_assured() -> float:
    """Basic sum assured."""
    return eawp_sum_assured()
