"""From a plan's formulas to routines: one for each cell and each kind of its arguments.

Spaces, ranges and tuples are resolved here, so that only single values are left to calculate.
"""

import builtins
import functools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lifecells.errors import LifecellsError
from lifecells.loading import modules
from lifecells.loading.nodes import Place
from lifecells.portfolio.compiler.arithmetic import negation, refusal
from lifecells.portfolio.compiler.shapes import (
    CellValue,
    Generated,
    InputValue,
    Listed,
    Named,
    SpaceValue,
    Value,
    either,
    for_each_case,
    is_never,
    single,
)
from lifecells.portfolio.compiler.terms import (
    FALSE,
    NOTHING,
    TRUE,
    ZERO,
    Kind,
    Term,
    after,
    choice,
    constant,
    converted,
    join,
    series,
    term,
    variable,
)
from lifecells.portfolio.compiler.vocabulary import Vocabulary, give, kind_of
from lifecells.portfolio.plan import Column, Line, Plan
from lifecells.translation import expressions as syntax
from lifecells.translation.reading import Untranslatable, read_formula

MOST_ROUNDS = 50
_FROM_MATH = ("exp", "log", "sqrt", "floor", "ceil")
Names = dict[str, Value]


class NotCompiled(LifecellsError):
    """The model is sound, as far as we know, but has to run on modelx."""


class Key(NamedTuple):
    space: str
    cell: str
    pattern: tuple[Term | Kind, ...] = ()  # For each argument, its fixed value or else its kind.
    part: int = 0  # Of the tuple that the cell gives.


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


def specialise(plan: Plan, columns: Iterable[Column]) -> dict[Key, Routine]:
    """A recursive cell's kind is first taken as none, and widened until it holds."""
    given = {
        each.name: term("input", kind_of(each.declared), detail=slot_name(each))
        for each in columns
        if each.is_parameter
    }
    names = plan.cells.spaces[plan.place.name].parameters
    fixed = tuple(map(_literal, plan.place.args))
    home = SpaceValue(plan.place.name, fixed or tuple(given[name] for name in names))
    assumed: dict[Key, Kind | tuple[Kind, ...]] = {}
    for _ in range(MOST_ROUNDS):
        attempt = _Specialiser(plan, home, assumed)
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
    home: SpaceValue
    assumed: dict[Key, Kind | tuple[Kind, ...]]
    routines: dict[Key, Routine] = field(default_factory=dict)
    begun: set[Key] = field(default_factory=set)
    guessed: set[Key] = field(default_factory=set)
    expanded: set[Key] = field(default_factory=set)  # Cells that give a space or a sequence.
    expanding: list[tuple[str, str]] = field(default_factory=list)
    is_settled: bool = True

    def add_root(self) -> None:
        """It lists the policy's values and then, for each year, the year and its account."""
        plan, scope = self.plan, _Scope(self, self.home, "[portfolio]")

        def cell(name: str, *arguments: Value, place: Place | None = None) -> Value:
            space = SpaceValue(place.name, tuple(map(_literal, place.args))) if place else self.home
            return scope.call(scope.member(space, name), list(arguments), {})

        def figures(lines: Iterable[Line], *arguments: Value) -> list[Term]:
            found = (single(cell(line.cell, *arguments, place=line.place)) for line in lines)
            return [give(converted(each, Kind.MIXED)) for each in found]

        def year(t: Value) -> Term:
            origin = single(cell(plan.origin)) if plan.origin else ZERO
            label = scope.whole(scope.binary("-", single(t), origin))
            return series(give(converted(label, Kind.MIXED)), *figures(plan.account, t))

        years = scope.stream(cell(plan.years), year) if plan.account else NOTHING
        stream = series(years, *figures(plan.values))
        cause = "the projection has too many years."
        body = term("fold", Kind.WHOLE, stream, ZERO, detail=("list", cause))
        self.routines[ROOT] = Routine(ROOT, (), body)

    def call(self, cell: CellValue, arguments: list[Value]) -> Value:
        values = [*cell.space.arguments, *arguments]
        if never := [each for each in values if is_never(each)]:
            return never[0]
        terms = [_held(each) for each in values if isinstance(each, Term)]
        if len(terms) < len(values):
            return self._expand(cell, arguments)
        count = len(cell.space.arguments)
        pattern = tuple(
            each if self._is_fixed(each, cell.space if position < count else None) else each.kind
            for position, each in enumerate(terms)
        )
        key = Key(cell.space.name, cell.name, pattern)
        if key not in self.begun:
            self._add(key, count)
        elif key not in self.routines:
            self.guessed.add(key)
        if key in self.expanded:
            return self._expand(cell, arguments)
        passed = [each for each, fixed in zip(terms, pattern, strict=True) if each is not fixed]

        def result(part: int, kind: Kind) -> Term:
            known = self.routines.get(key._replace(part=part))
            if known and known.body.operator in ("constant", "input"):
                return known.body
            return term("call", kind, *passed, detail=key._replace(part=part))

        kinds = self.assumed.get(key, Kind.NEVER)
        if isinstance(kinds, Kind):
            return result(0, kinds)
        return Listed(tuple(result(part, kind) for part, kind in enumerate(kinds)))

    def _is_fixed(self, value: Term, space: SpaceValue | None) -> bool:
        """Fixing a word drops the branches for other words; there are only so many to fix."""
        is_word = value.operator == "constant" and value.kind is Kind.TEXT
        return is_word or (space is not None and (value.operator == "input" or space == self.home))

    def _add(self, key: Key, count: int) -> None:
        self.begun.add(key)
        space = self.plan.cells.spaces[key.space]
        names = (*space.parameters, *space.cells[key.cell].parameters)
        values = [
            each if isinstance(each, Term) else variable(name, each)
            for name, each in zip(names, key.pattern, strict=True)
        ]
        waiting, self.expanding = self.expanding, []
        cell = CellValue(SpaceValue(key.space, tuple(values[:count])), key.cell)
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
        parameters = tuple(each for each in values if each.operator == "variable")
        for part, body in enumerate(bodies):
            part_key = key._replace(part=part)
            self.routines[part_key] = Routine(part_key, parameters, converted(body, kinds[part]))

    def _expand(self, cell: CellValue, arguments: list[Value]) -> Value:
        if (name := (cell.space.name, cell.name)) in self.expanding:
            raise self._refusal(cell, "a recursion over spaces or sequences")
        self.expanding.append(name)
        try:
            reading = read_formula(self.plan.cells.spaces[name[0]].cells[name[1]].source)
            names = dict(zip(reading.parameters, arguments, strict=True))
            return _Scope(self, cell.space, f"the cell '{cell.name}'").value(reading.body, names)
        except Untranslatable as reason:
            raise self._refusal(cell, str(reason)) from None
        finally:
            self.expanding.pop()

    def _refusal(self, cell: CellValue, reason: str) -> NotCompiled:
        info = self.plan.cells.spaces[cell.space.name].cells[cell.name]
        name = f"{cell.space.name}.{cell.name}"
        return NotCompiled(f"{name} ({info.file}, line {info.line}) uses {reason}")


