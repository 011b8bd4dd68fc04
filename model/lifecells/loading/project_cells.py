"""A model of a project, as cells."""

import hashlib
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.functions.goal_seek import NO_SOLUTION
from lifecells.inputs.basis import Basis, read_basis
from lifecells.inputs.values import Entry
from lifecells.loading.books import Books
from lifecells.loading.builder import Builder
from lifecells.loading.cells import CellInfo, Cells, SpaceInfo, close_unused_models
from lifecells.loading.definition import (
    INPUTS,
    ModelDefinition,
    SpaceDefinition,
    define_model,
)
from lifecells.loading.formula_thread import is_formula_thread
from lifecells.loading.known_totals import KNOWN, NOT_KNOWN, Undecided
from lifecells.loading.lowering import GIVEN, lowered
from lifecells.loading.missing import missing_faults
from lifecells.loading.modules import DeclaredParameter, Formula, Requirement
from lifecells.loading.names import TABLE_KEYS, check_names
from lifecells.loading.nodes import Node, Place
from lifecells.loading.outlines import Outlines
from lifecells.loading.project import Project
from lifecells.loading.rerun_cells import at_home, changed_as, changed_info, typed_changes
from lifecells.loading.table_arguments import with_words_as_tables
from lifecells.loading.total_cells import TotalCells
from lifecells.loading.twins import LINES_ADDED
from lifecells.reruns.macros import NOT_PREPARED, OUTLINES, TWIN


class ProjectCells(Cells):
    def __init__(
        self,
        project: Project,
        name: str,
        basis: Basis | None = None,
        books: Books | None = None,
        definition: ModelDefinition | None = None,
    ) -> None:
        """A `definition` is used in place of the project's own, unchecked."""
        close_unused_models()
        self.project = project
        self.definition = definition or define_model(project, name)
        if definition is None:
            check_names(self.definition)
        self.totals = TotalCells(self, books)
        if basis is None:
            basis = read_basis(self.declared_inputs, project.root / "inputs" / name, project.root)
        self.builder = Builder(self.definition, basis)
        super().__init__(name, self.builder.model, describe_spaces(self.definition), basis)

    @property
    def declared_inputs(self) -> dict[str, Input]:
        return {name: each.declared for name, each in self.definition.inputs.items()}

    @property
    def mx(self) -> Any:
        self.builder.build_all()
        self._closer.detach()  # The caller may keep the modelx model longer than it keeps us.
        return self.builder.model

    def top_space(self, name: str) -> Any:
        return self.builder.space(name)

    def put_inputs(self, basis: Basis, old: Basis) -> None:
        self.builder.put_inputs(basis, old)
        self.totals.expected = []

    def expect(self, nodes: Iterable[Node]) -> None:
        self.totals.expected += nodes if self.definition.has_policy_files else ()

    def redefine(self, project: Project) -> None:
        """Take up edited formulas in place, keeping the values that they do not touch.

        Formulas with a fault are refused before anything changes.
        """
        definition = define_model(project, self.name)
        check_names(definition, only=_to_check(self.definition, definition))
        if _outline(definition) != _outline(self.definition):
            raise LifecellsError(
                "this changes which spaces, parameters or inputs the model has. "
                "Make such a change in the files, and open the model again."
            )
        self.builder.redefine(definition)
        self.project, self.definition = project, definition
        self.spaces = describe_spaces(definition)
        self._places.clear()  # It would keep the items that modelx has dropped.

    @property
    def outlines(self) -> Outlines:
        return self.builder.outlines

    def lowered(self, space: str, cell: str) -> str | None:
        info = self.spaces[space].cells.get(cell)
        return (
            lowered(info.source, self.definition.spaces[space], self.definition) if info else None
        )

    def run(self, calculation: Callable[[], Any]) -> Any:
        """A rerun cannot make spaces while it is calculating. Nor can a total run a file. Each
        stops the calculation, which goes on afterwards."""
        while True:
            try:
                return super().run(calculation)
            except _Unprepared as lack:
                self.builder.prepare(lack.args[0])
            except _NoTotal:
                self.totals.work_out(calculation)

    def space(self, place: Place) -> Any:
        if not place.changes:
            return super().space(place)
        self.builder.prepare(place.name)
        self.builder.prepare(place.name + TWIN)
        twin = self.modelx_model.spaces[place.name + TWIN]
        item = partial(twin, place.changes, *self.modelx_args(place.args))
        return item() if is_formula_thread() else self.run(item)

    def place_of(self, space: Any) -> Place:
        place = super().place_of(space)
        if place.name.endswith(TWIN) and place.args:
            return Place(place.name.removesuffix(TWIN), place.args[1:], None, place.args[0])
        return place

    def with_changes(self, typed: Place) -> Place:
        if typed.name != INPUTS:
            self._check(typed)
        changes = typed_changes(typed, self.basis, self.outlines, self.totals.policy_layer)
        return typed._replace(changes=changes)

    def entry(self, node: Node) -> Entry | None:
        return super().entry(node) or self.totals.entry(node)

    def evaluate(self, node: Node) -> Any:
        is_file = node.cell in self.basis.change_files and node.place == Place(INPUTS)
        return self.basis.value(node.cell) if is_file else super().evaluate(node)

    def info(self, node: Node) -> CellInfo | None:
        is_changed = node.place.changes and changed_as(node)
        return changed_info(node, self.outlines) if is_changed else super().info(node)

    def precedents(self, node: Node) -> list[Node]:
        """The last trial of a goal seek is the one worth opening, so it comes first."""
        if self.totals.site(node):
            return self.totals.inputs_behind(node)
        found, info = super().precedents(node), self.info(node)
        return found[::-1] if info and "solve(" in info.source else found

    def dependents(self, node: Node) -> list[Node]:
        return [*self._dependents(node), *self.totals.resting_on(node)]

    def _dependents(self, node: Node) -> list[Node]:
        """A rerun's cell that only passes this value on is the same node, and has readers too."""
        if not self.builder.twins or node.cell in self.basis.change_files:
            return super().dependents(node)
        cells, args = self.space(node.place).cells[node.cell], self.modelx_args(node.args)
        found = [cells.node(*args)] if cells.node(*args).has_value() else []
        for each in found:
            found += each.succs if self.node_of(each) == node else []
        return [each for each in self._nodes_of(found) if each != node]

    def fault(self, cause: BaseException, frames: list[tuple[Node, int]]) -> Exception:
        if isinstance(cause, LookupError) and cause.args[:1] == (NOT_PREPARED,):
            return _Unprepared(cause.args[1])
        if isinstance(cause, LookupError) and cause.args[:1] == (NOT_KNOWN,):
            return _NoTotal()
        if isinstance(cause, Undecided):
            return Undecided(frames[-1][0])
        if missing := missing_faults(self.definition, self.basis, [node for node, _ in frames]):
            return LifecellsError(*missing)
        own = [(node, line - LINES_ADDED * bool(node.place.changes)) for node, line in frames]
        told = super().fault(cause, [each for each in own if not changed_as(each[0])] or own)
        infos = [self.info(node) for node, _ in frames[:-1]]
        if any(each and "solve(" in each.source for each in infos) and NO_SOLUTION not in str(told):
            advice = "If solve should not try that value, give it low=, high= or a better near=."
            return LifecellsError(f"{told}\n  {advice}")
        return told

    def formula_hashes(self) -> dict[str, str]:
        modules = sorted(self.definition.modules.items())
        return {file: hashlib.sha256(each.text.encode()).hexdigest() for file, each in modules}

    def resolve(self, text: str) -> Node:
        node = with_words_as_tables(super().resolve(text), self.definition, self.with_changes)
        return at_home(node, self.outlines)

    def node_of(self, modelx_node: Any) -> Node | None:
        node = super().node_of(modelx_node)
        if node is None or node.cell == GIVEN or node.place.name in (OUTLINES, KNOWN):
            return None
        if node.cell == TABLE_KEYS:
            is_missing = node.args[0] in self.basis.unsupplied
            return Node(Place(INPUTS), node.args[0]) if is_missing else None
        if node.place.name == INPUTS and node.cell in self.basis.change_files:
            return node._replace(args=())
        space = self.spaces.get(node.place.name)
        return None if space and node.cell in space.aliases else at_home(node, self.outlines)


