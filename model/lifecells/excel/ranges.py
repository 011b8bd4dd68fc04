"""Finding the ranges in a list of terms, so that a sum is `SUM` or `SUMPRODUCT` over them."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

from lifecells.excel.live.grid import Column, InputColumn, Slot
from lifecells.excel.live.terms import COMPARISONS, Term, may_be_nan
from lifecells.excel.placement import Placement

_ITEM_BY_ITEM = {"+", "-", "*", "/", "**", "negative", *COMPARISONS}


class _NoPattern(Exception):
    pass


def whole(first: Slot, count: int) -> Term:
    return Term("range", (first, count), None, 0)


def cell_of(item: Any) -> Slot | None:
    """The one cell that the item reads, if that is all it does."""
    while isinstance(item, Term) and item.operation in ("entry", "same"):
        item = item.parts[0]
    return item if isinstance(item, Slot) else None


def run_of(items: Sequence[Any]) -> Term | None:
    """The range that these items are, from top to bottom."""
    first = cell_of(items[0])
    if first is None:
        return None
    page, row, column = first.at
    for step, item in enumerate(items):
        slot = cell_of(item)
        if slot is None or slot.at != (page, row + step, column):
            return None
    return whole(first, len(items))


def with_runs(items: Sequence[Any]) -> list[Any]:
    """The same items, with each run of neighbouring cells as one range."""

    def place(numbered: tuple[int, Any]) -> Any:
        slot = cell_of(numbered[1])
        if slot is None or not slot.args:
            return numbered[0]
        return slot.at[0], slot.at[1] - numbered[0], slot.at[2]

    runs = ([item for _, item in run] for _, run in itertools.groupby(enumerate(items), place))
    return [run[0] if len(run) == 1 else run_of(run) for run in runs]


class Patterns:
    def __init__(self, placement: Placement, needs_guard: Callable[[Term], bool]) -> None:
        self.placement = placement
        self.needs_guard = needs_guard  # Whether a power may be 0^0.
        self._mirrors: dict[Column, dict[Slot, Slot]] = {}

    def over_ranges(self, items: Sequence[Any]) -> Term | None:
        """One term that gives all the items at once, if they differ only in their rows."""
        for ordered, may_mirror in ((items, False), (items[::-1], False), (items, len(items) > 3)):
            ranges: list[Term] = []
            counters: list[tuple[Term, int]] = []
            mirrored: list[tuple[Term, Sequence[Any]]] = []
            try:
                found = self._merge(ordered, ranges, counters, mirrored if may_mirror else None)
                if not ranges:
                    continue
                for counter, start in counters:
                    _count_along(counter, start, ranges)
            except _NoPattern:
                continue
            for term, backwards in mirrored:
                term.parts = self._mirror(backwards[0]), len(backwards)
            return found  # type: ignore[no-any-return]
        return None

    def _merge(
        self,
        items: Sequence[Any],
        ranges: list[Term],
        counters: list[tuple[Term, int]],
        mirrored: list[tuple[Term, Sequence[Any]]] | None,
    ) -> Any:
        first = items[0]
        if not isinstance(first, Term):
            if all(not isinstance(item, Term) and item == first for item in items):
                return first
            if all(type(item) is int and item == first + at for at, item in enumerate(items)):
                counters.append((Term("+", (), None, 0), first))
                return counters[-1][0]
            if all(type(item) is int and item == first - at for at, item in enumerate(items)):
                counters.append((Term("+", (), None, 0), -first))
                return Term("negative", (counters[-1][0],), None, 0)
            raise _NoPattern
        slot = cell_of(first)
        if slot is not None:
            if all(cell_of(item) is slot for item in items):
                return first
            found = run_of(items)
            if found is not None:
                ranges.append(found)
                return found
            if mirrored is None or run_of(items[::-1]) is None or not slot.args:
                raise _NoPattern
            mirrored.append((whole(slot, 0), [cell_of(item) for item in items]))
            return mirrored[-1][0]
        if all(item is first for item in items):
            return first
        for item in items:
            if not isinstance(item, Term) or item.operation != first.operation:
                raise _NoPattern
        if first.operation == "key" and all(item.parts == first.parts for item in items):
            return first
        if first.operation not in _ITEM_BY_ITEM:
            raise _NoPattern
        columns = zip(*(item.parts for item in items), strict=True)
        parts = [self._merge(each, ranges, counters, mirrored) for each in columns]
        if first.operation == "**" and any(map(self.needs_guard, items)):
            if any(may_be_nan(item.parts[0]) for item in items):
                raise _NoPattern
            # SUMPRODUCT does not take IF item by item, so 0^0 is made 1^0.
            both_nil = Term("*", [Term("==", (each, 0), None, 0) for each in parts], None, 0)
            parts[0] = Term("+", (parts[0], both_nil), None, 0)
        return Term(first.operation, parts, None, 0)

    def _mirror(self, slot: Slot) -> Slot:
        """SUMPRODUCT runs all its ranges one way, so a sum over lags needs a column upside down."""
        column = slot.column
        if column not in self._mirrors:
            slots = sorted(column.slots.values(), key=lambda each: -each.at[1])
            numbers = [each for each in slots if each.result is each]
            title = f"{column.block.title}.{column.name}, last first"
            copies = self.placement.workings(title, column.name, numbers)
            self._mirrors[column] = dict(zip(numbers, copies, strict=True))
        return self._mirrors[column][slot]


def _count_along(counter: Term, start: int, ranges: list[Term]) -> None:
    """Numbers that go up by one are the labels of the rows of one of the ranges, plus something."""
    for found in ranges:
        first, count = found.parts
        column = first.column
        if isinstance(column, InputColumn) or not first.args:
            continue
        for position, label in enumerate(first.args):
            if type(label) is not int:
                continue
            before, after = first.args[:position], first.args[position + 1 :]
            slots = [column.slots.get((*before, label + at, *after)) for at in range(count)]
            if run_of(slots) is not None:
                labels = Term("labels", (first, count, position), None, 0)
                counter.operation = "same" if start == label else "+" if start > label else "-"
                counter.parts = (labels,) if start == label else (labels, abs(start - label))
                return
    raise _NoPattern
