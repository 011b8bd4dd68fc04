"""The initial plan at another rate of growth."""

from lifecells import Input, Parameter, inherit

from . import _opening_plan

inherit(_opening_plan)

case = Parameter("A case of sensitivity_growth_rates", example="growth_10")

sensitivity_growth_rates = Input(
    "Rates of growth at which the initial plan is rerun",
    unit="rate",
    by="case",
    low=-1,
    high=1,
    gaps=True,
)


def growth_rate() -> float:
    """Yearly growth of new business after the stated years."""
    return sensitivity_growth_rates(case)
