"""The modelx model as blocks and columns: what each name in a formula stands for."""

import inspect
from collections.abc import Iterable, Iterator
from typing import Any

from modelx.core.base import Interface
from modelx.core.cells import Cells as ModelxCells
from modelx.core.macro import Macro
from modelx.core.space import BaseSpace

from lifecells.errors import LifecellsError
from lifecells.excel.live.freezing import Freezer
from lifecells.excel.live.grid import Block, Call, ChangedColumn, Column, InputColumn, Opaque, Slot
from lifecells.excel.live.pandas_selection import PandasSelection
from lifecells.excel.live.reruns import SHEET as RERUNS
from lifecells.excel.live.reruns import Operand, Operands, as_built
from lifecells.excel.live.terms import CONTINUOUS, Fails, is_label
from lifecells.inputs.values import Key
from lifecells.loading.cells import Cells
from lifecells.loading.definition import INPUTS
from lifecells.loading.function_cells import function_of
from lifecells.loading.nodes import Node, Place, TableName
from lifecells.loading.project_cells import ProjectCells
from lifecells.loading.saved_cells import SavedCells
from lifecells.loading.saved_tables import is_pandas, like
from lifecells.translation.expressions import Constant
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


class Sources:
    def __init__(self, cells: Cells, freezer: Freezer) -> None:
        self.cells = cells
        self.saved = cells if isinstance(cells, SavedCells) else None
        self.freezer = freezer
        self.names = Names(cells)
        self.operands = Operands(freezer)
        self.blocks: dict[Place, Block] = {}
        self._parameters: dict[tuple[Place, str], Slot] = {}
        self._ranks: dict[str, dict[str, int]] = {}
        self._walked: set[Node] = set()
        inputs = Block(INPUTS, INPUTS)
        self.inputs = {
            name: InputColumn(inputs, name, declared.key_names, cells.basis.entries[name])
            for name, declared in cells.basis.declared.items()
        }
        for name, declared in cells.basis.declared.items():
            table = self.saved.tables.get(name) if self.saved else None
            for each in (table and table.read_with) or declared.filled_from:
                reason = f"fills the table {name}"
                entry = self.entry(self.inputs[each], ())
                freezer.freeze(entry.inputs & ~CONTINUOUS, reason)
                freezer.frozen[entry] = reason

    def entry(self, column: InputColumn, key: Key) -> Slot:
        if key not in column.slots:
            if key not in column.values:
                raise Fails(
                    f"{Node(column.block.place, column.name, key).call} is outside the table"
                )
            first = self.cells.first_basis.entries.get(column.name, {}).get(key)
            slot = column.put(key, like(first and first.value, column.values[key].value))
            is_shape = isinstance(slot.value, int | str)
            slot.inputs = self.freezer.new_bit(slot) if is_shape else CONTINUOUS
            slot.operation = "input"
            column.is_read = True
        return column.slots[key]

    def block(self, place: Place) -> Block:
        if place not in self.blocks:
            try:
                space = self.cells.run(lambda: self.cells.space(as_built(place)))
            except LifecellsError as error:
                raise Fails(str(error).partition("\n")[0]) from None
            filled = self.cells.place_of(space) if self.saved else place  # With its defaults.
            if filled not in self.blocks:
                sheet = RERUNS if filled.changes and filled.name == INPUTS else filled.path
                self.blocks[filled] = Block(sheet, str(filled), filled)
                self.blocks[filled].space = space
            self.blocks[place] = self.blocks[filled]
        return self.blocks[place]

    def member(self, block: Block, name: str) -> Any:
        """`Space.name`."""
        if block.place == Place(INPUTS) and not self.saved:
            return self._input(name)
        return self.meaning(block, name)

    def meaning(self, block: Block, name: str) -> Any:
        if name not in block.names:
            place = block.place
            found = self.names.meaning(place, name) or self.names.in_modelx(as_built(place), name)
            block.names[name] = self._value(found, block, name)
        return block.names[name]

    def home(self, node: Node) -> Any:
        """The column of a node or, for a saved model's reference, its value."""
        if node.place == Place(INPUTS) and node.cell in self.inputs:
            return self._input(node.cell)
        if node.place.name == INPUTS and node.place.changes:
            return self._column(CellName(node.place, node.cell))
        if self.saved and node.place.path not in self.cells.spaces:
            return self._reference(node.place, node.cell, self.cells.evaluate(node))
        return self.member(self.block(node.place), node.cell)

    def from_modelx(self, value: Any) -> Any:
        """A value that a reference or an untranslated cell holds, as formulas can use it."""
        if isinstance(value, ModelxCells):
            return self.home(Node(self.cells.place_of(value.parent), value.name))
        if type(value) is TableName:
            return self.home(Node(value.place, value.name))
        if isinstance(value, Macro) and (ours := function_of(value)):
            return ours
        if isinstance(value, BaseSpace):
            return self.block(self.cells.place_of(value))
        if isinstance(value, Interface):
            return Opaque("the model itself")
        if is_pandas(value):
            return Opaque("a table that is not an input")
        if type(value).__module__ == "numpy" and getattr(value, "ndim", None) == 0:
            return value.item()
        if type(value) in (list, tuple):
            return type(value)(map(self.from_modelx, value))
        return value

    def is_total(self, column: Column) -> bool:
        node = Node(column.block.place, column.name)
        return isinstance(self.cells, ProjectCells) and self.cells.totals.site(node) is not None

    def view(self, column: Column) -> PandasSelection | None:
        """The input table that a saved model's cell reads from a file."""
        name = self.saved and self.saved.input_name(column.block.place, column.name)
        if self.saved and name in self.saved.tables:
            return PandasSelection(self.inputs[name], self.saved.tables[name].original)
        return None

    def inputs_behind(self, nodes: Iterable[Node]) -> Iterator[tuple[InputColumn, Key | None]]:
        """The inputs, not yet given, on which modelx says these depend. None is every entry."""
        pending = list(nodes)
        while pending:
            node = pending.pop()
            if node in self._walked:
                continue
            self._walked.add(node)
            name = self.saved.input_name(node.place, node.cell) if self.saved else None
            if name:
                yield self.inputs[name], None
            elif node.place == Place(INPUTS) and node.cell in self.inputs:
                yield self.inputs[node.cell], node.args
            elif self.saved and self._hides_precedents(node.place):
                yield from ((column, None) for column in self.inputs.values())
                return
            else:
                pending += self.cells.precedents(node)

    def _hides_precedents(self, place: Place | None) -> bool:
        """modelx lists neither what a space's own formula reads, nor what uncached cells do."""
        if place is None or place.path not in self.cells.spaces:
            return False
        space = self.cells.space(place._replace(args=()))
        if not all(each.is_cached for each in space.cells.values()):
            return True
        return bool(place.args and _does_work(space.formula)) or self._hides_precedents(
            place.parent
        )

    def _value(self, found: Meaning | None, block: Block, name: str) -> Any:
        match found:
            case CellName():
                return self._column(found)
            case InputName(name) | ChangeFileName(name):
                return self._input(name)
            case ParameterName(place, position):
                return self._parameter(place._replace(changes=()), name, place.args[position])
            case SpaceName(place):
                return self._space(place)
            case RerunName(place):
                return Call(lambda parts: self._rerun(place, parts))
            case OperandName(value):
                return Call(lambda: self._operand(value))
            case ValueName(value):
                is_reference = self.saved and name in block.space.refs
                return (
                    self._reference(block.place, name, value)
                    if is_reference
                    else self.from_modelx(value)
                )
        raise Untranslatable(f"the name '{name}'")

    def _space(self, place: Place) -> Block:
        """A space with parameters is no more than the way to its items."""
        described = self.cells.space_info(place)
        if place.changes and described and described.parameters:
            return Block(place.path, str(place), place)
        return self.block(place)

    def _column(self, cell: CellName) -> Column:
        block, name = self.block(cell.place), cell.name
        if (key := f"{name} itself") not in block.names:
            cells, info = block.space.cells[name], self.cells.info(Node(as_built(cell.place), name))
            source = self.names.formula(cell) or cells.formula.source or ""
            kind = ChangedColumn if cell.place.changes and cell.place.name == INPUTS else Column
            column = kind(block, name, tuple(cells.parameters), info.description if info else "")
            column.source, column.note = source, info.source if info else source
            column.rank, column.cells = self._rank(block.place.path, name), cells
            if isinstance(column, ChangedColumn):
                column.keys = self.names.keys(cell) if column.parameters else ()
            block.names[key] = column
        found: Column = block.names[key]
        return found

    def _input(self, name: str) -> Any:
        if name not in self.inputs:
            return Call(lambda *_: _lack(name))
        if name not in self.cells.basis.change_files:
            return self.inputs[name]
        self.freezer.known(self.entry(self.inputs[name], ()))
        layers = self.cells.basis.change_files[name]
        groups = {"": layers} | {each[0][1]: (each,) for each in layers}
        return Call(lambda group="": groups[self.freezer.known(group)], tuple(groups)[1:])

    def _rerun(self, place: Place, parts: Any) -> Block:
        steps = [
            (name, sign, self.operands.of(name, x), table) for name, sign, x, table in parts[-1]
        ]
        return self.block(self.names.rerun(place, (*self.freezer.known(parts[:-1]), steps)))

    def _operand(self, value: Any) -> Any:
        if isinstance(value, Operand):
            self.freezer.current.reads.append(value.slot)
            return value.slot
        return value

    def _rank(self, path: str, name: str) -> int:
        if path not in self._ranks:
            names = self.cells.spaces[path].cells if path in self.cells.spaces else ()
            self._ranks[path] = {each: rank for rank, each in enumerate(names, 1)}
        return self._ranks[path].get(name, 0)

    def _parameter(self, place: Place, name: str, value: Any) -> Any:
        if not is_label(value):
            return self.from_modelx(value) if type(value) in (TableName, tuple) else value
        if (place, name) not in self._parameters:
            column = Column(self.block(place), name, (), "Parameter of this block")
            self._parameters[place, name] = column.put((), value)
        return self._parameters[place, name]

    def _reference(self, place: Place, name: str, value: Any) -> Any:
        if self.saved is None or isinstance(value, Interface) or inspect.ismodule(value):
            return self.from_modelx(value)
        if place.path in self.cells.spaces:
            bare = self.cells.modelx_model
            for each in place.path.split("."):
                bare = bare.spaces[each]
            if bare.refs.get(name) is not value:
                return Opaque(f"'{name}', which the space's own formula sets")
        input_name = self.saved.input_name(place, name)
        if input_name in self.saved.tables:
            return PandasSelection(self.inputs[input_name], self.saved.tables[input_name].original)
        return self.entry(self.inputs[input_name], ()) if input_name else self.from_modelx(value)


def _lack(name: str) -> None:
    raise Fails(f"the input {name} has no value")


def _does_work(formula: Any) -> bool:
    try:
        return not isinstance(read_formula(formula.source).body, Constant)
    except Untranslatable:
        return True
