"""Internal rates of return, by a search that a workbook can repeat exactly.

Excel's own IRR starts from a guess and stops early, so it finds other rates, or none.
"""

import math
from collections.abc import Iterable, Sequence

from lifecells.functions.declaration import declare

# The grid runs from a rate of -99% to 10,000% a period, in steps of 0.8% near nil.
GRID_STEPS = range(-96, 97)
_STRETCH = 25
_SCALE = 5
GRID_RATE_IN_EXCEL = f"EXP(SINH({{0}}/{_STRETCH})/{_SCALE})-1"
GRID_RATES = [math.expm1(math.sinh(step / _STRETCH) / _SCALE) for step in GRID_STEPS]

_SAMPLES = [([-100, 60, 60],), ([-100, 230, -132],), ([1, 2, 3],), ([-100, 20, 30],), ([0, 0, 0],)]


def irr_value(amounts: Sequence[float], rate: float) -> float:
    """At the start; or at the end for a negative rate, which keeps the sign and cannot overflow."""
    value, last = 0.0, len(amounts) - 1
    factor = 1 + rate if rate < 0 else 1 / (1 + rate)
    for step in range(last + 1):
        value = value * factor + amounts[step if rate < 0 else last - step]
    return value


def _sign_changes(amounts: Sequence[float], wanted: int) -> tuple[int, float, float]:
    """From the highest rate down, how often the value changes sign; and the ends of the step in
    which it does so for the wanted time, where the search stops."""
    count, high, was_positive = 0, math.nan, False
    for step in range(len(GRID_RATES) - 1, -1, -1):
        value = irr_value(amounts, GRID_RATES[step])
        if value:
            count += high == high and was_positive != (value > 0)
            if count == wanted:
                return count, GRID_RATES[step], high
            high, was_positive = GRID_RATES[step], value > 0
    return count, math.nan, math.nan


def irr_brackets(flows: Iterable[float]) -> list[tuple[float, float]]:
    """The steps of the grid across which the present value changes sign."""
    amounts = list(flows)
    count = _sign_changes(amounts, -1)[0]
    return [_sign_changes(amounts, wanted)[1:] for wanted in range(count, 0, -1)]


def _highest_rate(amounts: Sequence[float]) -> float:
    count, low, high = _sign_changes(amounts, 1)
    positive_below = irr_value(amounts, low) > 0
    for _ in range(60 * count):
        middle = (low + high) / 2
        if (irr_value(amounts, middle) > 0) == positive_below:
            low = middle
        else:
            high = middle
    return (low + high) / 2


@declare(
    excel=lambda sheet, flows: sheet.irr_search(flows).rate(), numba=_highest_rate, samples=_SAMPLES
)
def irr(flows: Iterable[float]) -> float:
    """The rate a period at which the flows are worth nil: the highest, if there are several."""
    return _highest_rate(list(flows))


def _count_of_rates(amounts: Sequence[float]) -> int:
    for amount in amounts:
        if amount != amount:
            raise ValueError("rates of return cannot be counted where a flow is not a number")
    return _sign_changes(amounts, -1)[0]


@declare(
    excel=lambda sheet, flows: sheet.irr_search(flows).checked_count(),
    numba=_count_of_rates,
    samples=_SAMPLES,
)
def irr_count(flows: Iterable[float]) -> int:
    """How many rates of return the flows have."""
    return _count_of_rates(list(flows))
