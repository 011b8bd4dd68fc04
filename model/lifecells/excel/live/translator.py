"""Translates nodes into slots, following each formula down both arms of its live branches."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from lifecells.errors import LifecellsError
from lifecells.excel.live import terms
from lifecells.excel.live.closures import Compiler, Evaluator
from lifecells.excel.live.function_calls import FunctionCalls
from lifecells.excel.live.goal_seek import GoalSeeks
from lifecells.excel.live.grid import (
    UNFINISHED,
    Array,
    Block,
    Call,
    ChangedColumn,
    Code,
    Column,
    Frame,
    InputColumn,
    Opaque,
    Slot,
)
from lifecells.excel.live.reruns import Operand, as_built
from lifecells.excel.live.terms import CONTINUOUS, Fails, Fault, Term
from lifecells.functions.goal_seek import solve
from lifecells.loading.cells import Cells
from lifecells.loading.evaluation import MOST_NODES
from lifecells.loading.nodes import Node
from lifecells.translation.expressions import Let, Name, Reading
from lifecells.translation.reading import Untranslatable, read_formula

# Limits on following what the present basis does not reach.
DEEPEST_UNEVALUATED_CHAIN = 5_000
MOST_TURNS = 400  # Of a recursion through one arm of a live test.
FEWEST_TURNS, MOST_SLOTS_IN_TURNS = 20, 50_000

_PYTHON_ERRORS = (Fails, ArithmeticError, LookupError, TypeError, ValueError, AttributeError)


class Runaway(Exception):
    """An arm that is not taken has no end, or leads back to a cell that is waiting for it."""

    def __init__(self, arm: Code | None) -> None:
        self.arm = arm


class Translator(Evaluator):
    def __init__(self, cells: Cells) -> None:
        super().__init__(cells)
        self.cells = cells
        self.functions = FunctionCalls(self)
        self.goal_seeks = GoalSeeks(self)
        self.functions.handlers[solve] = self.goal_seeks.solve
        self.finished: list[Slot] = []  # Each after those that it reads.
        self.untranslated: dict[Slot, str] = {}  # With the reason.
        self.totals: list[Slot] = []
        self.root = self.current = Slot(Column(Block("", ""), "the report tables", ()), ())
        self._compiled: dict[str, Compiler | Untranslatable] = {}
        self._unevaluated_depth = 0
        self._turns: Counter[Code] = Counter()
        self._first_turn: dict[Code, int] = {}
        self._endless: set[Code] = set()
        self._item_columns: dict[tuple[Column, int], Column] = {}

    def translate(self, node: Node) -> Any:
        """The slot or the structure of a node that modelx has evaluated."""
        live = self.live
        home = self.sources.home(node)
        result = self.call_cell(home, node.args, {}) if isinstance(home, Column) else home
        self.revise(live)
        return result

    def revise(self, live: int) -> None:
        """Translate again whatever kept a test live whose inputs have been frozen since."""
        while live != self.live:
            live = self.live
            changed: set[Slot] = set()
            for slot in list(self.finished):
                is_decided = any(not bits & live for bits in self.undecided.get(slot, ()))
                if is_decided or (changed and not changed.isdisjoint(slot.reads)):
                    before = slot.result, slot.inputs, getattr(slot, "kind", None)
                    for notes in (self.undecided, self.guards, self.functions.searches):
                        notes.pop(slot, None)
                    self.goal_seeks.checks.pop(slot, None)
                    self.near_ties.forget(slot)
                    self._fill(slot)
                    if slot.result is not slot or before[1:] != (slot.inputs, slot.kind):
                        changed.add(slot)

    def call(self, callee: Any, arguments: list[Any], named: dict[str, Any]) -> Any:
        if isinstance(callee, Column):
            return self.call_cell(callee, arguments, named)
        if type(callee) is Call:
            return callee.function(*arguments, **named)
        if type(callee) is Block and not named:
            return self.item_space(callee, arguments)
        return self.functions.call(callee, arguments, named)

    def call_cell(self, column: Column, arguments: Sequence[Any], named: dict[str, Any]) -> Any:
        if isinstance(column, InputColumn):
            names = column.parameters[len(arguments) :]
            return self.look_up(column, [*arguments, *(named[name] for name in names)])
        if isinstance(column, ChangedColumn) and not named:
            return self.look_up(column, arguments)
        if named or len(arguments) != len(column.parameters):
            bound = column.cells.formula.signature.bind(*arguments, **named)
            bound.apply_defaults()
            arguments = list(bound.arguments.values())
        return self.read(column, self.known(tuple(arguments)))

    def look_up(self, table: Any, key: Sequence[Any]) -> Any:
        """A changed table has a row for each key, unless a live key could come to any of them."""
        if not isinstance(table, ChangedColumn):
            return super().look_up(table, key)
        if not any(map(self.is_live, key)):
            return self.read(table, self.known(tuple(key)))
        reading = read_formula(table.source)
        body = reading.body
        for name in reading.parameters:
            body = Let(name, Name(f"{name} given"), body)
        compiled = Compiler(self, Reading("", (), (), body))
        names = (f"{name} given" for name in reading.parameters)
        table.block.names |= dict(zip(names, key, strict=True))
        return compiled.code([Slot(table, ()), *compiled.blank_frame])

    def read(self, column: Column, args: tuple[Any, ...]) -> Any:
        slot = column.slots.get(args)
        if slot is None:
            slot = column.slots[args] = Slot(column, args)
            try:
                self._fill(slot)
            except BaseException:
                del column.slots[args]
                raise
            self.finished.append(slot)
            if len(self.finished) > MOST_NODES:
                raise LifecellsError(
                    f"the workbook would pass the limit of {MOST_NODES:,} cells. "
                    "Choose tables with --table, or build with --values."
                )
        result = slot.result
        if result is not slot:
            if result is UNFINISHED:
                raise Runaway(None)
            if type(result) is Fails:
                raise Fails(*result.args)
        self.current.reads.append(slot)
        return result

    def choose(self, test: Term, then: Code, otherwise: Code, frame: list[Any]) -> Any:
        """Both arms of a live test, if one formula can hold them; else the one that is taken."""
        is_true = type(test.value) is not Fault and bool(test.value)
        taken, other = (then, otherwise) if is_true else (otherwise, then)
        first = self._follow(taken, frame, is_taken=type(test.value) is not Fault)
        reads = len(self.current.reads)
        if first is not None and _can_merge(first, first):
            second = self._follow(other, frame, is_taken=False)
            if second is None and test.inputs & CONTINUOUS:
                second = terms.failure("this case lies beyond the rows of the workbook")
            if _can_merge(first, second):
                return _merged(test, *((first, second) if is_true else (second, first)))
        del self.current.reads[reads:]
        self.known(test)
        return first

    def _follow(self, arm: Code, frame: list[Any], is_taken: bool) -> Any:
        """What the arm gives; an error if Python would raise one; None if it has no end."""
        if not is_taken and arm in self._endless:
            return None
        turns = self._turns[arm]
        if turns == 0 and not is_taken:
            self._first_turn[arm] = len(self.finished)
        elif turns > FEWEST_TURNS:
            made = len(self.finished) - self._first_turn[arm]
            if turns > MOST_TURNS or made > MOST_SLOTS_IN_TURNS:
                raise Runaway(arm)
        reads = len(self.current.reads)
        self._turns[arm] = turns + (turns > 0 or not is_taken)
        try:
            return arm(frame)
        except Runaway as runaway:
            if is_taken or (runaway.arm and (runaway.arm is not arm or turns)):
                raise
            self._endless.add(arm)
            result = None
        except _PYTHON_ERRORS as error:
            result = terms.failure(_reason(error))
        finally:
            self._turns[arm] = turns
        del self.current.reads[reads:]
        return result

    def _fill(self, slot: Slot) -> None:
        column = slot.column
        if column.evaluated is None:
            single = len(column.parameters) == 1
            keys = [(key,) for key in column.cells] if single else list(column.cells)
            column.evaluated = {self.cells.node_args(key): column.cells(*key) for key in keys}
        expected = column.evaluated.get(slot.args, UNFINISHED)
        outer, depth = self.current, self._unevaluated_depth
        self.current, slot.result, slot.reads = slot, UNFINISHED, []
        self._unevaluated_depth = depth + 1 if expected is UNFINISHED else 0
        try:
            try:
                if depth > DEEPEST_UNEVALUATED_CHAIN:
                    raise Fails("a chain of cells has no end")
                if self.sources.saved and self._is_given(slot):
                    return
                if self.sources.is_total(column):
                    self._hold_total(slot)
                    return
                compiled = self._compile(column.source)
                self._keep(slot, compiled.code([slot, *compiled.blank_frame]), expected)
            except _PYTHON_ERRORS as error:
                if expected is not UNFINISHED:
                    raise Untranslatable(
                        f"Python that cannot be followed ({_reason(error)})"
                    ) from None
                slot.result = Fails(_reason(error))
        except Untranslatable as error:
            self._give_up(slot, f"it uses {error}")
        finally:
            self.current, self._unevaluated_depth = outer, depth

    def _compile(self, source: str) -> Compiler:
        if source not in self._compiled:
            try:
                self._compiled[source] = Compiler(self, read_formula(source))
            except Untranslatable as error:
                self._compiled[source] = error
            except (SyntaxError, IndexError):
                self._compiled[source] = Untranslatable("a formula whose source is not known")
        compiled = self._compiled[source]
        if isinstance(compiled, Untranslatable):
            raise Untranslatable(*compiled.args)
        return compiled

    def _is_given(self, slot: Slot) -> bool:
        """A saved model's cell may hold data: a table read from a file, or a value typed in."""
        column = slot.column
        if view := self.sources.view(column):
            slot.result = view
        elif slot.args in (column.evaluated or ()) and column.cells.is_input(
            *self.cells.modelx_args(slot.args)
        ):
            self._give_up(slot, "its value is given in the model, not calculated")
        return slot.result is not UNFINISHED

    def _keep(self, slot: Slot, result: Any, expected: Any) -> None:
        if isinstance(result, (Term, int, float, str)):
            slot.hold(result if isinstance(result, Term) else terms.scalar(result))
            if expected is not UNFINISHED and not (
                type(expected) is type(slot.value) and expected == slot.value
            ):
                expected = self.sources.from_modelx(expected)
                if not _agrees(slot.value, expected):
                    raise Untranslatable("Python that Excel would work out differently")
                slot.value = expected
        else:
            if isinstance(result, Frame) and expected is not UNFINISHED:
                found = [terms.value_of(each) for row in result.rows for each in row]
                wanted = [each for row in expected.to_numpy(object).tolist() for each in row]
                if len(found) != len(wanted) or not all(map(_agrees, found, wanted)):
                    raise Untranslatable("a DataFrame that pandas rearranges")
            slot.formula, slot.result = None, self._itemised(slot, result, ())

    def _itemised(self, slot: Slot, result: Any, path: tuple[int, ...]) -> Any:
        """A sequence's amounts get cells of their own; the rest of it is structure."""
        if isinstance(result, (list, tuple)):
            items = [self._itemised(slot, each, (*path, at)) for at, each in enumerate(result)]
            return (type(result) if isinstance(result, list) else tuple)(items)
        if not isinstance(result, Term):
            return result
        if not result.inputs & self.live and not isinstance(result.value, float):
            return self.known(result)
        column = slot.column
        if (column, len(path)) not in self._item_columns:
            names = (*column.parameters, "item", *(f"item {n}" for n in range(2, len(path) + 1)))
            self._item_columns[column, len(path)] = Column(
                column.block, column.name, names, column.description, column.note, column.rank
            )
        item = self._item_columns[column, len(path)].put((*slot.args, *path), result)
        slot.reads.append(item)
        return item

    def _hold_total(self, slot: Slot) -> None:
        """It is a value, so whatever its rerun is given must not move."""
        for _, steps in slot.column.block.place.changes:
            self.known([step[3].slot for step in steps if isinstance(step[3], Operand)])
        try:
            value = self.cells.evaluate(as_built(slot.node))
        except LifecellsError as error:
            slot.result = Fails(str(error).partition("\n")[0])
            return
        self.totals.append(slot)
        if isinstance(value, tuple):
            slot.result = value
        else:
            slot.hold(value)

    def _give_up(self, slot: Slot, reason: str) -> None:
        """Take modelx's value. What the node reads is still translated."""
        slot.result, slot.formula, slot.reads = UNFINISHED, None, []
        self.guards.pop(slot, None)
        self.goal_seeks.checks.pop(slot, None)
        self.near_ties.forget(slot)
        try:
            value = self.sources.from_modelx(self.cells.evaluate(as_built(slot.node)))
        except LifecellsError as error:
            slot.result = Fails(str(error).partition("\n")[0])
            return
        for node in (
            self.cells.precedents(as_built(slot.node)) if slot.column.cells.is_cached else ()
        ):
            if isinstance(home := self.sources.home(node), Column):
                self.call_cell(home, node.args, {})
        self.untranslated[slot] = reason
        if terms.is_scalar(value) and value not in (math.inf, -math.inf):
            slot.hold(terms.scalar(value))
        elif isinstance(value, (range, tuple, list, Block, InputColumn, ChangedColumn)):
            slot.result = value
        else:
            slot.result = Opaque(f"{slot.column.name}, which is untranslated and not a number")


def _can_merge(first: Any, second: Any) -> bool:
    if isinstance(first, (tuple, list)) and type(first) is type(second):
        has_terms = any(isinstance(each, Term | float) for each in (*first, *second))
        return has_terms and len(first) == len(second) and all(map(_can_merge, first, second))
    return terms.is_scalar(first) and terms.is_scalar(second)


def _merged(test: Term, then: Any, otherwise: Any) -> Any:
    if isinstance(then, (tuple, list)):
        pairs = zip(then, otherwise, strict=True)
        return (Array if isinstance(then, Array) else tuple)(_merged(test, *pair) for pair in pairs)
    return terms.either(test, then, otherwise)


def _agrees(value: Any, expected: Any) -> bool:
    if isinstance(value, int | float) and isinstance(expected, int | float):
        is_nan = math.isnan(value) and math.isnan(expected)
        return is_nan or math.isclose(value, expected, rel_tol=1e-10, abs_tol=1e-10)
    return isinstance(expected, str) and value == expected


def _reason(error: Exception) -> str:
    return str(error) if isinstance(error, Fails) else f"{type(error).__name__}: {error}"
