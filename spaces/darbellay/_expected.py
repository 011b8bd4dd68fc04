"""A profit test on the best-estimate basis, with its criteria."""

from formulas.accounts import profit_tax
from formulas.accounts.revenue_account import surplus
from formulas.value.in_force import npv
from formulas.value.profit_measures import highest_return, return_count, times
from lifecells import inherit

from ._account import tariff
from ._business import basis, term

inherit(profit_tax)

last_year = term


def qd(t: int) -> float:
    """Best-estimate rate of mortality in policy year t."""
    return min(basis().mortality_factor() * tariff().valuation_qd(t), 1)


def earned_rate(t: int) -> float:
    """Best-estimate return on the assets, the same in every year."""
    return basis().earned_rate()


def npv_at(percent: int) -> float:
    """Net present value at issue, at a discount rate of so many per cent."""
    return sum(surplus(t) / (1 + percent / 100) ** t for t in times())


def has_return() -> bool:
    """Whether there is a first-year loss, and a rate of return on it."""
    return surplus(1) < 0 and return_count() > 0


def return_on_strain() -> float | str:
    """Internal rate of return on the first year's loss; the highest, if there are several."""
    return "no strain" if surplus(1) >= 0 else highest_return()


def profitability_class() -> str:
    """The target is reached, or missed with a positive return, or the business makes a loss."""
    if npv() >= 0:
        return "target reached"
    if not has_return():
        return "loss"
    return "positive return below target" if float(highest_return()) > 0 else "loss"
