"""The meaning of a formula's expressions, in one space."""

import builtins
import functools
import math
from collections.abc import Callable
from typing import Any, Protocol

from lifecells.functions import DECLARED
from lifecells.loading import modules
from lifecells.loading.nodes import TableName
from lifecells.loading.project_cells import ProjectCells
from lifecells.portfolio.compiler.arithmetic import negation, refusal
from lifecells.portfolio.compiler.declared_calls import DeclaredCall
from lifecells.portfolio.compiler.sequences import Sequences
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
    single,
)
from lifecells.portfolio.compiler.terms import (
    FALSE,
    NOTHING,
    TRUE,
    Kind,
    Term,
    after,
    choice,
    constant,
    series,
)
from lifecells.translation import expressions as syntax
from lifecells.translation.reading import Untranslatable, read_formula

MOST_LOOPS = 60
Names = dict[str, Value]


class Model(Protocol):
    loops: int  # Those being followed, one inside another.

    @property
    def cells(self) -> ProjectCells: ...

    def call(self, cell: CellValue, arguments: list[Value]) -> Value: ...


class Scope(Sequences):
    def __init__(self, model: Model, space: SpaceValue, where: str) -> None:
        super().__init__(where, model.cells.basis)
        self.model = model
        self.space = space
        self.definitions = model.cells.definition.spaces

    def value(self, expression: syntax.Expression, names: Names) -> Value:
        def of(each: syntax.Expression) -> Value:
            return self.value(each, names)

        match expression:
            case syntax.Constant(value):
                return literal(value)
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
            return literal(getattr(math, name))
        if not isinstance(owner, SpaceValue):
            raise Untranslatable(f"the attribute '{name}'")
        space = self.definitions[owner.name]
        if len(owner.arguments) != len(space.parameters):
            raise Untranslatable(f"the space {owner.name} without its parameters")
        match space.members.get(name):
            case modules.Formula(name) | modules.Requirement(name):
                return CellValue(owner, name)
            case modules.DeclaredInput(name):
                return InputValue(name)
            case modules.DeclaredParameter():
                return owner.arguments[space.parameters.index(name)]
            case modules.DeclaredSpace():
                return SpaceValue(name)
            case modules.Constant(value=value):
                return literal(value)
        return refusal(f"{self.where} asks {owner.name} for '{name}', which is not there.")

    def call(self, function: Value, arguments: list[Value], named: Names) -> Value:
        match function:
            case Named(name) if name in DECLARED:
                return DeclaredCall(DECLARED[name], self).value(arguments, named)
            case Named(name):
                return self.apply(name, arguments, named)
            case InputValue(name):
                key_names = self.basis.declared[name].key_names
                return self.read_input(name, _bound(name, key_names, (), arguments, named))
            case SpaceValue(name, ()):
                parameters = self.definitions[name].parameters
                return SpaceValue(name, tuple(_bound(name, parameters, (), arguments, named)))
            case CellValue(space, name):
                info = self.model.cells.spaces[space.name].cells[name]
                is_plain = len(arguments) == len(info.parameters)
                defaults = () if is_plain else read_formula(info.source).defaults
                bound = _bound(name, info.parameters, defaults, arguments, named)
                return self.model.call(function, bound)
        raise Untranslatable("a call of something that is not a cell")

    def _global(self, name: str) -> Value:
        if name in self.definitions[self.space.name].members:
            return self.member(self.space, name)
        if name in DECLARED or hasattr(builtins, name):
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

        # A list is followed only where it is used, so one that is made from itself ends here.
        self.model.loops += 1
        if self.model.loops > MOST_LOOPS:
            raise Untranslatable("a recursion that gives a list")
        stream = self.stream(self.value(loop.over, names), turn)
        self.model.loops -= 1
        return stream


def _is_none(expression: syntax.Expression) -> bool:
    return isinstance(expression, syntax.Constant) and expression.value is None


def literal(value: object) -> Value:
    if isinstance(value, bool | int | float | str):
        return constant(value)
    if isinstance(value, TableName):
        return InputValue(value.name)
    if isinstance(value, tuple | list):
        return Listed(tuple(map(literal, value)))
    if value is math or any(value is each.standard for each in DECLARED.values() if each.standard):
        return Named(getattr(value, "__name__", ""))
    raise Untranslatable(f"'{getattr(value, '__name__', str(value)[:40])}'")


def _bound(
    name: str, parameters: tuple[str, ...], defaults: Any, given: list[Value], named: Names
) -> list[Value]:
    rest = parameters[len(given) :]
    optional = dict(zip(reversed(parameters), map(literal, reversed(defaults)), strict=False))
    known = optional | named
    if len(given) > len(parameters) or not set(named) <= set(rest) <= set(known):
        raise Untranslatable(f"'{name}' with the wrong arguments")
    return [*given, *(known[each] for each in rest)]
