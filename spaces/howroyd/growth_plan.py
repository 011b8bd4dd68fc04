"""The initial plan at another rate of growth."""

from lifecells import Input, Parameter, inherit, override

from . import initial_plan

inherit(initial_plan)

case = Parameter("A case of sensitivity_growth_rates", example="growth_10")

sensitivity_growth_rates = Input(
    "Growth of the initial plan in each case", unit="rate", by="case", low=-1, high=1, gaps=True
)


@override
def growth_rate() -> float:
    """Yearly growth of new business after the stated years."""
    return sensitivity_growth_rates(case)
