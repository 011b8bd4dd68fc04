"""From a plan's formulas to routines: one for each cell and each kind of its arguments.

Spaces, ranges and tuples are resolved here, so that only single values are left to calculate.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lifecells.errors import LifecellsError
from lifecells.loading.nodes import Node, Place
from lifecells.portfolio.compiler.scope import Scope, literal
from lifecells.portfolio.compiler.sequences import give, kind_of
from lifecells.portfolio.compiler.shapes import (
    CellValue,
    Either,
    InputValue,
    Listed,
    SpaceValue,
    Value,
    for_each_case,
    is_never,
    single,
)
from lifecells.portfolio.compiler.terms import (
    NOTHING,
    ZERO,
    Kind,
    Term,
    converted,
    join,
    series,
    term,
    variable,
)
from lifecells.portfolio.plan import Column, Line, Plan
from lifecells.reruns.changes import Changes
from lifecells.translation.names import CellName, Names
from lifecells.translation.reading import Untranslatable, read_formula

MOST_ROUNDS = 50


class NotCompiled(LifecellsError):
    """The model is sound, as far as we know, but has to run on modelx."""


class Key(NamedTuple):
    space: str
    cell: str
    pattern: tuple[Term | InputValue | Kind, ...] = ()  # Each argument if fixed, else its kind.
    part: int = 0  # Of the tuple that the cell gives.
    changes: Changes = ()  # Of a rerun, with no operands: they follow the space's parameters.


ROOT = Key("", "policy")


@dataclass
class Routine:
    key: Key
    parameters: tuple[Term, ...]
    body: Term
    columns: frozenset[str] = frozenset()  # Those of the policy file that it depends on.
    is_recursive: bool = False
    # For a loop: the argument that steps, +1 or -1, and whether the step before is needed.
    loop: tuple[Term, int, Term] | None = None


def slot_name(column: Column) -> str:
    return f"[{column.name}]" if column.is_parameter else column.name


def specialise(plan: Plan, columns: Sequence[Column]) -> dict[Key, Routine]:
    """A recursive cell's kind is first taken as none, and widened until it holds."""
    given = {
        each.name: term("input", kind_of(each.declared), detail=slot_name(each))
        for each in columns
        if each.is_parameter
    }
    names = plan.cells.spaces[plan.place.name].parameters
    fixed = tuple(map(literal, plan.place.args))
    home = Place(plan.place.name, fixed or tuple(given[name] for name in names))
    assumed: dict[Key, Kind | tuple[Kind, ...]] = {}
    for _ in range(MOST_ROUNDS):
        attempt = _Specialiser(
            plan, Names(plan.cells), home, {each.name for each in columns}, assumed
        )
        try:
            attempt.add_root()
        except Untranslatable as reason:
            raise NotCompiled(f"the cells that [portfolio] names use {reason}") from None
        if attempt.is_settled:
            return attempt.routines
    raise NotCompiled("a recursive cell gives values of ever-changing shape")


