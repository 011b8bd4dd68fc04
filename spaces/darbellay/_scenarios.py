"""The scenarios of chapter 5: which parameters each one moves, and which way."""

from lifecells import Columns, Input, Parameter, Space, keys

product = Parameter("endowment, single, term or annuity", example="endowment")
scenario = Parameter(
    "reference; optimistic_ or pessimistic_ and a parameter; or, for all parameters at once, "
    "optimistic, pessimistic, best or worst",
    example="reference",
)

Policy = Space()

app3_shock = Input("Relative change of a parameter in a scenario", unit="rate", low=0, high=0.9)
scenario_file = Columns("scenario_parameters", by="parameter", whole=True, low=-1, high=1)
optimistic_direction = scenario_file(
    "optimistic_direction", "Whether the optimistic scenario raises (1) or lowers (-1) a parameter"
)
optimistic_direction_annuity = scenario_file(
    "optimistic_direction_annuity", "The same for the annuity; 0 if the parameter does not apply"
)


def optimistic_shift(parameter: str) -> float:
    """Relative change of a parameter in its optimistic scenario."""
    if product == "annuity":
        return optimistic_direction_annuity(parameter) * app3_shock()
    return optimistic_direction(parameter) * app3_shock()


def moves_alone(parameter: str) -> bool:
    """Whether the scenario moves this parameter and no other."""
    return scenario in ("optimistic_" + parameter, "pessimistic_" + parameter)


def is_simultaneous() -> bool:
    """Whether the scenario moves every parameter."""
    if scenario in ("optimistic", "pessimistic", "best", "worst"):
        return True
    if scenario == "reference" or any(moves_alone(each) for each in keys(optimistic_direction)):
        return False
    raise ValueError(
        "the scenario is reference, optimistic, pessimistic, best, worst, "
        "or optimistic_ or pessimistic_ and a parameter of scenario_parameters"
    )


def shift(parameter: str) -> float:
    """h: relative change of a parameter. The best and worst scenarios go by its effect on NPV."""
    if not (is_simultaneous() or moves_alone(parameter)):
        return 0.0
    if scenario in ("best", "worst"):
        gain = Policy[product, "optimistic_" + parameter].npv() - Policy[product, "reference"].npv()
        helpful = optimistic_shift(parameter) if gain >= 0 else -optimistic_shift(parameter)
        return helpful if scenario == "best" else -helpful
    if scenario in ("optimistic", "optimistic_" + parameter):
        return optimistic_shift(parameter)
    return -optimistic_shift(parameter)


def single_shift() -> float:
    """Relative change of the one parameter that the scenario moves; nil if it moves all or none."""
    return sum(shift(each) if moves_alone(each) else 0 for each in keys(optimistic_direction))
