"""The named functions of the formula vocabulary.

The source of each is copied into the modelx model, so that a saved model needs no lifecells.
That is why each one imports what it needs, and calls only the others.
"""

from collections.abc import Iterable
from math import exp, log, sqrt
from typing import Any

__all__ = ["exp", "irr", "irr_brackets", "irr_count", "keys", "log", "percentile", "round", "sqrt"]


def keys(table: "Any") -> "tuple[Any, ...]":
    """The keys of an input table: numbers in rising order, words in the order of their file."""
    found: tuple[Any, ...] = table.parent.table_keys(table.name)
    return found


def round(number: float, digits: int | None = None) -> float:
    """Round as a spreadsheet does: halves go away from zero, judged on 15 significant digits."""
    import decimal

    unit = decimal.Decimal(1).scaleb(-int(digits or 0))
    context = decimal.Context(prec=400, rounding=decimal.ROUND_HALF_UP)
    rounded = context.quantize(decimal.Decimal(f"{number:.15g}"), unit)
    return int(rounded) if digits is None else float(rounded)


def percentile(values: "Iterable[float]", share: float) -> float:
    """The value below which this share of the values lie, interpolated as Excel's PERCENTILE."""
    ordered = sorted(values)
    if not ordered or not 0 <= share <= 1:
        raise ValueError("a percentile needs some values, and a share between 0 and 1")
    whole, part = divmod(share * (len(ordered) - 1), 1)
    below = ordered[int(whole)]
    return below + part * (ordered[int(whole) + 1] - below) if part else below


def irr_brackets(flows: "Iterable[float]") -> list[tuple[float, float]]:
    """The steps of a fixed grid of rates across which the present value changes sign.

    The force of interest runs over sinh(k / 25) / 5 for k from -96 to 96: from a rate of -99% to
    10,000% a period, in steps of 0.8% near nil. A workbook can repeat this search exactly.
    """
    import itertools
    import math

    amounts = list(flows)
    signs = []
    for k in range(-96, 97):
        rate = math.expm1(math.sinh(k / 25) / 5)
        # Valuing at the end for a negative rate keeps the sign, and cannot overflow.
        factor, ordered = (1 + rate, amounts) if rate < 0 else (1 / (1 + rate), amounts[::-1])
        value = 0.0
        for amount in ordered:
            value = value * factor + amount
        if value:
            signs.append((rate, value > 0))
    return [(low[0], high[0]) for low, high in itertools.pairwise(signs) if low[1] != high[1]]


def irr_count(flows: "Iterable[float]") -> int:
    """How many rates of return the flows, one a period, have."""
    return len(irr_brackets(flows))


def irr(flows: "Iterable[float]") -> float:
    """The rate a period at which the flows are worth nil: the highest of several, nan if none."""
    amounts = list(flows)
    brackets = irr_brackets(amounts)
    if not brackets:
        return float("nan")

    def is_positive(rate: float) -> bool:
        end = len(amounts) if rate < 0 else 0
        return sum(amount * (1 + rate) ** (end - t) for t, amount in enumerate(amounts)) > 0

    low, high = brackets[-1]
    positive_below = is_positive(low)
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if is_positive(middle) == positive_below else (low, middle)
    return (low + high) / 2
