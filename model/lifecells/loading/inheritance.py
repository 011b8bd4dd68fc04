"""The members of a formula file, with those of the files that it inherits."""

from dataclasses import replace
from typing import Any

from lifecells.declarations import Input
from lifecells.errors import LifecellsError, suggestion
from lifecells.loading.former_files import FormerFiles
from lifecells.loading.former_names import TABLE
from lifecells.loading.modules import (
    Alias,
    DeclaredInput,
    Formula,
    Located,
    Module,
    Requirement,
    Wanted,
    read_module,
)
from lifecells.loading.project import Project, library


class Resolver:
    """A cell supplies an input of its name, and replaces a cell of a file that it inherits."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.modules: dict[str, Module] = {}
        self.lineages: dict[str, list[str]] = {}
        self.former = FormerFiles(project, self.modules, self.lineages, self._members_of_source)
        self._of_library: Resolver | None = None

    def lineage(self, file: str, heirs: tuple[str, ...] = ()) -> list[str]:
        """The files that this one inherits, directly or not, and last itself."""
        if file not in self.lineages:
            is_gone = self.project.is_gone(file)
            module = self.former.outline(file) if is_gone else read_module(self.project, file)
            self.modules[file] = module
            files: list[str] = []
            for base, line in module.bases.items():
                if base in (*heirs, file):
                    chain = " -> ".join((*heirs, file, base))
                    raise LifecellsError(
                        f"{file}, line {line}: files inherit in a circle: {chain}."
                    )
                files += self.lineage(base, (*heirs, file))
            self.former.complete(module, files)
            self.lineages[file] = list(dict.fromkeys([*files, file]))
            self._check_imported_names(module)
        return self.lineages[file]

    def members(self, file: str) -> dict[str, Located]:
        rivals: dict[str, list[Located]] = {}
        for member in self.former.reconciled(self.lineage(file)):
            rivals.setdefault(member.name, []).append(member)
        found = {}
        for name, members in rivals.items():
            shown = [each for each in members if not each.is_hidden]
            found[name] = self._winner(shown, file) if shown else members[-1]
        for name, members in rivals.items():
            for each in members:
                if isinstance(each, Wanted) and not each.is_hidden:
                    _check_supply(each, found[name], meaning(name, found))
        return found

    def _members_of_source(self, file: str) -> dict[str, Located]:
        if self.project.locate(file) and (file.startswith("formulas/") or self._is_todays(file)):
            return self.members(file)
        self._of_library = self._of_library or Resolver(library())
        return self._of_library.members(file)

    def _is_todays(self, file: str) -> bool:
        """An older copy of a space rests on the very files that are being rebuilt from it."""
        if not (self.project.root / TABLE).is_file():
            return False
        family = [file]
        for each in family:
            if self.project.is_gone(each):
                return False
            module = self.modules.get(each) or read_module(self.project, each)
            family += [base for base in module.bases if base not in family]
        return True

    def _winner(self, members: list[Located], file: str) -> Located:
        standing = [
            member
            for member in members
            if not any(self._replaces(other, member) for other in members if other is not member)
        ]
        supplied = [member for member in standing if not isinstance(member, Wanted)]
        if not supplied:
            is_input = any(isinstance(member, DeclaredInput) for member in standing)
            declared = [member for member in members if isinstance(member, DeclaredInput)]
            if not is_input:
                return standing[-1]
            winner = declared[-1]
            for other in declared[:-1]:
                winner = merged(other, winner)
            return winner
        first, last = supplied[0], supplied[-1]
        if replace(first, file=last.file, line=last.line) != last:
            raise LifecellsError(
                f"{file}: inherits '{last.name}' from both {first.place} and {last.place}. "
                "Define it here to say which is meant."
            )
        return last

    def _replaces(self, heir: Located, member: Located) -> bool:
        """To require a cell is no reason to drop the one that is inherited."""
        is_supplied = isinstance(heir, Requirement) and not isinstance(member, Requirement)
        is_heir = heir.file != member.file and member.file in self.lineages[heir.file]
        return is_heir and not is_supplied

    def _check_imported_names(self, module: Module) -> None:
        for wanted, file in module.imported_names:
            family = (self.modules[base] for base in self.lineages[file])
            members = [each for base in family for each in base.members.values()]
            if all(each.name != wanted.name for each in members):
                raise LifecellsError(
                    f"{wanted.place}: {file} has no '{wanted.name}'."
                    + suggestion(wanted.name, (e.name for e in members if not e.is_hidden))
                )


def meaning(name: str, members: dict[str, Located]) -> Located | None:
    """What the name stands for, through any other names. None if a former name has lost it."""
    member, seen = members[name], [name]
    while isinstance(member, Alias):
        if member.target in seen or member.target not in members:
            if members[name].is_hidden:
                return None
            if member.target in seen:
                circle = " = ".join([*seen, member.target])
                raise LifecellsError(f"{member.place}: names go round in a circle: {circle}.")
            raise LifecellsError(
                f"{member.place}: there is no cell or input '{member.target}'."
                + suggestion(member.target, members)
            )
        seen.append(member.target)
        member = members[member.target]
    if member is not members[name] and not isinstance(member, Formula | Wanted):
        raise LifecellsError(
            f"{members[name].place}: only a cell or an input can have a second name, and "
            f"'{member.name}' is neither. Write a cell (def {name}) that returns it."
        )
    return member


def _check_supply(wanted: Wanted, supply: Located, meant: Located | None) -> None:
    keys = wanted.declared.key_names
    if isinstance(meant, Formula):
        optional = len(meant.tree.args.defaults)
        if len(meant.parameters) - optional <= len(keys) <= len(meant.parameters):
            return
    if isinstance(meant, Wanted) and len(meant.declared.key_names) == len(keys):
        return
    what = "cell required in" if isinstance(wanted, Requirement) else "input of"
    raise LifecellsError(
        f"{supply.place}: '{supply.name}' supplies the {what} {wanted.place}, "
        f"so it must be a cell {supply.name}({', '.join(keys)})."
    )


def merged(other: DeclaredInput, main: DeclaredInput) -> DeclaredInput:
    """One input that two files declare: the words of `main`, within the limits of both."""
    first, second = main.declared, other.declared
    if len(first.key_names) != len(second.key_names):
        raise LifecellsError(
            f"{main.place}: the input '{main.name}' has other keys in {other.place}."
        )
    if second.across:  # The two may call their keys by other names.
        across = first.key_names[second.key_names.index(second.across)]
        second = replace(second, by=first.by, across=across)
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
