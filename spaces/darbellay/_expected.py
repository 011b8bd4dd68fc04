"""A profit test on the best-estimate basis, with its criteria."""

from formulas import profitability
from formulas.profit_measures import times
from formulas.profit_tax import surplus
from lifecells import inherit

from ._account import tariff
from ._business import basis, term

inherit(profitability)


def last_year() -> int:
    """Last policy year in which profit emerges."""
    return term()


def qd(t: int) -> float:
    """Best-estimate rate of mortality in policy year t."""
    priced = basis().pricing_columns().q(tariff().entry_age() + t - 1)
    return min(basis().mortality_factor() * priced, 1)


def earned_rate(t: int) -> float:
    """Best-estimate return on the assets, the same in every year."""
    return basis().earned_rate()


def npv_at(percent: int) -> float:
    """Net present value at issue, at a discount rate of so many per cent."""
    return sum(surplus(t) / (1 + percent / 100) ** t for t in times())
