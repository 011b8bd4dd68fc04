"""What each name in a formula stands for, resolved once for both back ends.

A back end may put values of its own kind among a place's parameters and its changes.
"""

import builtins
from typing import Any, NamedTuple

from lifecells import functions
from lifecells.loading import modules
from lifecells.loading.cells import Cells
from lifecells.loading.definition import INPUTS
from lifecells.loading.lowering import GIVEN
from lifecells.loading.nodes import Node, Place
from lifecells.loading.project_cells import ProjectCells
from lifecells.loading.rerun_cells import at_home, changed_as
from lifecells.reruns.changes import changed_formula, changed_keys, extended, narrowed

_OPERAND = "rerun__value_"


class CellName(NamedTuple):
    """At the place that answers for it. An input that a rerun changes is a cell of that rerun."""

    place: Place
    name: str


class InputName(NamedTuple):
    name: str


class ChangeFileName(NamedTuple):
    name: str


class ParameterName(NamedTuple):
    place: Place
    position: int


class SpaceName(NamedTuple):
    place: Place


class RerunName(NamedTuple):
    """The `given` of this place."""

    place: Place


class OperandName(NamedTuple):
    """A value that was given to a rerun. The formula of a changed input calls it."""

    value: Any


class ValueName(NamedTuple):
    """A constant, a function, or a reference of a saved model."""

    value: Any


Meaning = (
    CellName
    | InputName
    | ChangeFileName
    | ParameterName
    | SpaceName
    | RerunName
    | OperandName
    | ValueName
)


class Names:
    def __init__(self, cells: Cells) -> None:
        self.cells = cells

    def member(self, place: Place, name: str) -> Meaning | None:
        """What `Space.name` is; None if there is no such thing."""
        if isinstance(self.cells, ProjectCells):
            return self._declared(self.cells, place, name)
        return self.in_modelx(place, name)

    def meaning(self, place: Place, name: str) -> Meaning | None:
        """What the bare name is, in a formula of this place."""
        if found := self.member(place, name):
            return found
        if isinstance(self.cells, ProjectCells):
            if name.startswith(_OPERAND):
                steps = [step for _, layer in place.changes for step in layer]
                return OperandName(steps[int(name.removeprefix(_OPERAND))][3])
            if name == INPUTS:
                return SpaceName(Place(INPUTS))
            if name in functions.NAMED:
                return ValueName(functions.NAMED[name])
        is_built_in = hasattr(builtins, name) and not name.startswith("_")
        return ValueName(getattr(builtins, name)) if is_built_in else None

    def in_modelx(self, place: Place, name: str) -> Meaning | None:
        """For a saved model, and for what a program has added to a project's modelx model."""
        space = self.cells.space(place)
        if name in space.cells:
            return CellName(place, name)
        outer: Place | None = place
        while outer is not None:
            names = self.cells.spaces[outer.path].parameters if outer.args else ()
            if name in names:
                return ParameterName(outer, names.index(name))
            outer = outer.parent
        if name in space.spaces:
            return SpaceName(Place(name, (), place))
        return ValueName(space.refs[name]) if name in space.refs else None

    def formula(self, cell: CellName) -> str | None:
        """The source that the evaluators follow."""
        if name := changed_as(Node(*cell)):
            rule = self._project.outlines.rule(name)
            return changed_formula(name, rule, cell.place.changes, lambda at: f"{_OPERAND}{at}()")
        if isinstance(self.cells, ProjectCells):
            return self.cells.lowered(cell.place.name, cell.name)
        info = self.cells.info(Node(*cell))
        return info.source if info else None

    def parameters(self, cell: CellName) -> tuple[str, ...]:
        if cell.place.name == INPUTS:
            return tuple(self._project.outlines.rule(cell.name)["keys"])
        return self.cells.spaces[cell.place.path].cells[cell.name].parameters

    def rerun(self, place: Place, parts: Any) -> Place:
        """The place with the arguments of one call of `given`. Raises ValueError."""
        outlines = self._project.outlines
        outline = outlines.of(place.name)
        changes = extended(place.changes, parts, outline, outlines.rules)
        return place._replace(changes=narrowed(changes, outline["reads"]))

    def keys(self, table: CellName) -> tuple[Any, ...]:
        """Of a table that a rerun changes."""

        def keys_of(name: str) -> list[Any]:
            return list(self.cells.basis.entries.get(name, ()))

        return changed_keys(table.name, table.place.changes, keys_of)

    @property
    def _project(self) -> ProjectCells:
        assert isinstance(self.cells, ProjectCells)
        return self.cells

    def _declared(self, cells: ProjectCells, place: Place, name: str) -> Meaning | None:
        if place.name == INPUTS:
            return InputName(name) if name in cells.basis.inputs and not place.changes else None
        space = cells.definition.spaces[place.name]
        match space.members.get(name):
            case modules.Formula(name) | modules.Requirement(name):
                return CellName(at_home(Node(place, name), cells.outlines).place, name)
            case modules.DeclaredInput(name, declared=declared):
                home = at_home(Node(Place(INPUTS, changes=place.changes), name), cells.outlines)
                if declared.changes:
                    return ChangeFileName(name)
                return CellName(home.place, name) if home.place.changes else InputName(name)
            case modules.DeclaredParameter():
                return ParameterName(place, space.parameters.index(name))
            case modules.DeclaredSpace():
                reads = cells.outlines.of(name)["reads"] if place.changes else frozenset()
                return SpaceName(Place(name, changes=narrowed(place.changes, reads)))
            case modules.Constant(value=value):
                return ValueName(value)
        return RerunName(place) if name == GIVEN else None
