"""A formula's expression as closures, made once and run for each of its nodes.

Closures call one another directly, never through `map`, a generator or `*arguments`: Python then
uses none of the machine's stack, and a chain of cells can be as deep as modelx allows.
"""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

from lifecells.excel.live import terms
from lifecells.excel.live.function_calls import REDUCTIONS, Perhaps
from lifecells.excel.live.grid import Code, Column, InputColumn, Slot
from lifecells.excel.live.operations import Operations
from lifecells.excel.live.sources import Sources
from lifecells.excel.live.terms import NUMBER, Fails, Term, apply
from lifecells.loading.nodes import TableName
from lifecells.translation import expressions as e
from lifecells.translation.reading import Untranslatable


class Evaluator(Operations, ABC):
    """What closures run on: the operators, and these, which may lead into other formulas."""

    @abstractmethod
    def call(self, callee: Any, arguments: list[Any], named: dict[str, Any]) -> Any: ...

    @abstractmethod
    def call_cell(self, column: Column, arguments: Sequence[Any], named: dict[str, Any]) -> Any: ...

    @abstractmethod
    def read(self, column: Column, args: tuple[Any, ...]) -> Any: ...

    @abstractmethod
    def choose(self, test: Term, then: Code, otherwise: Code, frame: list[Any]) -> Any: ...


class Compiled(NamedTuple):
    code: Code  # Gives a term, if there is anything to show in a formula.
    plain: Code | None = None  # Quicker, and only for what depends on nothing but the arguments.
    text: str = ""  # That, in Python.


Scope = dict[str, Compiled]


