"""Calls of the functions that `lifecells.functions` declares, from their Excel forms."""

import bisect
import math
from collections.abc import Callable
from typing import Any

from lifecells.excel.live import terms
from lifecells.excel.live.grid import Array, Call, ChangedColumn, InputColumn, Slot
from lifecells.excel.live.irr_search import IrrSearch
from lifecells.excel.live.operations import Operations
from lifecells.excel.live.terms import Fails, Term, apply, number
from lifecells.functions.declaration import Function, kind_given
from lifecells.functions.look_ups import NEEDS_WHOLE_KEYS


class DeclaredCalls:
    """The `SheetBuilder` that the forms are given."""

    def __init__(self, operations: Operations) -> None:
        self.on = operations
        self.searches: dict[Slot, list[IrrSearch]] = {}

    def call(self, function: Function, /, *arguments: Any, **named: Any) -> Any:
        given = function.bound(arguments, named)
        values = [each for _, each in given]
        if given and given[0][0] is float and isinstance(values[0], Array):
            return Array([self.call(function, each, *values[1:]) for each in values[0]])
        if not isinstance(function.excel, str):
            return function.excel(self, *values)
        convert = terms.present if kind_given(function.python) is int else number
        parts, tests = [], []
        for kind, each in given:
            part = self._range(each, convert) if kind is list else convert(each)
            if kind is int and not _is_surely_whole(part):
                part = terms.reused(part)
                tests.append(terms.comparison("==", part, apply("INT", math.floor, (part,))))
            parts.append(part)
        fields = {name: f"{{{at}}}" for at, name in enumerate(function.signature.parameters)}
        found = terms.written(function.excel.format_map(fields), function.python, parts)
        for test in tests:
            found = terms.either(test, found, terms.failure("a whole number is needed"))
        return found

    def _range(self, sequence: Any, convert: Callable[[Any], Any]) -> Term:
        if items := [convert(each) for each in self.on.items(sequence)]:
            return apply("list", lambda *values: values, items)
        raise Fails("a function is given no values")

    def formula(self, template: str, value: Callable[..., Any], *parts: Any) -> Term:
        return terms.written(template, value, [number(each) for each in parts])

    def present(self, x: Any) -> Any:
        return terms.present(x)

    def cut(self, template: str, value: Callable[[Any], int], x: Any) -> Term:
        self.on.near_ties.note_cut(self.on.current, x, 1, lambda each, _: value(each))
        return self.formula(template, value, terms.present(x))

    def binary(self, symbol: str, left: Any, right: Any) -> Any:
        return self.on.binary(symbol, left, right)

    def larger(self, left: Any, right: Any) -> Any:
        is_known = not isinstance(left, Term) and not isinstance(right, Term)
        return max(left, right) if is_known else apply("MAX", max, (left, right))

    def irr_search(self, flows: Any) -> IrrSearch:
        """Several cells that ask about the same flows share one search."""
        items = [number(each) for each in self.on.items(flows)] or [0]
        earlier = (each for searches in self.searches.values() for each in searches)
        search = next((each for each in earlier if each.is_of(items)), None)
        search = search or IrrSearch(str(self.on.current.node), items)
        self.searches.setdefault(self.on.current, []).append(search)
        return search

    def keys(self, table: Any) -> tuple[Any, ...]:
        if isinstance(table, ChangedColumn | Call) and table.keys is not None:
            return table.keys
        if not isinstance(table, InputColumn):
            raise Fails("keys are asked of a cell that is not an input table")
        table.is_read = True
        return table.keys

    def look_up(self, table: Any, key: Any) -> Term:
        return self.on.look_up(table, [key])

    def key_below(self, table: Any, x: Any) -> Term:
        self.on.near_ties.note_cut(self.on.current, x, 1, lambda each, _: math.floor(each))
        return self._nearest_key("key below", table, x)

    def keys_around(self, table: Any, x: Any) -> tuple[Any, Any]:
        x = terms.reused(number(x))
        settle = terms.shared if self.on.is_live(x) else self.on.known
        low, high = (self._nearest_key(name, table, x) for name in ("key below", "key above"))
        return settle(low), settle(high)

    def _nearest_key(self, name: str, table: Any, x: Any) -> Term:
        keys = self.keys(table)
        if set(map(type, keys)) != {int}:
            raise Fails(NEEDS_WHOLE_KEYS)

        def key(value: float) -> Any:
            if name == "key below":
                return keys[bisect.bisect(keys, value) - 1] if value >= keys[0] else terms.BAD_VALUE
            return keys[bisect.bisect_left(keys, value)] if value <= keys[-1] else terms.BAD_VALUE

        found = apply(name, key, (number(x),))
        if not isinstance(table, InputColumn):  # A rerun's keys are on no sheet of inputs.
            listed = apply("list", lambda *values: values, keys)
            row = "MATCH({0},{1},1)" + "+(INDEX({1},MATCH({0},{1},1))<{0})" * (name == "key above")
            template = f'IFERROR(INDEX({{1}},{row}),VALUE("Error: outside the table"))'
            found = apply(template, lambda value, _: key(value), (terms.reused(number(x)), listed))
            return Term(template, found.parts, found.value, found.inputs & ~terms.MAYBE_NAN)
        return Term(name, (table, *found.parts), found.value, found.inputs & ~terms.MAYBE_NAN)


def _is_surely_whole(item: Any) -> bool:
    """A row's label, or an input that the checks keep whole. Anything else could be edited."""
    while isinstance(item, Slot) and item.operation == "cell":
        item = item.formula
    is_given = not isinstance(item, Term) or item.operation in ("key", "input", "entry")
    return is_given and type(terms.value_of(item)) is int
