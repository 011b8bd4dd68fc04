"""Python's own reductions, mended. Each back end follows these itself, as it does operators."""

import builtins
from collections.abc import Iterable
from typing import Any


def sum(values: Iterable[Any], start: Any = 0) -> Any:
    """Add from left to right. Python's own `sum` makes up for rounding, but only since 3.12."""
    total = start
    for value in values:
        total = total + value
    return total


def min(*values: Any, **options: Any) -> Any:
    """Not a number if any value is not. Python's own answer depends on their order."""
    items = list(values[0]) if len(values) == 1 else values
    for item in items:
        if isinstance(item, float) and item != item:
            return item
    return builtins.min(items, **options)


def max(*values: Any, **options: Any) -> Any:
    """Not a number if any value is not. Python's own answer depends on their order."""
    items = list(values[0]) if len(values) == 1 else values
    for item in items:
        if isinstance(item, float) and item != item:
            return item
    return builtins.max(items, **options)


def unshared(value: Any) -> Any:
    """A copy for the left of `in`, which would else find a nan that is the very same object."""
    if type(value) is tuple:
        return tuple(map(unshared, value))
    return value * 1 if isinstance(value, float) else value
