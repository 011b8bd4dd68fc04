"""Tests and cuts that Python settles by the last digits, where a spreadsheet sees a tie."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from lifecells.errors import notices
from lifecells.excel.live.grid import Slot
from lifecells.excel.live.terms import (
    Fault,
    Term,
    apply,
    arithmetic,
    comparison,
    either,
    number,
    value_of,
)

NEAR = 5e-15  # Excel compares 15 digits, and LibreOffice 48 bits.
FINEST_EXACT = 1024  # Multiples of one over this add up with no rounding.


class Watch(NamedTuple):
    is_tied: Term  # 1 once an edit brings a rounded sum to its threshold.
    reads: list[Slot]


class NearTies:
    def __init__(self) -> None:
        self.as_built: dict[Slot, tuple[float, float]] = {}  # The two values.
        self.watches: dict[Slot, list[Watch]] = {}

    def note_test(self, slot: Slot, left: Any, right: Any) -> None:
        a, b = value_of(left), value_of(right)
        if not (isinstance(a, int | float) and isinstance(b, int | float)):
            return
        size = max(abs(a), abs(b)) if a and b else _cancelled(left if a else right)
        if 0 < abs(a - b) <= NEAR * size < math.inf:
            self.as_built.setdefault(slot, (a, b))
        is_sign = any(not isinstance(each, Term) and each == 0 for each in (left, right))
        if not is_sign and (items := _summed(left) + _summed(right)):
            self._watch(slot, comparison("==", left, right), items, [left, right])

    def note_cut(self, slot: Slot, item: Any, unit: Any, cut: Callable[[Any, Any], Any]) -> None:
        """`cut` gives how many whole units the item holds."""
        a, b = value_of(item), value_of(unit)
        if isinstance(a, int | float) and isinstance(b, int | float) and b and math.isfinite(a / b):
            whole = round(a / b)
            if cut(a, b) != whole and math.isclose(a / b, whole, rel_tol=NEAR):
                self.as_built.setdefault(slot, (a, whole * b))
        if items := _summed(item):
            self._watch(slot, _is_whole(arithmetic("/", item, unit)), items, [unit])

    def forget(self, slot: Slot) -> None:
        self.as_built.pop(slot, None)
        self.watches.pop(slot, None)

    def give_notice(self, needed: set[Slot]) -> None:
        if slots := [slot for slot in self.as_built if slot in needed]:
            one, other = self.as_built[slots[0]]
            more = f" (and {len(slots) - 1:,} more)" if slots[1:] else ""
            notices.warning(
                f"{slots[0].node}{more} may come out differently in a spreadsheet, which works to "
                f"15 digits: it turns on {one!r} against {other!r}. Round before the test."
            )

    def _watch(self, slot: Slot, is_tie: Term, items: list[Any], sides: list[Any]) -> None:
        """The spreadsheet cannot tell which way such a sum falls, so its checks must fail."""
        live = [each for each in (*items, *sides) if isinstance(each, Term)]
        if any(type(each.value) is Fault for each in live):
            return
        moved = _count([comparison("!=", each, each.value) for each in live])
        exact = _count([_is_whole(arithmetic("*", each, FINEST_EXACT)) for each in items])
        doubt = arithmetic("*", comparison(">", moved, 0), comparison("<", exact, len(items)))
        is_tied = Term("IFERROR", (either(is_tie, doubt, 0), 0), 0, 0)
        self.watches.setdefault(slot, []).append(Watch(is_tied, list(slot.reads)))


def _count(tests: list[Term]) -> Term:
    return apply("SUM", lambda *values: sum(values), [number(each) for each in tests])


def _is_whole(item: Term) -> Term:
    return comparison("==", item, apply("ROUND", round, (item, 0)))


def _formula(item: Any) -> Any:
    while isinstance(item, Slot):
        item = item.formula
    return item


def _summed(item: Any) -> list[Any]:
    """The terms of the sum that the item is, with any start; else none."""
    item = _formula(item)
    if not isinstance(item, Term):
        return []
    if item.operation == "+" and getattr(item.parts[1], "operation", "") == "SUM":
        return [item.parts[0], *item.parts[1].parts]
    return list(item.parts) if item.operation == "SUM" else []


def _cancelled(item: Any) -> float:
    """The largest term of a sum or a difference. A spreadsheet makes nil of what little is left."""
    item = _formula(item)
    if not isinstance(item, Term) or item.operation not in ("+", "-", "SUM"):
        return 0.0
    sizes = (value_of(each) for each in item.parts)
    return max((abs(each) for each in sizes if isinstance(each, int | float)), default=0.0)
