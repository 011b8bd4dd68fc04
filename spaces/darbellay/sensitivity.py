"""How a scenario moves a result of application 3.

The measures are npv and irr of one policy, and the profit centre's embedded_value and value_added
in its last year of sales.
"""

from lifecells import Parameter, Space

product = Parameter("endowment, single, term or annuity", example="endowment")
scenario = Parameter("A scenario of App3", example="pessimistic_expenses")

App3 = Space()
Company = Space()
Policy = Space()


def result(measure: str, case: str) -> float:
    """A measure under the scenario `case`."""
    if measure == "npv":
        return Policy[product, case].npv()
    if measure == "irr":
        return Policy[product, case].highest_return()
    centre = Company[product, case]
    if measure == "embedded_value":
        return centre.embedded_value(centre.last_sales_year())
    if measure == "value_added":
        return centre.value_added(centre.last_sales_year())
    raise ValueError("the measure is npv, irr, embedded_value or value_added")


def is_comparable(measure: str) -> bool:
    """Whether the measure exists under both scenarios, and its reference value is not nil."""
    if measure == "irr" and not (
        Policy[product, scenario].has_return() and Policy[product, "reference"].has_return()
    ):
        return False
    return result(measure, "reference") != 0


def change(measure: str) -> float | str:
    """Relative change of a measure from the reference scenario."""
    if not is_comparable(measure):
        return "undefined"
    return result(measure, scenario) / result(measure, "reference") - 1


def elasticity(measure: str) -> float | str:
    """Relative change of a measure over that of the parameter. Beyond 1 in size it is elastic."""
    if not is_comparable(measure) or App3[product, scenario].single_shift() == 0:
        return "undefined"
    return float(change(measure)) / App3[product, scenario].single_shift()
