"""What each cell could read, whatever the inputs: found from the formulas, without running them."""

import ast
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from lifecells.loading.definition import INPUTS, ModelDefinition, SpaceDefinition
from lifecells.loading.modules import (
    DeclaredInput,
    DeclaredParameter,
    DeclaredSpace,
    Formula,
    Requirement,
)

Name = tuple[str, str]  # A space, or INPUTS, and a member of it.


class Uses(NamedTuple):
    names: list[Name]
    spaces: list[str]  # Those that it returns or passes on, whose cells anyone may then read.
    attributes: list[str]  # The cells that it reads of spaces that it is given.


class Dependencies:
    def __init__(self, model: ModelDefinition) -> None:
        self.model = model
        self._uses: dict[Name, Uses] = {}

    def uses(self, name: Name) -> Uses:
        if name not in self._uses:
            space = self.model.spaces.get(name[0])
            cell = space and space.members[name[1]]
            found = self._uses[name] = Uses([], [], [])
            if space and isinstance(cell, Formula):
                local = {*cell.parameters}
                for statement in cell.tree.body:
                    self._note(statement, space, local, found)
                found.names.extend((space.name, each.name) for each in space.totals_of(cell.name))
        return self._uses[name]

    def precedents(self, name: Name) -> list[Name]:
        """A cell of a space that is passed around is taken to be that of any such space."""
        uses = self.uses(name)
        far = (named(space, uses.attributes) for space in self._spaces_passed_around)
        return [*uses.names, *(each for names in far for each in names)]

    def readers(self, starts: Iterable[Name]) -> dict[Name, list[Name]]:
        """All that these could come to read, each with the cells that read it."""
        found: dict[Name, list[Name]] = {each: [] for each in starts}
        queue = list(found)
        for reader in queue:
            for name in dict.fromkeys(self.precedents(reader)):
                queue += [] if name in found else [name]
                found.setdefault(name, []).append(reader)
        return found

    def cells_of(self, space: str) -> list[Name]:
        definition = self.model.spaces[space]
        return list(named(definition, definition.members))

    @cached_property
    def _spaces_passed_around(self) -> list[SpaceDefinition]:
        cells = (cell for space in self.model.spaces for cell in self.cells_of(space))
        found = dict.fromkeys(space for cell in cells for space in self.uses(cell).spaces)
        return [self.model.spaces[each] for each in found]

    def _note(self, node: ast.AST, space: SpaceDefinition, local: set[str], found: Uses) -> None:
        inner: Iterable[ast.AST] = ast.iter_child_nodes(node)
        if isinstance(node, ast.GeneratorExp | ast.ListComp):
            self._note(node.generators[0].iter, space, local, found)
            targets = (each for loop in node.generators for each in ast.walk(loop.target))
            local = local | {each.id for each in targets if isinstance(each, ast.Name)}
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            local.add(node.id)
        elif isinstance(node, ast.Attribute):
            owner, arguments = named_space(node.value, space)
            if owner in self.model.spaces and node.attr != "given":
                found.names.extend(named(self.model.spaces[owner], [node.attr]))
                inner = arguments
            else:
                found.attributes.append(node.attr)
        elif isinstance(node, ast.Name) and node.id not in local:
            found.names.extend(named(space, [node.id]))
            if isinstance(space.members.get(node.id), DeclaredSpace):
                found.spaces.extend({node.id} & self.model.spaces.keys())
        for each in inner:
            self._note(each, space, local, found)


def named_space(node: ast.expr, space: SpaceDefinition) -> tuple[str, list[ast.AST]]:
    """The `Policy` of `Policy[age].given(premium=p)`, or "", and the expressions on the way."""
    arguments: list[ast.AST] = []
    while True:
        match node:
            case ast.Name(name) if isinstance(space.members.get(name), DeclaredSpace):
                return name, arguments
            case ast.Subscript(node, index):
                arguments.append(index)
            case ast.Call(ast.Attribute(node, "given"), positional, keywords):
                arguments += [*positional, *keywords]
            case _:
                return "", arguments


def named(space: SpaceDefinition, names: Iterable[str]) -> Iterator[Name]:
    for member in map(space.members.get, names):
        if isinstance(member, DeclaredInput):
            yield INPUTS, member.name
        elif isinstance(member, Formula | Requirement | DeclaredParameter):
            yield space.name, member.name
