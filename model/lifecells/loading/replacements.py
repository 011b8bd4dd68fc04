"""Cells that replace inherited ones, and whether they say so with `override`."""

import ast
import builtins
import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from lifecells.errors import Faults, suggestion
from lifecells.functions import FUNCTIONS
from lifecells.loading.function_cells import ALWAYS_THERE
from lifecells.loading.modules import (
    DeclaredInput,
    DeclaredParameter,
    Formula,
    Located,
    Module,
    Requirement,
    Wanted,
)

RELEASED = (
    "This project was copied from the library before it had @override. Its numbers are not "
    "affected. To mark the library's own replacements, run: lifecells check --mark-overrides"
)


@dataclass(frozen=True)
class Replacement:
    heir: Located
    replaced: Located  # Of another name if the heir hides a function: then it is a cell using that.
    is_released: bool = False  # The library of 0.1.0 made it, and not the user.

    @property
    def digests(self) -> set[str]:
        """By its place; and by its words, for a copy of a model under another name."""
        files = f"{self.heir.file} {self.replaced.file}"
        words = self.heir.source if isinstance(self.heir, Formula) else ""
        keys = (files, re.sub(r"spaces/[^/]+/", "", files) + words)
        return {hashlib.sha256(f"{self.heir.name} {key}".encode()).hexdigest()[:10] for key in keys}

    def __str__(self) -> str:
        name, other = self.heir.name, self.replaced
        if isinstance(other, DeclaredInput):
            package = self.heir.file.removesuffix(".py").replace("/", ".")
            return (
                f"{self.heir.place}: '{name}' takes the place of the input of {other.place}, in a "
                "space that inherits both files; other spaces read it from the input files. If "
                f"that is meant, write 'from {package} import {name}' there. If not, rename it."
            )
        if other.is_hidden and isinstance(other, Formula):
            return (
                f"{self.heir.place}: '{name}' is a former cell of {other.file}, which today's "
                "formulas no longer read, so replacing it changes none of their figures. Replace "
                "a cell that they do read (lifecells list shows them), or rename it."
            )
        if other.name != name:
            what = f"the function {name} that '{other.name}' uses in {other.place}"
        else:
            what = f"the '{name}' that it inherits from {other.place}, in inherited formulas too"
        is_cell = isinstance(self.heir, Formula)
        mark = "@override above it" if is_cell else f"{name} = override(...)"
        return (
            f"{self.heir.place}: '{name}' replaces {what}. If that is meant, write {mark} "
            "(from lifecells import override). If not, rename it."
        )


def unmarked_replacements(
    modules: Mapping[str, Module], lineages: Mapping[str, list[str]]
) -> list[Replacement]:
    """A mark on something that replaces nothing is a fault: its name is likely to be misspelt."""
    found, faults = [], Faults()
    for file, module in modules.items():
        inherited: dict[str, list[Located]] = {}
        for base in lineages[file][:-1]:
            for name, member in modules[base].members.items():
                standing = [e for e in inherited.get(name, []) if e.file not in lineages[base]]
                inherited[name] = [*standing, member]
        own = []
        for name, member in module.members.items():
            own += [Replacement(member, e) for e in inherited.get(name, []) if _replaces(member, e)]
            if name in module.marked and name not in inherited and not _is_function(name):
                faults.add(
                    f"{member.place}: '{name}' is marked override, but this file inherits nothing "
                    f"of that name.{suggestion(name, inherited) or ' Take the mark off.'}"
                )
        found += _unmarked(own, module)
        found += _hidden_functions([modules[each] for each in lineages[file]], lineages)
    faults.raise_any()
    return list({str(each): each for each in found}.values())


def chance_supplies(
    file: str,
    members: Mapping[str, Located],
    modules: Mapping[str, Module],
    lineages: Mapping[str, list[str]],
) -> Iterator[Replacement]:
    """Cells that meet an input of their name only because this space inherits both files.

    That is how files are put together, so `members` are just those whose names are also in the
    input files. A space that imports the name has seen the cell.
    """
    family = [modules[each] for each in lineages[file]]
    seen = {(wanted.name, base) for each in family for wanted, base in each.imported_names}
    for name, cell in members.items():
        if any(name == wanted and cell.file in lineages[base] for wanted, base in seen):
            continue
        namesakes = [each.members[name] for each in family if name in each.members]
        inputs = [each for each in namesakes if isinstance(each, DeclaredInput)]
        if inputs and not any(each.file in lineages[cell.file] for each in inputs):
            yield Replacement(cell, inputs[-1])


def replacement_notices(unmarked: Iterable[Replacement]) -> list[str]:
    told = [RELEASED if each.is_released else str(each) for each in unmarked]
    return sorted(dict.fromkeys(told), key=lambda each: each == RELEASED)


def _replaces(heir: Located, inherited: Located) -> bool:
    """An input is there to be supplied, and a declaration may be made again."""
    if isinstance(inherited, Wanted) or isinstance(heir, Requirement) or heir.is_hidden:
        return False
    if isinstance(inherited, DeclaredParameter) and isinstance(heir, DeclaredParameter):
        return False
    return isinstance(heir, Formula) or replace(heir, file="", line=0) != replace(
        inherited, file="", line=0
    )


def _is_function(name: str) -> bool:
    return name in FUNCTIONS or hasattr(builtins, name)


def _hidden_functions(
    family: list[Module], lineages: Mapping[str, list[str]]
) -> Iterator[Replacement]:
    """A cell `exp`, for expenses, is what every formula of its space then gets for exp(x)."""
    for module in family:
        for name in filter(_is_function, sorted(module.members.keys() - module.marked)):
            member = module.members[name]
            if not isinstance(member, Formula | Wanted):
                continue
            owners = {each.file for each in family if name in each.members}
            strangers = [each for each in family if owners.isdisjoint(lineages[each.file])]
            if name in FUNCTIONS and name not in ALWAYS_THERE:  # Older files mean their own.
                imports = rf"from lifecells import (\([^)]*|.*)\b{name}\b"
                strangers = [each for each in strangers if re.search(imports, each.text)]
            cells = (cell for each in strangers for cell in each.members.values())
            if user := next((each for each in cells if _calls(each, name)), None):
                yield Replacement(member, user)


def _calls(cell: Located, name: str) -> bool:
    nodes = ast.walk(cell.tree) if isinstance(cell, Formula) else ()
    return any(isinstance(each, ast.Call) and ast.unparse(each.func) == name for each in nodes)


def _unmarked(replacements: list[Replacement], module: Module) -> list[Replacement]:
    """The user's marks leave a file the release's. Marks taken off the library's cells do not."""
    released = [each for each in replacements if each.digests & _released()]
    imports_mark = re.search(r"^from lifecells import .*\boverride\b", module.text, re.MULTILINE)
    if (imports_mark and not module.marked) or any(e.heir.name in module.marked for e in released):
        released = []
    return [
        replace(each, is_released=each in released)
        for each in replacements
        if each.heir.name not in module.marked
    ]


@cache
def _released() -> set[str]:
    text = Path(__file__).with_name("released_replacements.txt").read_text(encoding="utf-8")
    return set(re.sub("#.*", "", text).split())
