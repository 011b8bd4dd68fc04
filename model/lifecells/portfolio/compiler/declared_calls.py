"""Calls of the functions that `lifecells.functions` declares, from their compiled forms."""

from abc import ABC, abstractmethod
from typing import Any

from lifecells.functions.declaration import Function, Table, kind_given, kinds_taken
from lifecells.functions.look_ups import NEEDS_WHOLE_KEYS
from lifecells.portfolio.compiler.arithmetic import refusal, required
from lifecells.portfolio.compiler.numba_source import numba_source
from lifecells.portfolio.compiler.sequences import Sequences, give
from lifecells.portfolio.compiler.shapes import (
    Either,
    Value,
    for_each_case,
    is_never,
    single,
)
from lifecells.portfolio.compiler.terms import ONE, ZERO, Kind, Term, constant, term
from lifecells.translation.reading import Untranslatable


class Caller(Sequences, ABC):
    """What a call needs of the scope that makes it."""

    @abstractmethod
    def call(self, function: Value, arguments: list[Value], named: dict[str, Value]) -> Value: ...

    @abstractmethod
    def keys_of(self, table: Value) -> Value: ...


class DeclaredCall:
    """The `CodeBuilder` that a form is given."""

    def __init__(self, function: Function, scope: Caller) -> None:
        self.function = function
        self.on = scope

    def value(self, arguments: list[Value], named: dict[str, Value]) -> Value:
        try:
            given = self.function.bound(arguments, named)
        except TypeError:
            raise Untranslatable(f"'{self.function.name}' with the wrong arguments") from None
        values: list[Value] = [each for _, each in given]
        for at, (kind, each) in enumerate(given):
            if is_never(each):
                return values[at]
            if kind is Table and isinstance(each, Either):
                return self._for_each_table(values, at)
        form = self.function.compiled
        found: Value = form(self, *values) if form else self.numba(*values)
        return found

    def _for_each_table(self, values: list[Value], at: int) -> Value:
        return for_each_case(
            values[at], lambda table: self.value([*values[:at], table, *values[at + 1 :]], {})
        )

    def numba(self, *arguments: Any) -> Term:
        on, function = self.on, self.function.numba
        assert function is not None
        kinds = kinds_taken(function)
        operands = [
            on.stream(each, lambda item: give(on.real(single(item))))
            if kind is list
            else (on.whole if kind is int else on.real)(_term(each))
            for kind, each in zip(kinds, arguments, strict=False)
        ]
        source = numba_source(self.function.name, function)
        call = source.entry, tuple(f"{each} (in {on.where})." for each in source.refusals)
        result = Kind.WHOLE if kind_given(function) is int else Kind.REAL
        if kinds[0] is list:
            cause = f"a sequence in {on.where} is too long."
            return term("fold", result, *operands, detail=(call, cause))
        return term("numba", result, *operands, detail=call)

    def inline(self, template: str, x: Any, refusal: str = "") -> Term:
        detail = template, refusal.format(cell=self.on.where)
        return term(
            "finite" if refusal else "inline", Kind.REAL, self.on.real(_term(x)), detail=detail
        )

    def truncated(self, x: Any) -> Term:
        return self.on.truncated(_term(x))

    def binary(self, symbol: str, left: Any, right: Any) -> Term:
        return self.on.binary(symbol, _term(left), _term(right))

    def larger(self, left: Any, right: Any) -> Term:
        return self.on.extreme("max", _term(left), _term(right))

    def keys(self, table: Value) -> Any:
        return self.on.keys_of(table)

    def look_up(self, table: Value, key: Term) -> Term:
        return key if is_never(key) else single(self.on.call(table, [key], {}))

    def key_below(self, table: Any, x: Any) -> Term:
        return self._key(table, self._last_row(table, x))

    def keys_around(self, table: Any, x: Any) -> tuple[Term, Term]:
        row = self._last_row(table, x)
        low = self._key(table, row)
        return low, self._key(table, self.binary("+", row, self.on.compare("<", low, _term(x))))

    def _last_row(self, table: Any, x: Any) -> Term:
        """Of those whose keys are not above x; or -1."""
        detail = self.keys(table).table, ""
        return self.binary(
            "-", term("rank", Kind.WHOLE, self.on.real(_term(x)), detail=detail), ONE
        )

    def _key(self, table: Any, row: Term) -> Term:
        on, keys = self.on, self.keys(table)
        if keys.kinds != (Kind.WHOLE,):
            return refusal(f"{NEEDS_WHOLE_KEYS}, unlike {table.name} (in {on.where}).")
        outside = f"{on.where} looks outside the table {table.name}, "
        row = required(on.compare(">=", row, ZERO), row, outside + "below its first key.")
        is_inside = on.compare("<", row, single(on.length(keys)))
        return single(on.key_at(keys, required(is_inside, row, outside + "above its last key.")))


def _term(value: Any) -> Term:
    return constant(value) if isinstance(value, int | float) else single(value)