class _Scope(Vocabulary):
    """The meaning of one formula's expressions, in one space."""

    def __init__(self, model: _Specialiser, space: SpaceValue, where: str) -> None:
        super().__init__(where, model.plan.cells.basis)
        self.model = model
        self.space = space
        self.definitions = model.plan.cells.definition.spaces

    def value(self, expression: syntax.Expression, names: Names) -> Value:
        def of(each: syntax.Expression) -> Value:
            return self.value(each, names)

        match expression:
            case syntax.Constant(value):
                return _literal(value)
            case syntax.Name(name):
                return names[name] if name in names else self._global(name)
            case syntax.Let(name, value, body):
                first = of(value)
                result = self.value(body, {**names, name: first})
                both_single = isinstance(first, Term) and isinstance(result, Term)
                return after(single(first), single(result)) if both_single else result
            case syntax.Choice(test, then, otherwise):
                return self._choose(of(test), lambda: of(then), lambda: of(otherwise))
            case syntax.Refusal(reason):
                return refusal(f"{reason.rstrip('.')} (in {self.where}).")
            case syntax.Unary(operator, operand):
                return self._unary(operator, of(operand))
            case syntax.Binary(operator, left, right):
                return self._binary(operator, of(left), of(right))
            case syntax.Comparison(operator, left, right):
                return self._comparison(operator, of(left), of(right))
            case syntax.Logical(operator, (head, *tail)):
                first = of(head)
                if not tail:
                    return first
                rest = functools.partial(of, syntax.Logical(operator, tuple(tail)))
                is_flag = isinstance(first, Term) and first.kind is Kind.FLAG
                if operator == "and":
                    return self._choose(first, rest, lambda: FALSE if is_flag else first)
                return self._choose(first, lambda: TRUE if is_flag else first, rest)
            case syntax.Call(function, arguments, keywords):
                given, named = list(map(of, arguments)), {key: of(each) for key, each in keywords}
                return for_each_case(of(function), lambda each: self.call(each, given, named))
            case syntax.Attribute(owner, name):
                return for_each_case(of(owner), lambda each: self.member(each, name))
            case syntax.Index(owner, syntax.Slice(start, stop, step)):
                bounds = [Listed(()) if _is_none(end) else of(end) for end in (start, stop, step)]
                return for_each_case(of(owner), lambda each: self.sliced(each, *bounds))
            case syntax.Index(owner, index):
                return for_each_case(of(owner), lambda each: self._index(each, of(index)))
            case syntax.Items(items):
                return Listed(tuple(map(of, items)))
            case syntax.Comprehension(element, loops):
                return Generated(lambda use: self._loops(element, loops, names, use))
        raise Untranslatable("a slice")

    def member(self, owner: Value, name: str) -> Value:
        if owner == Named("math") and hasattr(math, name):
            return _literal(getattr(math, name))
        if not isinstance(owner, SpaceValue):
            raise Untranslatable(f"the attribute '{name}'")
        space = self.definitions[owner.name]
        if len(owner.arguments) != len(space.parameters):
            raise Untranslatable(f"the space {owner.name} without its parameters")
        match space.members.get(name):
            case modules.Formula():
                return CellValue(owner, name)
            case modules.DeclaredInput():
                return InputValue(name)
            case modules.DeclaredParameter():
                return owner.arguments[space.parameters.index(name)]
            case modules.DeclaredSpace():
                return SpaceValue(name)
            case modules.Constant(value=value):
                return _literal(value)
        return refusal(f"{self.where} asks {owner.name} for '{name}', which is not there.")

    def call(self, function: Value, arguments: list[Value], named: Names) -> Value:
        match function:
            case Named(name):
                return self.apply(name, arguments, named)
            case InputValue(name):
                key_names = self.basis.declared[name].key_names
                return self.read_input(name, _bound(name, key_names, (), arguments, named))
            case SpaceValue(name, ()):
                parameters = self.definitions[name].parameters
                return SpaceValue(name, tuple(_bound(name, parameters, (), arguments, named)))
            case CellValue(space, name):
                info = self.model.plan.cells.spaces[space.name].cells[name]
                is_plain = len(arguments) == len(info.parameters)
                defaults = () if is_plain else read_formula(info.source).defaults
                bound = _bound(name, info.parameters, defaults, arguments, named)
                return self.model.call(function, bound)
        raise Untranslatable("a call of something that is not a cell")

    def _global(self, name: str) -> Value:
        if name in self.definitions[self.space.name].members:
            return self.member(self.space, name)
        if name in modules.FUNCTIONS or hasattr(builtins, name):
            return Named(name)
        return refusal(f"{self.where} uses '{name}' before it has a value.")

    def _choose(
        self, value: Value, then: Callable[[], Value], otherwise: Callable[[], Value]
    ) -> Value:
        test = self.test(value)
        if test.operator == "constant":
            return then() if test.detail else otherwise()
        return either(test, then(), otherwise())

    def _unary(self, operator: str, value: Value) -> Value:
        if operator == "not":
            return negation(self.test(value))
        return self.negative(single(value)) if operator == "-" else self.number(single(value))

    def _binary(self, operator: str, left: Value, right: Value) -> Value:
        if operator == "+" and not isinstance(left, Term) and not isinstance(right, Term):
            if isinstance(left, Listed) and isinstance(right, Listed):
                return Listed(left.items + right.items)
            return Generated(lambda use: series(self.stream(left, use), self.stream(right, use)))
        return self.binary(operator, single(left), single(right))

    def _comparison(self, operator: str, left: Value, right: Value) -> Value:
        if operator in ("is", "is not"):
            raise Untranslatable(f"the test '{operator}'")
        if operator in ("in", "not in"):
            found = single(for_each_case(right, lambda each: self.contains(each, left)))
        elif operator in ("==", "!="):
            found = self.equal(left, right)
        else:
            return self.compare(operator, single(left), single(right))
        return found if operator in ("in", "==") else negation(self.truth(found))

    def _index(self, owner: Value, index: Value) -> Value:
        if isinstance(owner, SpaceValue | CellValue | InputValue):
            return self.call(owner, list(index.items) if isinstance(index, Listed) else [index], {})
        return self.item(owner, single(index))

    def _loops(
        self,
        element: syntax.Expression,
        loops: tuple[syntax.Loop, ...],
        names: Names,
        use: Callable[[Value], Term],
    ) -> Term:
        if not loops:
            return use(self.value(element, names))
        loop = loops[0]

        def turn(item: Value) -> Term:
            items = [item]
            if len(loop.names) > 1:
                items = [self.item(item, constant(at)) for at in range(len(loop.names))]
            inner = {**names, **dict(zip(loop.names, items, strict=True))}
            stream = self._loops(element, loops[1:], inner, use)
            for condition in reversed(loop.conditions):
                stream = choice(self.test(self.value(condition, inner)), stream, NOTHING)
            return stream

        return self.stream(self.value(loop.over, names), turn)


def _held(value: Term) -> Term:
    """Routines take and give a flag as 1 or 0."""
    return converted(value, Kind.WHOLE) if value.kind is Kind.FLAG else value


def _is_none(expression: syntax.Expression) -> bool:
    return isinstance(expression, syntax.Constant) and expression.value is None


def _literal(value: object) -> Value:
    if isinstance(value, bool | int | float | str):
        return constant(value)
    if isinstance(value, tuple | list):
        return Listed(tuple(map(_literal, value)))
    if value is math or any(value is getattr(math, name) for name in _FROM_MATH):
        return Named(getattr(value, "__name__", ""))
    raise Untranslatable(f"'{getattr(value, '__name__', str(value)[:40])}'")


def _bound(
    name: str, parameters: tuple[str, ...], defaults: Any, given: list[Value], named: Names
) -> list[Value]:
    rest = parameters[len(given) :]
    optional = dict(zip(reversed(parameters), map(_literal, reversed(defaults)), strict=False))
    known = optional | named
    if len(given) > len(parameters) or not set(named) <= set(rest) <= set(known):
        raise Untranslatable(f"'{name}' with the wrong arguments")
    return [*given, *(known[each] for each in rest)]
