"""The same policy at trial premiums, to find the premium that gives the target margin.

On net premium reserves, profit is a straight line in the premium. Trials 0 and 1 fix the line,
and trial 2 tests its answer. `lifecells seek` solves the other cases.
"""

from formulas.value.in_force import npv
from formulas.value.profit_measures import premium_value
from lifecells import Input, Parameter, Space, inherit

from . import policy

inherit(policy)

Trial = Space()

step = Parameter("0, 1 or 2", example=2)

target_margin = Input("Profit margin to price for", unit="rate", low=0, high=1)


def reserve_method() -> str:
    """Net premium reserves, which do not depend on the premium charged."""
    return "net_premium"


def premium() -> float:
    """The premium tried: 0, then 1, then the one at which their line shows no shortfall."""
    if step < 2:
        return step
    gain = Trial[0].shortfall() - Trial[1].shortfall()
    return Trial[0].shortfall() / gain if gain > 0 else 0.0


def shortfall() -> float:
    """Value by which profit falls short of the target margin."""
    return target_margin() * premium_value() - npv()


def solved_premium() -> float | str:
    """This trial's premium, if it gives the target margin."""
    if premium() > 0 and abs(shortfall()) < 1e-6 * premium_value():
        return premium()
    return "not found"
