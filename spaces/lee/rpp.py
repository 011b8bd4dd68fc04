"""Profit test of the model regular premium policy, in each sensitivity case."""

from lifecells import Input, inherit

from . import _emergence, _rpp
from ._cases import premium

inherit(_emergence, _rpp)

rpp_age = Input("RPP: age at entry", unit="years", whole=True, low=0, high=100)
rpp_premium = Input("RPP: annual premium, payable monthly", unit="£", low=0)
rpp_term = Input("RPP: term", unit="years", whole=True, low=1, high=100)
rpp_guarantee_share = Input(
    "RPP: least death benefit, of all premiums payable", unit="rate", low=0, high=10
)
rpp_criterion = Input("RPP: target profit, of initial commission", unit="rate", low=0, high=10)


def standard_age() -> int:
    """Age at entry of the model policy."""
    return rpp_age()


def standard_premium() -> float:
    """Annual premium of the model policy."""
    return rpp_premium()


def term() -> int:
    """Term of the policy."""
    return rpp_term()


def sum_assured() -> float:
    """Guaranteed least benefit on death."""
    return rpp_guarantee_share() * premium() * term()


def criterion() -> float:
    """Profit criterion, of initial commission."""
    return rpp_criterion()
