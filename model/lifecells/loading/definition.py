"""A model's spaces and inputs, with inheritance resolved."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePosixPath
from typing import TypeVar

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError
from lifecells.loading.inheritance import Resolver, meaning, merged
from lifecells.loading.modules import (
    Alias,
    DeclaredInput,
    DeclaredParameter,
    DeclaredSpace,
    Formula,
    Located,
    Module,
)
from lifecells.loading.project import Project
from lifecells.loading.replacements import Replacement, chance_supplies, unmarked_replacements
from lifecells.loading.total_syntax import Total, totals_in

INPUTS = "Inputs"
Member = TypeVar("Member", bound=Located)


@dataclass(frozen=True)
class SpaceDefinition:
    name: str
    file: str
    description: str
    # Its own and those inherited, bases first. A second name leads to the member itself.
    members: dict[str, Located]
    aliases: dict[str, Alias]
    supplied: dict[str, Input]  # The inputs whose place a cell takes, for their bounds.
    is_hidden: bool = False  # It is there only so that its former name goes on working.

    def of_kind(self, kind: type[Member]) -> dict[str, Member]:
        return {
            name: each
            for name, each in self.members.items()
            if isinstance(each, kind) and name not in self.aliases
        }

    def totals_of(self, cell: str) -> list[Total]:
        return [each for each in self._totals if each.cell == cell]

    @cached_property
    def _totals(self) -> list[Total]:
        return list(self.of_kind(Total).values())

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return tuple(self.of_kind(DeclaredParameter))

    @cached_property
    def parameter_readers(self) -> tuple[str, ...]:
        """The sources of the formulas that may name a parameter, which no argument hides."""
        return tuple(
            each.source
            for each in self.of_kind(Formula).values()
            if any(name in each.source for name in self.parameters)
            and not {*each.parameters} & {*self.parameters}
        )


@dataclass(frozen=True)
class ModelDefinition:
    name: str
    spaces: dict[str, SpaceDefinition]
    inputs: dict[str, DeclaredInput]
    modules: dict[str, Module] = field(repr=False)
    lineages: dict[str, list[str]] = field(repr=False)  # What each file inherits, and last itself.
    unmarked: list[Replacement] = field(repr=False)

    @property
    def has_policy_files(self) -> bool:
        return any(each.declared.policies for each in self.inputs.values())


def space_name(file: str) -> str:
    """`existing_business.py` holds the space `ExistingBusiness`."""
    return "".join(word[:1].upper() + word[1:] for word in PurePosixPath(file).stem.split("_"))


def define_model(project: Project, name: str) -> ModelDefinition:
    project.require_model(name)
    resolver = Resolver(project)
    faults = Faults()
    spaces: dict[str, SpaceDefinition] = {}
    inputs: dict[str, DeclaredInput] = {}
    for file in project.space_files(name):
        with faults.at():
            title = space_name(file)
            if not title.isidentifier() or title in (INPUTS, *spaces):
                raise LifecellsError(f"{file}: a space cannot be named '{title}'. Rename the file.")
            spaces[title] = space = define_space(resolver, file)
            for input_name, each in space.of_kind(DeclaredInput).items():
                inputs[input_name] = merged(each, inputs.get(input_name, each))
    faults.raise_any()
    written = {title: space.members for title, space in spaces.items()}
    for title, space in spaces.items():
        with faults.at():
            spaces[title] = replace(
                space, members=space.members | totals_in(space.members, written)
            )
    faults.raise_any()
    unmarked = unmarked_replacements(resolver.modules, resolver.lineages)
    for space in spaces.values():
        cells = {name: each for name, each in space.of_kind(Formula).items() if name in inputs}
        unmarked += chance_supplies(space.file, cells, resolver.modules, resolver.lineages)
    for file in project.former_space_files(name):
        with suppress(LifecellsError):  # The user may have changed what it rests on.
            space = define_space(resolver, file)
            needed = [*space.of_kind(DeclaredInput), *space.of_kind(DeclaredSpace)]
            if all(each in (*inputs, *spaces, space.name) for each in needed):
                spaces.setdefault(space.name, space)
    modules = {file: each for file, each in resolver.modules.items() if not each.is_gone}
    return ModelDefinition(name, spaces, inputs, modules, resolver.lineages, unmarked)


def define_space(resolver: Resolver, file: str) -> SpaceDefinition:
    written = resolver.members(file)
    members = {name: each for name in written if (each := meaning(name, written))}
    aliases = {name: each for name in members if isinstance(each := written[name], Alias)}
    module = resolver.modules[file]
    supplied = {
        each.name: each.declared
        for base in resolver.lineages[file]
        for each in resolver.modules[base].members.values()
        if isinstance(each, DeclaredInput) and isinstance(written.get(each.name), Formula)
    }
    heading = space_name(file), file, module.description
    return SpaceDefinition(*heading, members, aliases, supplied, module.is_gone)
