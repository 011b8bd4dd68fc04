"""The cells of a running modelx model, addressed as nodes: what projects and saved models share."""

import inspect
import weakref
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from modelx.core.cells import Cells as ModelxCells
from modelx.core.space import BaseSpace, ItemSpace

from lifecells.errors import LifecellsError, suggestion
from lifecells.inputs.basis import Basis
from lifecells.inputs.changes import Change
from lifecells.inputs.values import Entry
from lifecells.loading import evaluation
from lifecells.loading.definition import INPUTS
from lifecells.loading.failures import explain
from lifecells.loading.nodes import Node, Place, parse_node
from lifecells.loading.table_arguments import with_table_names, with_tables


@dataclass(frozen=True)
class CellInfo:
    name: str
    parameters: tuple[str, ...]
    description: str
    source: str
    file: str
    line: int
    is_hidden: bool = False  # It is there only so that a former name goes on working.


@dataclass(frozen=True)
class SpaceInfo:
    name: str
    parameters: tuple[str, ...]
    description: str
    cells: dict[str, CellInfo]
    file: str
    example: tuple[Any, ...] = ()  # Values of the parameters that work, if any are known.
    aliases: dict[str, str] = field(default_factory=dict)  # Second and former names.
    is_hidden: bool = False

    @property
    def shown_cells(self) -> dict[str, CellInfo]:
        return {name: each for name, each in self.cells.items() if not each.is_hidden}


