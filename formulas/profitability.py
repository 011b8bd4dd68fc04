"""Whether new business earns its target: the return on its strain against the discount rate."""

from formulas.embedded_value import surplus
from formulas.profit_measures import highest_return, npv, return_count


def has_return() -> bool:
    """Whether there is a first-year loss, and a rate of return on it."""
    return surplus(1) < 0 and return_count() > 0


def return_on_strain() -> float | str:
    """Internal rate of return on the first year's loss; the highest, if there are several."""
    if surplus(1) >= 0:
        return "no strain"
    return highest_return()


def profitability_class() -> str:
    """The target is reached, or missed with a positive return, or the business makes a loss."""
    if npv() >= 0:
        return "target reached"
    if not has_return():
        return "loss"
    return "positive return below target" if float(highest_return()) > 0 else "loss"