class Compiler:
    """A frame holds the slot being translated, and then the values of its local names."""

    def __init__(self, evaluator: Evaluator, reading: e.Reading) -> None:
        self.on = evaluator
        self._parameters = reading.parameters
        self._positions = itertools.count(1)
        scope = {
            name: _argument(position, name, evaluator.sources)
            for position, name in enumerate(reading.parameters)
        }
        self.code = self.compile(reading.body, scope).code
        self.blank_frame = [None] * (next(self._positions) - 1)

    def compile(self, expression: e.Expression, scope: Scope) -> Compiled:
        match expression:
            case e.Constant(value):
                return Compiled(lambda frame: value, lambda frame: value, repr(value))
            case e.Name(name):
                return scope.get(name) or Compiled(self._member(name))
            case e.Let(name, bound, body):
                return Compiled(self._let(name, self.compile(bound, scope), body, scope))
            case e.Choice(test, then, otherwise):
                arms = (self.compile(each, scope).code for each in (then, otherwise))
                return Compiled(self._choice(self._quickest(test, scope), *arms))
            case e.Refusal(reason):
                return Compiled(lambda frame: _refuse(reason))
            case e.Unary(name, operand):
                inner, unary = self.compile(operand, scope).code, self.on.unary
                return Compiled(lambda frame: unary(name, inner(frame)))
            case e.Binary(name, left, right) | e.Comparison(name, left, right):
                return self._binary(name, self.compile(left, scope), self.compile(right, scope))
            case e.Logical(name, operands):
                return Compiled(
                    self._logical(name, [self.compile(each, scope) for each in operands])
                )
            case e.Call():
                return Compiled(self._call(expression, scope))
            case e.Attribute(owner, name):
                holder, attribute = self.compile(owner, scope).code, self.on.attribute
                return Compiled(lambda frame: attribute(holder(frame), name))
            case e.Index(owner, index):
                parts = (self.compile(each, scope).code for each in (owner, index))
                return Compiled(self._index(*parts))
            case e.Slice(start, stop, step):
                bounds = self.compile(e.Items((start, stop, step)), scope).code
                return Compiled(lambda frame: slice(*self.on.known(bounds(frame))))
            case e.Items(items, is_list):
                codes = [self.compile(each, scope).code for each in items]
                kind = list if is_list else tuple
                return Compiled(lambda frame: kind([each(frame) for each in codes]))
            case e.Comprehension():
                return Compiled(self._comprehension(expression, scope, is_reduced=False))
            case e.Lambda(name, body):
                return Compiled(self._lambda(name, body, scope))
        raise Untranslatable(type(expression).__name__)

    def _quickest(self, expression: e.Expression, scope: Scope) -> Code:
        compiled = self.compile(expression, scope)
        return compiled.plain or compiled.code

    def _member(self, name: str) -> Code:
        meaning = self.on.sources.meaning

        def code(frame: list[Any]) -> Any:
            block = frame[0].column.block
            return block.names[name] if name in block.names else meaning(block, name)

        return code

    def _local(self) -> tuple[int, Code]:
        position = next(self._positions)
        return position, lambda frame: frame[position]

    def _let(self, name: str, bound: Compiled, body: e.Expression, scope: Scope) -> Code:
        position, local = self._local()
        value, binding = bound.code, Compiled(local)
        if bound.plain:
            is_sum = bound.text.startswith("(") and self._parameters
            shown = _beside_labels(name, bound, self._parameters) if is_sum else bound.code
            value, binding = bound.plain, Compiled(shown, local, bound.text)
        rest = self.compile(body, scope | {name: binding}).code

        def code(frame: list[Any]) -> Any:
            frame[position] = value(frame)
            return rest(frame)

        return code

    def _lambda(self, name: str, body: e.Expression, scope: Scope) -> Code:
        position, local = self._local()
        inner = self.compile(body, scope | {name: Compiled(local)}).code

        def code(frame: list[Any]) -> Any:
            def function(argument: Any) -> Any:
                frame[position] = argument
                return inner(frame)

            return function

        return code

    def _choice(self, condition: Code, then: Code, otherwise: Code) -> Code:
        on = self.on

        def code(frame: list[Any]) -> Any:
            test = condition(frame)
            if type(test) is not bool:
                test = on.test(test)
                if type(test) is not bool:
                    return on.choose(test, then, otherwise, frame)
            return then(frame) if test else otherwise(frame)

        return code

    def _logical(self, name: str, operands: list[Compiled]) -> Code:
        if len(operands) == 1:
            return operands[0].code
        first, rest = operands[0].code, self._logical(name, operands[1:])
        position, local = self._local()

        def remembered(frame: list[Any]) -> Any:
            frame[position] = first(frame)
            return frame[position]

        return self._choice(remembered, *((rest, local) if name == "and" else (local, rest)))

    def _binary(self, name: str, first: Compiled, second: Compiled) -> Compiled:
        left, right = first.code, second.code
        function = (terms.ARITHMETIC | terms.COMPARISONS).get(name)
        general = self.on.binary if name in terms.ARITHMETIC else self.on.compare
        is_arithmetic = name in ("+", "-", "*", "/")  # The others need more care.

        def code(frame: list[Any]) -> Any:
            a, b = left(frame), right(frame)
            is_simple = type(b) is int or (isinstance(b, Term) and b.kind is NUMBER)
            if is_simple and is_arithmetic and isinstance(a, Term) and a.kind is NUMBER:
                return apply(name, terms.ARITHMETIC[name], (a, b))
            return general(name, a, b)

        plain_left, plain_right = first.plain, second.plain
        if function and plain_left and plain_right:
            text = f"({first.text} {name} {second.text})"
            return Compiled(code, lambda each: function(plain_left(each), plain_right(each)), text)
        return Compiled(code)

    def _index(self, owner: Code, index: Code) -> Code:
        on = self.on

        def code(frame: list[Any]) -> Any:
            holder, key = owner(frame), index(frame)
            if isinstance(holder, Column):
                return on.call_cell(holder, key if isinstance(key, tuple) else (key,), {})
            return on.item(holder, key)

        return code

    def _call(self, call: e.Call, scope: Scope) -> Code:
        on, known, read = self.on, self.on.known, self.on.read
        function = self.compile(call.function, scope).code
        compiled = [self.compile(each, scope) for each in call.arguments]
        shown = [each.code for each in compiled]
        quick = [each.plain or each.code for each in compiled]
        named = [(name, self.compile(each, scope).code) for name, each in call.keywords]
        reduced = shown
        if call.arguments and isinstance(call.arguments[0], e.Comprehension):
            reduced = [self._comprehension(call.arguments[0], scope, is_reduced=True), *shown[1:]]
        count = -1 if named else len(quick)

        def code(frame: list[Any]) -> Any:
            callee = function(frame)
            if type(callee) is Column and len(callee.parameters) == count:
                if count == 0:
                    return read(callee, ())
                if count == 1:
                    key = quick[0](frame)
                    return read(callee, (key if type(key) is int else known(key),))
            elif type(callee) is InputColumn and count == 0 and () in callee.slots:
                return callee.slots[()]
            codes = reduced if reduced is not shown and callee in REDUCTIONS else shown
            arguments = [each(frame) for each in codes]
            keywords = {name: each(frame) for name, each in named}
            return on.call(callee, arguments, keywords)

        return code

    def _comprehension(self, whole: e.Comprehension, scope: Scope, is_reduced: bool) -> Code:
        """Only a sum or the like can take an item that is there or not as a live test decides."""
        on = self.on
        loops = []
        for loop in whole.loops:
            over = self.compile(loop.over, scope).code
            names = {name: self._local() for name in loop.names}
            scope = scope | {name: Compiled(local) for name, (_, local) in names.items()}
            tests = e.Logical("and", loop.conditions) if loop.conditions else None
            condition = tests and self.compile(tests, scope).code
            loops.append((over, [position for position, _ in names.values()], condition))
        element = self.compile(whole.element, scope).code

        def run(frame: list[Any], level: int, found: list[Any]) -> list[Any]:
            over, positions, condition = loops[level]
            is_last = level == len(loops) - 1
            for item in on.items(over(frame)):
                if len(positions) == 1:
                    frame[positions[0]] = item
                else:
                    for position, part in zip(positions, on.items(item), strict=True):
                        frame[position] = part
                test = on.test(condition(frame)) if condition else True
                if type(test) is not bool and is_reduced and is_last:
                    chosen = on.choose(test, element, _nil, frame)
                    if isinstance(chosen, Term) and chosen.parts and chosen.parts[0] is test:
                        found.append(Perhaps(test, chosen.parts[1]))
                        continue
                if on.known(test):
                    found.append(element(frame)) if is_last else run(frame, level + 1, found)
            return found

        return lambda frame: run(frame, 0, [])


