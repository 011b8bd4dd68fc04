"""Profit test of one policy of application 2 or 3, under a scenario."""

from lifecells import Parameter, inherit

from . import _bonus, _expected
from ._business import basis

inherit(_bonus, _expected)

business = Parameter(
    "profitable or non_profitable; endowment, single, term or annuity", example="endowment"
)
scenario = Parameter("A scenario of App2 or App3", example="reference")


def business_name() -> str:
    """The business tested."""
    if business == "app1":
        raise ValueError("the profit test of application 1 is the space Portfolio")
    return business


def scenario_name() -> str:
    """The scenario tested."""
    return scenario


def expense_factor() -> float:
    """Factor on all expenses and commission."""
    return basis().expense_factor()


def qw(t: int) -> float:
    """Rate of surrender in policy year t: it falls with age, to a floor."""
    if business == "annuity":
        return 0.0
    distance = basis().entry_age() + t - 1 - basis().lapse_age_offset()
    # The paper's formula gives the floor below the offset, and has no value at it.
    rate = max(basis().lapse_scale() / distance if distance > 0 else 0.0, basis().lapse_floor())
    return min(basis().lapse_factor() * rate, 1)