class _Unprepared(Exception):
    """Holds the name of what `Builder.prepare` must make."""


class _NoTotal(Exception):
    """A total has yet to be worked out."""


def describe_spaces(definition: ModelDefinition) -> dict[str, SpaceInfo]:
    return {name: _describe(space) for name, space in definition.spaces.items()}


def _outline(definition: ModelDefinition) -> tuple[object, ...]:
    return {name: each.parameters for name, each in definition.spaces.items()}, {*definition.inputs}


def _to_check(old: ModelDefinition, new: ModelDefinition) -> list[str] | None:
    """The spaces with edited formulas; or None, for all, if a name or its arguments changed."""

    def forms(space: SpaceDefinition) -> dict[str, object]:
        cells = space.of_kind(Formula)
        kinds: dict[str, object] = {name: type(each) for name, each in space.members.items()}
        return kinds | {n: (c.parameters, len(c.tree.args.defaults)) for n, c in cells.items()}

    def sources(space: SpaceDefinition) -> dict[str, str]:
        return {name: each.source for name, each in space.of_kind(Formula).items()}

    was, now = ({name: forms(space) for name, space in m.spaces.items()} for m in (old, new))
    if was != now:
        return None
    return [
        name for name, space in new.spaces.items() if sources(space) != sources(old.spaces[name])
    ]


def _describe(space: SpaceDefinition) -> SpaceInfo:
    cells = {
        name: CellInfo(
            name, e.parameters, e.description, e.source, e.written_in, e.line, e.is_hidden
        )
        for name, e in space.of_kind(Formula).items()
    }
    for name, each in space.of_kind(Requirement).items():
        keys, description = each.declared.key_names, each.declared.description
        source = f"def {name}({', '.join(keys)}):\n    raise ValueError('{name} is not written')"
        cells[name] = CellInfo(name, keys, description, source, each.file, each.line, True)
    example = tuple(each.example for each in space.of_kind(DeclaredParameter).values())
    aliases = {name: space.members[name].name for name in space.aliases}
    heading = space.name, space.parameters, space.description
    return SpaceInfo(*heading, cells, space.file, example, aliases, space.is_hidden)