def _argument(position: int, name: str, sources: Sources) -> Compiled:
    """A number is shown as a reference to the row's label, so a series has one formula."""

    def code(frame: list[Any]) -> Any:
        value = frame[0].args[position]
        if type(value) is int or terms.is_label(value):
            return Term("key", (frame[0], position), value, 0)
        return sources.from_modelx(value) if type(value) in (TableName, tuple) else value

    return Compiled(code, lambda frame: frame[0].args[position], name)


def _beside_labels(name: str, bound: Compiled, parameters: tuple[str, ...]) -> Code:
    """A local name that follows from the arguments, such as a month's year, gets a column."""
    description = f"The local name {name} = {bound.text[1:-1]}"

    def code(frame: list[Any]) -> Any:
        slot = frame[0]
        block, key = slot.column.block, f"{description} of {parameters}"
        if key not in block.names:
            block.names[key] = Column(block, f"({name})", parameters, description)
        column = block.names[key]
        local = column.slots.get(slot.args)
        if local is None:
            local = Slot(column, slot.args)
            formula = bound.code([local, *frame[1:]])
            if not isinstance(formula, Term):
                return formula
            column.slots[slot.args] = local.hold(formula)
        slot.reads.append(local)
        return local

    return code


def _nil(frame: list[Any]) -> int:
    return 0


def _refuse(reason: str) -> Any:
    raise Fails(reason)
