"""A new policy of the specimen sum assured."""

from formulas.accounts.revenue_account import surplus
from formulas.value.in_force import risk_discount_rate, vif
from lifecells import Input, Parameter, inherit

from . import _endowment

inherit(_endowment)

age = Parameter("Age next birthday at entry", example=40)

specimen_sum_assured = Input("Sum assured of the specimen policies", unit="rands", low=1)
premium_rate = Input("Annual premium per 1,000 of sum assured")


def entry_age() -> int:
    """Age next birthday at entry."""
    return age


def sum_assured() -> float:
    """Basic sum assured, in rands."""
    return specimen_sum_assured()


def premium() -> float:
    """Annual premium, in rands."""
    return premium_rate() * sum_assured() / 1000


def duration() -> int:
    """No year end has passed: the policy is new."""
    return 0


def existing_bonus() -> float:
    """A new policy has no bonus."""
    return 0.0


def value_less_strain() -> float:
    """Embedded value less the strain, at the first year end: nil at the required return."""
    return surplus(1) + vif(1)


def present_value() -> float:
    """Value at entry of all surplus, per 10,000 of annual premium."""
    return 10_000 * value_less_strain() / (1 + risk_discount_rate()) ** (1 / 2) / premium()
