"""Profit test of the model endowment without profits."""

from lifecells import Input, inherit

from . import _eanp

inherit(_eanp)

eanp_age = Input("EANP: age next birthday at entry", unit="years", whole=True, low=1, high=100)
eanp_term = Input("EANP: term", unit="years", whole=True, low=1, high=100)
eanp_premium = Input("EANP: annual premium, payable monthly", unit="£", low=0)
eanp_sum_assured = Input("EANP: basic sum assured", unit="£", low=0)


def entry_age() -> int:
    """Age next birthday at entry."""
    return eanp_age()


def term() -> int:
    """Term of the policy."""
    return eanp_term()


def premium() -> float:
    """Annual premium."""
    return eanp_premium()


def sum_assured() -> float:
    """Basic sum assured."""
    return eanp_sum_assured()
