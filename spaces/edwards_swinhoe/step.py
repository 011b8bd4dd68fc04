"""What one source does to the profit of one book: the difference between two runs, in $m."""

from lifecells import Parameter, Space

source = Parameter("A source of variance, such as lapses", example="lapses")
book = Parameter("A product, in_force or new_business", example="in_force")

Run = Space()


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
    return Run[runs()[0]].book(book)


def after() -> Space:
    """The book with this source as it was."""
    return Run[runs()[1]].book(book)


def cash_flow() -> float:
    """Profit from the change in cash flow, interest included."""
    return after().cash_flow() - before().cash_flow()


def bel() -> float:
    """Profit from the change in the closing best estimate liability."""
    return before().bel_end() - after().bel_end()


def profit_margin() -> float:
    """Profit from the change in the closing value of future margins."""
    return before().margins_end() - after().margins_end()


def total() -> float:
    """Profit from this source."""
    return cash_flow() + bel() + profit_margin()
