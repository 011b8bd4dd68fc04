"""The meaning of a formula's expressions, in one space."""

import builtins
import functools
import math
from collections.abc import Callable
from typing import Any, Protocol

from lifecells.functions import DECLARED, NAMED
from lifecells.functions.goal_seek import NO_LIMIT, NO_SOLUTION
from lifecells.loading.definition import INPUTS
from lifecells.loading.nodes import Place, TableName
from lifecells.portfolio.compiler.arithmetic import negation, refusal
from lifecells.portfolio.compiler.declared_calls import Caller, DeclaredCall
from lifecells.portfolio.compiler.shapes import (
    Called,
    CellValue,
    Changed,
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
    term,
    variable,
)
from lifecells.reruns.changes import Changes
from lifecells.translation import expressions as syntax
from lifecells.translation.names import (
    CellName,
    ChangeFileName,
    InputName,
    Meaning,
    Names,
    OperandName,
    ParameterName,
    RerunName,
    SpaceName,
    ValueName,
)
from lifecells.translation.reading import Untranslatable, read_formula

MOST_LOOPS = 60
Locals = dict[str, Value]


_NO_LIMITS = (-NO_LIMIT, NO_LIMIT)


class Model(Protocol):
    loops: int  # Those being followed, one inside another.

    @property
    def names(self) -> Names: ...

    def call(self, cell: CellValue, arguments: list[Value]) -> Value: ...

    def has_value(self, name: str) -> bool: ...


class Scope(Caller):
    def __init__(self, model: Model, place: Place, where: str) -> None:
        super().__init__(where, model.names.cells.basis)
        self.model = model
        self.place = place

    def value(self, expression: syntax.Expression, names: Locals) -> Value:
        def of(each: syntax.Expression) -> Value:
            return self.value(each, names)

        match expression:
            case syntax.Constant(value):
                return literal(value)
            case syntax.Name(name):
                if name in names:
                    return names[name]
                found = self._meant(self.model.names.meaning(self.place, name))
                return found or refusal(f"{self.where} uses '{name}' before it has a value.")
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
            case syntax.Lambda(name, body):
                return Called(lambda argument: self.value(body, {**names, name: argument}))
        raise Untranslatable("a slice")

    def member(self, owner: Value, name: str) -> Value:
        if owner == Named("math") and hasattr(math, name):
            return literal(getattr(math, name))
        if not isinstance(owner, SpaceValue):
            raise Untranslatable(f"the attribute '{name}'")
        place, spaces = owner.place, self.model.names.cells.spaces
        if place.name in spaces and len(place.args) != len(spaces[place.name].parameters):
            raise Untranslatable(f"the space {place.name} without its parameters")
        found = self._meant(self.model.names.member(place, name))
        return found or refusal(f"{self.where} asks {place.name} for '{name}', which is not there.")

    def call(self, function: Value, arguments: list[Value], named: Locals) -> Value:
        resolved = self.model.names
        match function:
            case Named("solve"):
                given = _bound(
                    "solve", ("miss", "near", "low", "high"), _NO_LIMITS, arguments, named
                )
                return self._solve(*given)
            case Named(name) if name in DECLARED:
                return DeclaredCall(DECLARED[name], self).value(arguments, named)
            case Named(name):
                return self.apply(name, arguments, named)
            case Called(called) if not named:
                return called(*arguments)
            case InputValue(name):
                key_names = self.basis.inputs[name].key_names
                return self.read_input(name, _bound(name, key_names, (), arguments, named))
            case SpaceValue(place) if not place.args:
                parameters = resolved.cells.spaces[place.name].parameters
                given = _bound(place.name, parameters, (), arguments, named)
                return SpaceValue(place._replace(args=tuple(given)))
            case CellValue(place, name):
                parameters = resolved.parameters(CellName(place, name))
                is_plain = len(arguments) == len(parameters)
                source = "" if is_plain else resolved.formula(CellName(place, name))
                defaults = read_formula(source).defaults if source else ()
                bound = _bound(name, parameters, defaults, arguments, named)
                return self.model.call(function, bound)
        raise Untranslatable("a call of something that is not a cell")

    def keys_of(self, table: Value) -> Value:
        match table:
            case InputValue(name):
                return self.keys(name)
            case CellValue(place, name) if place.name == INPUTS:
                return self.keys(name, self.model.names.keys(CellName(place, name)))
            case Called(keys=tuple(groups)):
                return literal(groups)
        raise Untranslatable("the keys of what is not an input table")

    def _meant(self, meaning: Meaning | None) -> Value | None:
        match meaning:
            case CellName(place, name):
                return CellValue(place, name)
            case InputName(name) | ChangeFileName(name) if not self.model.has_value(name):
                return refusal(self.basis.lack_of(name))
            case InputName(name):
                return InputValue(name)
            case ChangeFileName(name):
                return _change_file(self.basis.change_files[name])
            case ParameterName(place, position):
                argument: Value = place.args[position]
                return argument
            case SpaceName(place):
                return SpaceValue(place)
            case RerunName(place):
                return Called(functools.partial(self._rerun, place))
            case OperandName(value):
                return Called(lambda: value if isinstance(value, Term) else literal(value))
            case ValueName(value):
                return literal(value)
        return None

    def _rerun(self, place: Place, parts: Any) -> Value:
        *files, keywords = parts.items
        if not all(isinstance(e, Listed) and {*map(type, e.items)} <= {Changed} for e in files):
            raise Untranslatable("a file of changes that differs from one policy to another")
        layers = [tuple(each.layer for each in file.items) for file in files]
        steps = [
            (name.detail, sign.detail, single(value), table.detail)
            for name, sign, value, table in (each.items for each in keywords.items)
        ]
        try:
            return SpaceValue(self.model.names.rerun(place, (*layers, steps)))
        except ValueError as error:
            return refusal(f"{error} (in {self.where}).")

    def _solve(self, miss: Value, *numbers: Value) -> Term:
        trial = variable("trial", Kind.REAL)
        operands = [self.real(single(each)) for each in (*numbers, self.call(miss, [trial], {}))]
        return term(
            "solve", Kind.REAL, trial, *operands, detail=f"{NO_SOLUTION} (in {self.where})."
        )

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
        names: Locals,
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


