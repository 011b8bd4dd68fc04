"""A line of the analysis of variance, split into cash flow, BEL and margins, in $m of profit."""

from lifecells import Parameter, Space

source = Parameter("A source of variance, or a total", example="lapses")

AssumptionChange = Space()
Run = Space()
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


def book() -> str:
    """The book that this source affects. Rerun it on a product to see that product's part."""
    return "new_business" if source in ("acquisition_expenses", "volumes") else "in_force"


def runs() -> tuple[str, str]:
    """The runs before and after this source turns to actual."""
    if source == "volumes":
        return ("p1", "p2")
    if source == "acquisition_expenses":
        return ("p2", "p4")
    if source == "lapses":
        return ("p4", "p5")
    if source == "mortality":
        return ("p5", "p6_mortality")
    if source == "morbidity":
        return ("p6_mortality", "p6_morbidity")
    if source == "interest":
        return ("p6_morbidity", "p7")
    if source == "maintenance_expenses":
        return ("p7", "p8")
    raise ValueError("there is no such source of variance")


def before() -> Space:
    """The book with this source as expected."""
    return Run[runs()[0]].book(book())


def after() -> Space:
    """The book with this source as it was."""
    return Run[runs()[1]].book(book())


def cash_flow() -> float:
    """Profit from cash flow."""
    if len(members()) > 0:
        return sum(Variance[each].cash_flow() for each in members())
    if source == "capital_interest":
        return Run["p8"].book(book()).capital_income() - Run["p1"].book(book()).capital_income()
    return 0.0 if source == "change_in_assumptions" else after().cash_flow() - before().cash_flow()


def bel() -> float:
    """Profit from the closing best estimate liability."""
    if len(members()) > 0:
        return sum(Variance[each].bel() for each in members())
    if source == "change_in_assumptions":
        return -AssumptionChange.bel("total")
    return 0.0 if source == "capital_interest" else before().bel_end() - after().bel_end()


def profit_margin() -> float:
    """Profit from the closing value of future margins."""
    if len(members()) > 0:
        return sum(Variance[each].profit_margin() for each in members())
    if source == "change_in_assumptions":
        return -AssumptionChange.profit_margin("total")
    return 0.0 if source == "capital_interest" else before().margins_end() - after().margins_end()


def total() -> float:
    """Profit from this source."""
    return cash_flow() + bel() + profit_margin()
