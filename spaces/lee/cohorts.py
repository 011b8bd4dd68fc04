"""One policy's worth of a year's sales of a unit-linked plan, by calendar year."""

from formulas import monthly_cohorts
from lifecells import Parameter, Space, inherit

from ._plans import model_policy

inherit(monthly_cohorts)

plan = Parameter("spp, rpp or protection", example="spp")


def policy() -> Space:
    """The plan's monthly profit test."""
    return model_policy(plan)