class Cells(ABC):
    """Evaluates nodes, follows their links, and holds the basis that they are evaluated on."""

    def __init__(self, name: str, model: Any, spaces: dict[str, SpaceInfo], basis: Basis) -> None:
        self.name = name
        self.spaces = spaces
        self.basis = basis
        self.first_basis = basis  # As the model's own files give it.
        self.modelx_model = model  # May lack spaces not yet used: see `mx`.
        self._places: dict[int, tuple[Any, Place]] = {}
        # modelx's registry would keep the model, and all its values, for the life of the process.
        self._closer = weakref.finalize(self, _unused.append, model)
        self._closer.atexit = False

    @property
    def shown_spaces(self) -> dict[str, SpaceInfo]:
        return {name: each for name, each in self.spaces.items() if not each.is_hidden}

    @property
    @abstractmethod
    def mx(self) -> Any:
        """The whole modelx model."""

    @abstractmethod
    def top_space(self, name: str) -> Any:
        """The modelx space of this name."""

    @abstractmethod
    def put_inputs(self, basis: Basis, old: Basis) -> None:
        """Give modelx the input values that differ."""

    @abstractmethod
    def formula_hashes(self) -> dict[str, str]:
        """The SHA-256 of each file of formulas."""

    def use(self, basis: Basis) -> None:
        """Move to another basis, clearing only the values that depend on what differs."""
        with evaluation.uninterrupted():
            self.put_inputs(basis, self.basis)
            self.basis = basis

    def change(self, changes: Iterable[Change]) -> None:
        self.use(self.basis.changed(changes))

    @contextmanager
    def restoring(self) -> Iterator[None]:
        """Put the present basis back after the block, whatever happens in it."""
        basis = self.basis
        try:
            yield
        finally:
            self.use(basis)

    def expect(self, nodes: Iterable[Node]) -> None:  # noqa: B027
        """These are about to be evaluated, so their totals can be worked out together."""

    def resolve(self, text: str) -> Node:
        """The node that a target names. A bare name is an input, or a cell of only one space."""
        place, cell, args, named = parse_node(text)
        place = place or self._home_of(cell)
        if place.path in self.spaces:
            cell = self.spaces[place.path].aliases.get(cell, cell)
        place = self.with_changes(place) if place.changes else place
        if place.path != INPUTS and self._is_input_of(place, cell):
            place = Place(INPUTS, changes=place.changes)
        if place.path == INPUTS and place.path not in self.spaces:
            cell = self.basis.name_of(cell)
            if cell in self.basis.unsupplied:
                raise LifecellsError(self.basis.lack_of(cell))
            if cell not in self.basis.declared:
                raise LifecellsError(f"'{cell}' is a file of several inputs. Name one of them.")
            names = self.basis.declared[cell].key_names
        else:
            self._check(place)
            place = self.filled(place)
            names = self._cell_info(place, cell).parameters
        if len(args) != len(names) or named:
            args = self._bind(Node(place, cell, args), named, names)
        return Node(place, cell, args)

    def modelx_args(self, args: tuple[Any, ...]) -> tuple[Any, ...]:
        return with_tables(args, self.space)

    def node_args(self, args: tuple[Any, ...]) -> tuple[Any, ...]:
        return with_table_names(args, self.place_of)

    def evaluate(self, node: Node) -> Any:
        args = self.modelx_args(node.args)
        value = self.run(lambda: self.space(node.place).cells[node.cell](*args))
        if isinstance(value, complex):
            raise LifecellsError(self._complex_fault(node))
        return value

    def run(self, calculation: Callable[[], Any]) -> Any:
        """The result of a call into modelx, with any failure told in the user's terms."""
        try:
            return evaluation.run(self.modelx_model, calculation)
        except evaluation.Failure as failure:
            frames = [(self.node_of(node), line) for node, line in failure.frames]
            known = [(node, line) for node, line in frames if node is not None]
            raise self.fault(failure.cause, known) from None

    def fault(self, cause: BaseException, frames: list[tuple[Node, int]]) -> Exception:
        return LifecellsError(explain(cause, frames, self.info, self.basis))

    def space(self, place: Place) -> Any:
        """The modelx space at this place."""
        name, args, parent, _ = place
        found = self.space(parent) if parent else self.top_space(name)
        found = found.spaces[name] if parent and name else found
        return found(*self.modelx_args(args)) if args else found

    def with_changes(self, typed: Place) -> Place:
        raise LifecellsError(f"'{typed}': a saved modelx model has no reruns. Use --set.")

    def filled(self, place: Place) -> Place:
        """The place with any default parameters."""
        return place

    def space_info(self, place: Place) -> SpaceInfo | None:
        return self.spaces.get(place.path)

    def precedents(self, node: Node) -> list[Node]:
        """The nodes that this one's formula read. It must have been evaluated."""
        args = self.modelx_args(node.args)
        return self._nodes_of(self.space(node.place).cells[node.cell].preds(*args))

    def dependents(self, node: Node) -> list[Node]:
        """The nodes evaluated so far whose formulas read this one."""
        cells, args = self.space(node.place).cells[node.cell], self.modelx_args(node.args)
        return self._nodes_of(cells.succs(*args)) if cells.node(*args).has_value() else []

    def readable(self, value: Any) -> Any:
        """The value itself or, if it is a space or a table, its name."""
        if type(value) is ModelxCells:
            return value.name
        return str(self.place_of(value)) if isinstance(value, BaseSpace) else value

    def entry(self, node: Node) -> Entry | None:
        """The value and origin of a node that is an input."""
        if node.place == Place(INPUTS) and node.cell in self.basis.entries:
            return self.basis.entries[node.cell].get(node.args)
        return None

    def info(self, node: Node) -> CellInfo | None:
        """The formula of a node that has one."""
        space = self.space_info(node.place)
        return space.cells.get(node.cell) if space else None

    def node_of(self, modelx_node: Any) -> Node | None:
        """Our name for a node of modelx's graph, unless it is plumbing rather than a cell."""
        cells = modelx_node.obj
        if not isinstance(cells, ModelxCells):
            return None
        return Node(self.place_of(cells.parent), cells.name, self.node_args(modelx_node.args))

    def place_of(self, space: Any) -> Place:
        if id(space) not in self._places:
            if isinstance(space, ItemSpace):
                place = self.place_of(space.parent).item(self.node_args(tuple(space.argvalues)))
            else:
                nested = isinstance(space.parent, BaseSpace)
                place = Place(space.name, (), self.place_of(space.parent) if nested else None)
            self._places[id(space)] = space, place  # Holding the space keeps its id its own.
        return self._places[id(space)][1]

    def _nodes_of(self, modelx_nodes: list[Any]) -> list[Node]:
        return list(dict.fromkeys(filter(None, map(self.node_of, modelx_nodes))))

    def _is_input_of(self, place: Place, cell: str) -> bool:
        space = self.spaces.get(place.path)
        return space is not None and cell not in space.cells and cell in self.basis.inputs

    def _home_of(self, cell: str) -> Place:
        if cell in self.basis.inputs:
            return Place(INPUTS)
        homes = [each for each in self.spaces.values() if cell in (*each.cells, *each.aliases)]
        homes = [each for each in homes if not each.is_hidden] or homes
        if len(homes) == 1 and not homes[0].parameters and "." not in homes[0].name:
            return Place(homes[0].name)
        if homes:
            forms = ", ".join(f"{space_form(space)}.{cell}" for space in homes)
            raise LifecellsError(f"say which '{cell}' is meant: {forms}.")
        known = [
            *self.basis.declared,
            *(name for each in self.shown_spaces.values() for name in each.shown_cells),
        ]
        raise LifecellsError(f"{self.name} has no cell or input '{cell}'.{suggestion(cell, known)}")

    def _check(self, place: Place) -> None:
        step: Place | None = place
        while step is not None:
            space = self.spaces.get(step.path)
            if space is None:
                hint = suggestion(step.path, self.shown_spaces)
                raise LifecellsError(f"{self.name} has no space '{step.path}'.{hint}")
            if not self.accepts_parameters(space, step.args):
                example = f", as in {Place(space.name, space.example)}" if space.example else ""
                raise LifecellsError(f"'{step}': the space is {space_form(space)}{example}.")
            step = step.parent

    def _cell_info(self, place: Place, cell: str) -> CellInfo:
        space = self.space_info(place)
        cells = space.cells if space else {}
        if cell not in cells:
            raise LifecellsError(f"{place.path} has no cell '{cell}'.{suggestion(cell, cells)}")
        return cells[cell]

    def accepts_parameters(self, space: SpaceInfo, args: tuple[Any, ...]) -> bool:
        return len(args) == len(space.parameters)

    def _bind(self, node: Node, named: dict[str, Any], names: tuple[str, ...]) -> tuple[Any, ...]:
        signature: inspect.Signature = self.space(node.place).cells[node.cell].formula.signature
        try:
            bound = signature.bind(*node.args, **named)
        except TypeError:
            form = f"{node.cell}({', '.join(names)})"
            raise LifecellsError(f"'{node.call}' has the wrong arguments: write {form}.") from None
        bound.apply_defaults()
        return tuple(bound.arguments.values())

    def _complex_fault(self, node: Node) -> str:
        """Python's answer to a root of a negative number is a complex one, which then spreads."""
        while True:
            values = {
                each: self.space(each.place).cells[each.cell](*self.modelx_args(each.args))
                for each in self.precedents(node)
            }
            earlier = [each for each, value in values.items() if isinstance(value, complex)]
            if not earlier:
                info = self.info(node)
                place = f"{info.file}, line {info.line}: " if info else ""
                return f"{place}{node} raises a negative number to a fractional power."
            node = earlier[0]


_unused: list[Any] = []


def close_unused_models() -> None:
    """Called between calculations: a finalizer may run in the middle of one."""
    while _unused:
        _unused.pop().close()


def space_form(space: SpaceInfo) -> str:
    return space.name + (f"[{', '.join(space.parameters)}]" if space.parameters else "")
