"""A space with a choice of business and scenario."""

from lifecells import Parameter, inherit, override

from . import _business

inherit(_business)

business = Parameter(
    "app1; profitable or non_profitable; endowment, single, term or annuity", example="endowment"
)
scenario = Parameter("A scenario of App1, App2 or App3", example="reference")


def business_name() -> str:
    """The business."""
    return business


@override
def scenario_name() -> str:
    """The scenario."""
    return scenario
