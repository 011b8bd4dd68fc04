"""Functions of an input table. They reach it only by its keys, and one entry at a time."""

import bisect
from typing import Any

from lifecells.functions.declaration import Builder, Table, declare

NEEDS_WHOLE_KEYS = "a stepped or interpolated table must have some rows, and one whole-number key"
_TABLE = {1: 0.1, 3: 0.05, 10: 0.02}
_SAMPLES = [(_TABLE, x) for x in (2, 1, 3, 2.75, 9.5, 10, 10.5, 0.5)]


def _keys_form(build: Builder, table: Any) -> Any:
    return build.keys(table)


@declare(excel=_keys_form, compiled=_keys_form, samples=[(_TABLE,)])
def keys(table: Table) -> tuple[Any, ...]:
    """The keys of an input table: numbers in rising order, words in the order of their file."""
    cells: Any = table
    if not hasattr(cells, "parent"):
        raise ValueError(f"an input table is needed, not {table!r}")
    found: tuple[Any, ...] = cells.parent.table_keys(cells.name)
    return found


def _key_below(table: Any, x: float) -> int:
    found: tuple[int, ...] = keys(table)
    if set(map(type, found)) != {int}:
        raise ValueError(f"{NEEDS_WHOLE_KEYS}, unlike {table.name}")
    if not x >= found[0]:
        raise ValueError(f"{x} is outside the table {table.name}, whose first key is {found[0]}")
    return found[bisect.bisect_right(found, x) - 1]


def _key_above(table: Any, x: float) -> int:
    found: tuple[int, ...] = keys(table)
    if x > found[-1]:
        raise ValueError(f"{x} is outside the table {table.name}, whose last key is {found[-1]}")
    return found[bisect.bisect_left(found, x)]


def _stepped_form(build: Builder, table: Any, x: Any) -> Any:
    return build.look_up(table, build.key_below(table, x))


@declare(excel=_stepped_form, compiled=_stepped_form, samples=_SAMPLES)
def stepped(table: Table, x: float) -> Any:
    """The value at the greatest key that is not above x. An error below the first key."""
    return table(_key_below(table, x))


def _interpolated_form(build: Builder, table: Any, x: Any) -> Any:
    low, high = build.keys_around(table, x)
    first, last = build.look_up(table, low), build.look_up(table, high)
    width = build.larger(build.binary("-", high, low), 1)
    share = build.binary("/", build.binary("-", x, low), width)
    return build.binary("+", first, build.binary("*", build.binary("-", last, first), share))


@declare(excel=_interpolated_form, compiled=_interpolated_form, samples=_SAMPLES)
def interpolated(table: Table, x: float) -> float:
    """The value on a straight line between the keys on either side of x. An error outside them."""
    low, high = _key_below(table, x), _key_above(table, x)
    first: float = table(low)
    last: float = table(high)
    return first + (last - first) * ((x - low) / max(high - low, 1))
