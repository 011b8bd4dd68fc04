"""A model's spaces and inputs, with inheritance resolved."""

from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import Any, TypeVar

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError, suggestion
from lifecells.loading.modules import (
    DeclaredInput,
    DeclaredParameter,
    Formula,
    Located,
    Module,
    read_module,
)
from lifecells.loading.project import Project
from lifecells.loading.replacements import Replacement, chance_supplies, unmarked_replacements

INPUTS = "Inputs"
Member = TypeVar("Member", bound=Located)


@dataclass(frozen=True)
class SpaceDefinition:
    name: str
    file: str
    description: str
    members: dict[str, Located]  # Its own and those inherited, bases first.

    def of_kind(self, kind: type[Member]) -> dict[str, Member]:
        return {name: each for name, each in self.members.items() if isinstance(each, kind)}

    @property
    def parameters(self) -> tuple[str, ...]:
        return tuple(self.of_kind(DeclaredParameter))


@dataclass(frozen=True)
class ModelDefinition:
    name: str
    spaces: dict[str, SpaceDefinition]
    inputs: dict[str, DeclaredInput]
    modules: dict[str, Module] = field(repr=False)
    unmarked: list[Replacement] = field(repr=False)


def space_name(file: str) -> str:
    """`existing_business.py` holds the space `ExistingBusiness`."""
    return "".join(word[:1].upper() + word[1:] for word in PurePosixPath(file).stem.split("_"))


def define_model(project: Project, name: str) -> ModelDefinition:
    project.require_model(name)
    resolver = _Resolver(project)
    faults = Faults()
    spaces: dict[str, SpaceDefinition] = {}
    inputs: dict[str, DeclaredInput] = {}
    for file in project.space_files(name):
        with faults.at():
            title = space_name(file)
            if not title.isidentifier() or title in (INPUTS, *spaces):
                raise LifecellsError(f"{file}: a space cannot be named '{title}'. Rename the file.")
            members = resolver.members(file)
            space = SpaceDefinition(title, file, resolver.modules[file].description, members)
            spaces[title] = space
            for input_name, each in space.of_kind(DeclaredInput).items():
                inputs[input_name] = _merged(each, inputs.get(input_name, each))
    faults.raise_any()
    unmarked = unmarked_replacements(resolver.modules, resolver.lineages)
    for space in spaces.values():
        cells = {name: each for name, each in space.of_kind(Formula).items() if name in inputs}
        unmarked += chance_supplies(space.file, cells, resolver.modules, resolver.lineages)
    return ModelDefinition(name, spaces, inputs, resolver.modules, unmarked)


class _Resolver:
    """A cell supplies an input of its name, and replaces a cell of a file that it inherits."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.modules: dict[str, Module] = {}
        self.lineages: dict[str, list[str]] = {}

    def lineage(self, file: str, heirs: tuple[str, ...] = ()) -> list[str]:
        """The files that this one inherits, directly or not, and last itself."""
        if file not in self.lineages:
            module = self.modules[file] = read_module(self.project, file)
            files: list[str] = []
            for base, line in module.bases.items():
                if base in (*heirs, file):
                    chain = " -> ".join((*heirs, file, base))
                    raise LifecellsError(
                        f"{file}, line {line}: files inherit in a circle: {chain}."
                    )
                files += self.lineage(base, (*heirs, file))
            self.lineages[file] = list(dict.fromkeys([*files, file]))
            self._check_imported_names(module)
        return self.lineages[file]

    def members(self, file: str) -> dict[str, Located]:
        rivals: dict[str, list[Located]] = {}
        for each in self.lineage(file):
            for name, member in self.modules[each].members.items():
                rivals.setdefault(name, []).append(member)
        return {name: self._winner(members, file) for name, members in rivals.items()}

    def _winner(self, members: list[Located], file: str) -> Located:
        standing = [
            member
            for member in members
            if not any(self._replaces(other, member) for other in members if other is not member)
        ]
        supplied = [member for member in standing if not isinstance(member, DeclaredInput)]
        declared = [member for member in members if isinstance(member, DeclaredInput)]
        if not supplied:
            winner = declared[-1]
            for other in declared[:-1]:
                winner = _merged(other, winner)
            return winner
        first, last = supplied[0], supplied[-1]
        if replace(first, file=last.file, line=last.line) != last:
            raise LifecellsError(
                f"{file}: inherits '{last.name}' from both {first.place} and {last.place}. "
                "Define it here to say which is meant."
            )
        for each in declared:
            _check_supply(each, last)
        return last

    def _replaces(self, heir: Located, member: Located) -> bool:
        return member.file in self.lineages[heir.file]

    def _check_imported_names(self, module: Module) -> None:
        for wanted, file in module.imported_names:
            known = [name for each in self.lineages[file] for name in self.modules[each].members]
            if wanted.name not in known:
                raise LifecellsError(
                    f"{wanted.place}: {file} has no '{wanted.name}'."
                    + suggestion(wanted.name, known)
                )


def _check_supply(wanted: DeclaredInput, supply: Located) -> None:
    keys = wanted.declared.key_names
    if isinstance(supply, Formula):
        optional = len(supply.tree.args.defaults)
        if len(supply.parameters) - optional <= len(keys) <= len(supply.parameters):
            return
    raise LifecellsError(
        f"{supply.place}: '{supply.name}' supplies the input of {wanted.place}, "
        f"so it must be a cell {supply.name}({', '.join(keys)})."
    )


def _merged(other: DeclaredInput, main: DeclaredInput) -> DeclaredInput:
    """One input that two files declare: the words of `main`, within the limits of both."""
    first, second = main.declared, other.declared
    if len(first.key_names) != len(second.key_names):
        raise LifecellsError(
            f"{main.place}: the input '{main.name}' has other keys in {other.place}."
        )
    blank = Input("")
    unstated: dict[str, Any] = {
        option: value
        for option, value in vars(second).items()
        if getattr(first, option) == getattr(blank, option)
    }
    lows = [each.low for each in (first, second) if each.low is not None]
    highs = [each.high for each in (first, second) if each.high is not None]
    limits: dict[str, Any] = {"low": max(lows, default=None), "high": min(highs, default=None)}
    return replace(main, declared=replace(first, **(unstated | limits)))
