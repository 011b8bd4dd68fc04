"""A model of a project, as cells."""

import hashlib
from typing import Any

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.inputs.basis import Basis, read_basis
from lifecells.loading.builder import Builder
from lifecells.loading.cells import CellInfo, Cells, SpaceInfo, close_unused_models
from lifecells.loading.definition import (
    ModelDefinition,
    SpaceDefinition,
    define_model,
)
from lifecells.loading.missing import missing_faults
from lifecells.loading.modules import DeclaredParameter, Formula, Requirement
from lifecells.loading.names import TABLE_KEYS, check_names
from lifecells.loading.nodes import Node
from lifecells.loading.project import Project
from lifecells.loading.table_arguments import with_words_as_tables


class ProjectCells(Cells):
    def __init__(self, project: Project, name: str, basis: Basis | None = None) -> None:
        close_unused_models()
        self.project = project
        self.definition = define_model(project, name)
        check_names(self.definition)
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

    def fault(self, cause: BaseException, frames: list[tuple[Node, int]]) -> LifecellsError:
        nodes = [node for node, _ in frames]
        missing = missing_faults(self.definition, self.basis, nodes)
        return LifecellsError(*missing) if missing else super().fault(cause, frames)

    def formula_hashes(self) -> dict[str, str]:
        modules = sorted(self.definition.modules.items())
        return {file: hashlib.sha256(each.text.encode()).hexdigest() for file, each in modules}

    def resolve(self, text: str) -> Node:
        return with_words_as_tables(super().resolve(text), self.definition)

    def node_of(self, modelx_node: Any) -> Node | None:
        node = super().node_of(modelx_node)
        if node is None or node.cell == TABLE_KEYS:
            is_missing = node and node.args[0] in self.basis.unsupplied
            return Node(node.place, node.args[0]) if node and is_missing else None
        space = self.spaces.get(node.place.name)
        return None if space and node.cell in space.aliases else node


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
