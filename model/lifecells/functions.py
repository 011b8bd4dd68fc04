"""The named functions of the formula vocabulary.

The source of each is copied into the modelx model, so that a saved model needs no lifecells.
That is why each one imports what it needs, and calls only the others.
"""

from collections.abc import Iterable
from math import exp, log, sqrt
from typing import Any

__all__ = [
    "exp",
    "irr",
    "irr_brackets",
    "irr_count",
    "keys",
    "log",
    "max",
    "min",
    "percentile",
    "round",
    "sqrt",
    "sum",
]
FUNCTIONS = ("exp", "irr", "irr_count", "keys", "log", "percentile", "sqrt")


def sum(values: "Iterable[Any]", start: "Any" = 0) -> "Any":
    """Add from left to right. Python's own `sum` makes up for rounding, but only since 3.12."""
    total = start
    for value in values:
        total = total + value
    return total


def min(*values: "Any", **options: "Any") -> "Any":
    """Not a number if any value is not. Python's own answer depends on their order."""
    import builtins

    items = list(values[0]) if len(values) == 1 else values
    for item in items:
        if isinstance(item, float) and item != item:
            return item
    return builtins.min(items, **options)


def max(*values: "Any", **options: "Any") -> "Any":
    """Not a number if any value is not. Python's own answer depends on their order."""
    import builtins

    items = list(values[0]) if len(values) == 1 else values
    for item in items:
        if isinstance(item, float) and item != item:
            return item
    return builtins.max(items, **options)


def unshared(value: "Any") -> "Any":
    """A copy for the left of `in`, which would else find a nan that is the very same object."""
    if type(value) is tuple:
        return tuple(map(unshared, value))
    return value * 1 if isinstance(value, float) else value


def keys(table: "Any") -> "tuple[Any, ...]":
    """The keys of an input table: numbers in rising order, words in the order of their file."""
    found: tuple[Any, ...] = table.parent.table_keys(table.name)
    return found


def round(number: float, digits: int | None = None) -> float:
    """Round as a spreadsheet does: halves go away from zero, judged on 15 significant digits."""
    import decimal

    if digits is not None and number - number != 0:  # Not a number, or infinite.
        return number
    unit = decimal.Decimal(1).scaleb(-int(digits or 0))
    context = decimal.Context(prec=400, rounding=decimal.ROUND_HALF_UP)
    rounded = context.quantize(decimal.Decimal(f"{number:.15g}"), unit)
    return int(rounded) if digits is None else float(rounded)


def percentile(values: "Iterable[float]", share: float) -> float:
    """The value below which this share of the values lie, interpolated as Excel's PERCENTILE."""
    ordered = sorted(values)
    if not ordered or share < 0 or share > 1:
        raise ValueError("a percentile needs some values, and a share between 0 and 1")
    if any(each != each for each in (share, *ordered)):
        return float("nan")
    whole, part = divmod(share * (len(ordered) - 1), 1)
    below = ordered[int(whole)]
    return below + part * (ordered[int(whole) + 1] - below) if part else below


def irr_value(amounts: list[float], rate: float) -> float:
    """At the start; or at the end for a negative rate, which keeps the sign and cannot overflow."""
    factor, ordered = (1 + rate, amounts) if rate < 0 else (1 / (1 + rate), amounts[::-1])
    value = 0.0
    for amount in ordered:
        value = value * factor + amount
    return value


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
        if value := irr_value(amounts, rate):
            signs.append((rate, value > 0))
    return [(low[0], high[0]) for low, high in itertools.pairwise(signs) if low[1] != high[1]]


def irr_count(flows: "Iterable[float]") -> int:
    """How many rates of return the flows, one a period, have."""
    amounts = list(flows)
    if any(amount != amount for amount in amounts):
        raise ValueError("rates of return cannot be counted where a flow is not a number")
    return len(irr_brackets(amounts))


def irr(flows: "Iterable[float]") -> float:
    """The rate a period at which the flows are worth nil: the highest of several, nan if none."""
    amounts = list(flows)
    brackets = irr_brackets(amounts)
    if not brackets:
        return float("nan")
    low, high = brackets[-1]
    positive_below = irr_value(amounts, low) > 0
    for _ in range(60):
        middle = (low + high) / 2
        is_below = (irr_value(amounts, middle) > 0) == positive_below
        low, high = (middle, high) if is_below else (low, middle)
    return (low + high) / 2