@dataclass
class _Specialiser:
    plan: Plan
    names: Names
    home: Place
    columns: set[str]
    assumed: dict[Key, Kind | tuple[Kind, ...]]
    routines: dict[Key, Routine] = field(default_factory=dict)
    begun: set[Key] = field(default_factory=set)
    guessed: set[Key] = field(default_factory=set)
    expanded: set[Key] = field(default_factory=set)  # Cells that give a space or a sequence.
    expanding: list[tuple[str, str, int]] = field(default_factory=list)
    is_settled: bool = True
    loops: int = 0

    def has_value(self, name: str) -> bool:
        return name in self.columns or name in self.plan.cells.basis.entries

    def add_root(self) -> None:
        """It lists the policy's values and then, for each year, the year and its account."""
        plan, scope = self.plan, Scope(self, self.home, "[portfolio]")

        def cell(name: str, *arguments: Value, place: Place | None = None) -> Value:
            home = Place(place.name, tuple(map(literal, place.args))) if place else self.home
            found = scope.member(SpaceValue(home), name)
            return found if is_never(found) else scope.call(found, list(arguments), {})

        def figures(lines: Iterable[Line], *arguments: Value) -> list[Term]:
            found = (single(cell(line.cell, *arguments, place=line.place)) for line in lines)
            return [give(converted(each, Kind.MIXED)) for each in found]

        def year(t: Value) -> Term:
            origin = single(cell(plan.origin)) if plan.origin else ZERO
            label = scope.whole(scope.binary("-", single(t), origin))
            return series(give(converted(label, Kind.MIXED)), *figures(plan.account, t))

        years = scope.stream(cell(plan.years), year) if plan.account else NOTHING
        if plan.listed:
            values = [
                scope.stream(cell(plan.listed), lambda e: give(converted(single(e), Kind.MIXED)))
            ]
        stream = series(years, *(values if plan.listed else figures(plan.values)))
        cause = "the projection has too many years."
        body = term("fold", Kind.WHOLE, stream, detail=("list", cause))
        self.routines[ROOT] = Routine(ROOT, (), body)

    def call(self, cell: CellValue, arguments: list[Value]) -> Value:
        own = _arguments_of(cell.place)
        values = [*own, *arguments]
        if never := [each for each in values if is_never(each)]:
            return never[0]
        for at, each in enumerate(values):
            if isinstance(each, Either) and _is_table(each):
                return self._for_each_table(cell, values, at)
        held = (_held(each) if isinstance(each, Term) else each for each in values)
        terms = [each for each in held if isinstance(each, Term | InputValue)]
        if len(terms) < len(values):
            return self._expand(cell, arguments)
        count, is_home = len(own), cell.place == self.home
        pattern = tuple(
            each
            if isinstance(each, InputValue) or _is_fixed(each, at < count, is_home)
            else each.kind
            for at, each in enumerate(terms)
        )
        key = Key(cell.place.name, cell.name, pattern, 0, _with(cell.place, [None] * count).changes)
        if key not in self.begun:
            self._add(key, count)
        elif key not in self.routines:
            self.guessed.add(key)
        if key in self.expanded:
            return self._expand(cell, arguments)
        pairs = zip(terms, pattern, strict=True)
        passed = [each for each, fixed in pairs if isinstance(each, Term) and each is not fixed]

        def result(part: int, kind: Kind) -> Term:
            known = self.routines.get(key._replace(part=part))
            if known and known.body.operator in ("constant", "input"):
                return known.body
            return term("call", kind, *passed, detail=key._replace(part=part))

        kinds = self.assumed.get(key, Kind.NEVER)
        if isinstance(kinds, Kind):
            return result(0, kinds)
        return Listed(tuple(result(part, kind) for part, kind in enumerate(kinds)))

    def _for_each_table(self, cell: CellValue, values: list[Value], at: int) -> Value:
        """A routine knows its tables, so a choice of table becomes a choice of routine."""

        def call(table: Value) -> Value:
            chosen, count = [*values[:at], table, *values[at + 1 :]], len(_arguments_of(cell.place))
            return self.call(replace(cell, place=_with(cell.place, chosen[:count])), chosen[count:])

        return for_each_case(values[at], call)

    def _add(self, key: Key, count: int) -> None:
        self.begun.add(key)
        operands = len(_arguments_of(Place("", changes=key.changes)))
        place = Place(key.space, (None,) * (count - operands), None, key.changes)
        spaces = self.plan.cells.spaces
        names = (
            *(spaces[key.space].parameters if key.space in spaces else ()),
            *["given"] * operands,
            *self.names.parameters(CellName(place, key.cell)),
        )
        values = [
            variable(name, each) if isinstance(each, Kind) else each
            for name, each in zip(names, key.pattern, strict=True)
        ]
        waiting, self.expanding = self.expanding, []
        cell = CellValue(_with(place, values[:count]), key.cell)
        found = self._expand(cell, list(values[count:]))
        self.expanding = waiting
        items = found.items if isinstance(found, Listed) else (found,)
        bodies = [each for each in items if isinstance(each, Term)]
        if not bodies or len(bodies) < len(items):
            if key in self.guessed:
                raise self._refusal(cell, "a recursion that gives a space, a range or a list")
            self.expanded.add(key)
            return
        before = self.assumed.get(key, Kind.NEVER)
        earlier = before if isinstance(before, tuple) else (before,) * len(bodies)
        if len(earlier) != len(bodies):
            raise self._refusal(cell, "a recursion that gives tuples of different lengths")
        kinds = tuple(
            join(_held(body).kind, was) for body, was in zip(bodies, earlier, strict=True)
        )
        self.assumed[key] = kinds if isinstance(found, Listed) else kinds[0]
        self.is_settled &= key not in self.guessed or self.assumed[key] == before
        parameters = tuple(
            each for each in values if isinstance(each, Term) and each.operator == "variable"
        )
        for part, body in enumerate(bodies):
            part_key = key._replace(part=part)
            self.routines[part_key] = Routine(part_key, parameters, converted(body, kinds[part]))

    def _expand(self, cell: CellValue, arguments: list[Value]) -> Value:
        if (name := (cell.place.name, cell.name, len(cell.place.changes))) in self.expanding:
            raise self._refusal(cell, "a recursion over spaces or sequences")
        outer, self.expanding = self.expanding, [*self.expanding, name]
        try:
            reading = read_formula(self.names.formula(CellName(cell.place, cell.name)) or "")
            names = dict(zip(reading.parameters, arguments, strict=True))
            return Scope(self, cell.place, f"the cell '{cell.name}'").value(reading.body, names)
        except Untranslatable as reason:
            raise self._refusal(cell, str(reason)) from None
        finally:
            self.expanding = outer

    def _refusal(self, cell: CellValue, reason: str) -> NotCompiled:
        info = self.plan.cells.info(Node(Place(cell.place.name), cell.name))
        where = f" ({info.file}, line {info.line})" if info else ""
        return NotCompiled(f"{cell.place.name}.{cell.name}{where} uses {reason}")


def _arguments_of(place: Place) -> list[Value]:
    """Its parameters, and then the values that its changes give."""
    operands = (step[3] for _, steps in place.changes for step in steps if not step[4])
    return [*place.args, *operands]


def _with(place: Place, arguments: Sequence[Value | None]) -> Place:
    operands = iter(arguments[len(place.args) :])
    changes = tuple(
        (label, tuple((*each[:3], 0 if each[4] else next(operands), each[4]) for each in steps))
        for label, steps in place.changes
    )
    return Place(place.name, tuple(arguments[: len(place.args)]), None, changes)


def _is_fixed(value: Term, is_of_space: bool, is_home: bool) -> bool:
    """Fixing a word drops the branches for other words; there are only so many to fix."""
    is_word = value.operator == "constant" and value.kind is Kind.TEXT
    return is_word or (is_of_space and (value.operator == "input" or is_home))


def _is_table(value: Value) -> bool:
    if isinstance(value, Either):
        return _is_table(value.then) or _is_table(value.otherwise)
    return isinstance(value, InputValue)


def _held(value: Term) -> Term:
    """Routines take and give a flag as 1 or 0."""
    return converted(value, Kind.WHOLE) if value.kind is Kind.FLAG else value
