"""The modelx model as blocks and columns: what each name in a formula stands for."""

import builtins
import inspect
from collections.abc import Iterable, Iterator
from typing import Any

from modelx.core.base import Interface
from modelx.core.cells import Cells as ModelxCells
from modelx.core.macro import Macro
from modelx.core.space import BaseSpace

from lifecells.errors import LifecellsError
from lifecells.excel.live.freezing import Freezer
from lifecells.excel.live.grid import Block, Column, InputColumn, Opaque, Slot
from lifecells.excel.live.pandas_selection import PandasSelection
from lifecells.excel.live.terms import CONTINUOUS, Fails, is_label
from lifecells.inputs.values import Key
from lifecells.loading.cells import Cells
from lifecells.loading.definition import INPUTS
from lifecells.loading.function_cells import function_of
from lifecells.loading.nodes import Node, Place, TableName
from lifecells.loading.saved_cells import SavedCells
from lifecells.loading.saved_tables import is_pandas, like
from lifecells.translation.expressions import Constant
from lifecells.translation.reading import Untranslatable, read_formula


class Sources:
    def __init__(self, cells: Cells, freezer: Freezer) -> None:
        self.cells = cells
        self.saved = cells if isinstance(cells, SavedCells) else None
        self.freezer = freezer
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
            first = self.cells.first_basis.entries[column.name].get(key)
            slot = column.put(key, like(first and first.value, column.values[key].value))
            is_shape = isinstance(slot.value, int | str)
            slot.inputs = self.freezer.new_bit(slot) if is_shape else CONTINUOUS
            slot.operation = "input"
            column.is_read = True
        return column.slots[key]

    def block(self, place: Place) -> Block:
        if place not in self.blocks:
            try:
                space = self.cells.run(lambda: self.cells.space(place))
            except LifecellsError as error:
                raise Fails(str(error).partition("\n")[0]) from None
            filled = self.cells.place_of(space)  # With any default parameters.
            if filled not in self.blocks:
                self.blocks[filled] = Block(filled.path, str(filled), filled)
                self.blocks[filled].space = space
            self.blocks[place] = self.blocks[filled]
        return self.blocks[place]

    def member(self, block: Block, name: str) -> Any:
        if name not in block.names:
            block.names[name] = self._member(block, name)
        return block.names[name]

    def home(self, node: Node) -> Any:
        """The column of a node or, for a saved model's reference, its value."""
        if node.place.name == INPUTS and node.cell in self.inputs:
            return self.inputs[node.cell]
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
            elif node.place.name == INPUTS and node.cell in self.inputs:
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

    def _member(self, block: Block, name: str) -> Any:
        space, described = block.space, self.cells.space_info(block.place)
        if described and name in described.aliases:
            return self.member(block, described.aliases[name])
        if name in space.cells:
            cells = space.cells[name]
            info = self.cells.info(Node(block.place, name))
            description = info.description if info else ""
            source = (info.source if info else cells.formula.source) or ""
            column = Column(block, name, tuple(cells.parameters), description, source)
            column.rank = self._rank(block.place.path, name)
            column.cells = cells
            return column
        place: Place | None = block.place
        while place is not None:
            names = self.cells.spaces[place.path].parameters if place.args else ()
            if name in names:
                return self._parameter(place, name, place.args[names.index(name)])
            place = place.parent
        if name in space.spaces:
            return self.block(Place(name, (), block.place))
        if name in space.refs:
            return self._reference(block.place, name, space.refs[name])
        if hasattr(builtins, name) and not name.startswith("_"):
            return getattr(builtins, name)
        raise Untranslatable(f"the name '{name}'")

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


def _does_work(formula: Any) -> bool:
    try:
        return not isinstance(read_formula(formula.source).body, Constant)
    except Untranslatable:
        return True