def _change_file(layers: Changes) -> Called:
    groups = {"": layers} | {each[0][1]: (each,) for each in layers}
    whole = constant("")

    def chosen(group: Term = whole) -> Value:
        if group.operator != "constant" or group.detail not in groups:
            raise Untranslatable("a group of changes that is not known beforehand")
        return Listed(tuple(map(Changed, groups[group.detail])))

    return Called(chosen, tuple(groups)[1:])


def _is_none(expression: syntax.Expression) -> bool:
    return isinstance(expression, syntax.Constant) and expression.value is None


def literal(value: object) -> Value:
    if isinstance(value, bool | int | float | str):
        return constant(value)
    if isinstance(value, TableName):
        return CellValue(value.place, value.name) if value.place.changes else InputValue(value.name)
    if isinstance(value, tuple | list):
        return Listed(tuple(map(literal, value)))
    name = getattr(value, "__name__", "")
    standard = DECLARED[name].standard if name in DECLARED else None
    if any(
        value is each
        for each in (math, NAMED.get(name), standard, vars(builtins).get(name))
        if each
    ):
        return Named(name)
    raise Untranslatable(f"'{getattr(value, '__name__', str(value)[:40])}'")


def _bound(
    name: str, parameters: tuple[str, ...], defaults: Any, given: list[Value], named: Locals
) -> list[Value]:
    rest = parameters[len(given) :]
    optional = dict(zip(reversed(parameters), map(literal, reversed(defaults)), strict=False))
    known = optional | named
    if len(given) > len(parameters) or not set(named) <= set(rest) <= set(known):
        raise Untranslatable(f"'{name}' with the wrong arguments")
    return [*given, *(known[each] for each in rest)]
