"""A line of the analysis of variance, split into cash flow, BEL and margins, in $m of profit."""

from lifecells import Parameter, Space

source = Parameter("A source of variance, or a total", example="lapses")

AssumptionChange = Space()
InForce = Space()
Step = Space()
Variance = Space()


def members() -> tuple[str, ...]:
    """The lines that this one adds up, if it is a total."""
    if source == "total_in_force":
        return ("lapses", "mortality", "morbidity", "interest", "maintenance_expenses")
    if source == "total_new_business":
        return ("acquisition_expenses", "volumes")
    if source == "all_interest":
        return ("capital_interest", "interest")
    if source == "opening_business":
        return ("capital_interest", "total_in_force", "change_in_assumptions")
    if source == "total":
        return ("opening_business", "total_new_business")
    return ()


def step() -> Space:
    """The difference between the two runs that measure this source."""
    if source in ("acquisition_expenses", "volumes"):
        return Step[source, "new_business"]
    return Step[source, "in_force"]


def cash_flow() -> float:
    """Profit from cash flow."""
    if len(members()) > 0:
        return sum(Variance[each].cash_flow() for each in members())
    if source == "capital_interest":
        return InForce["p8"].capital_income() - InForce["p1"].capital_income()
    return 0.0 if source == "change_in_assumptions" else step().cash_flow()


def bel() -> float:
    """Profit from the closing best estimate liability."""
    if len(members()) > 0:
        return sum(Variance[each].bel() for each in members())
    if source == "change_in_assumptions":
        return -AssumptionChange.bel("total")
    return 0.0 if source == "capital_interest" else step().bel()


def profit_margin() -> float:
    """Profit from the closing value of future margins."""
    if len(members()) > 0:
        return sum(Variance[each].profit_margin() for each in members())
    if source == "change_in_assumptions":
        return -AssumptionChange.profit_margin("total")
    return 0.0 if source == "capital_interest" else step().profit_margin()


def total() -> float:
    """Profit from this source."""
    return cash_flow() + bel() + profit_margin()
