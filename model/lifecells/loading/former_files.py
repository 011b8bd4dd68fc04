"""Formula files as the table of former names says that they were."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from lifecells.errors import LifecellsError
from lifecells.loading.former_names import TABLE, FormerFile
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
from lifecells.loading.renaming import names_used, renamed


class FormerFiles:
    def __init__(
        self,
        project: Project,
        modules: Mapping[str, Module],
        lineages: Mapping[str, list[str]],
        members_of: Callable[[str], dict[str, Located]],
    ) -> None:
        self.project = project
        self.modules = modules
        self.lineages = lineages
        self.members_of = members_of
        self.entries: dict[str, FormerFile] = {}  # Of the files that have been read.
        self._being_taken: set[tuple[str, str]] = set()

    def outline(self, file: str) -> Module:
        """A file that is gone, with its bases and what the table writes out for it."""
        entry = self.project.former_names.gone[file]
        module = read_module(self.project, file, entry.written)
        module.bases = dict.fromkeys(entry.inherits, 1) | module.bases
        module.is_gone = True
        return module

    def complete(self, module: Module, bases: list[str]) -> None:
        """Give a file the members that it had, once its bases have been read."""
        table = self.project.former_names
        entry = (table.gone if module.is_gone else table.kept).get(module.file)
        if entry is None or (self._has_gone_base(module) and not module.is_gone):
            return
        self.entries[module.file] = entry
        inherited = {name for each in bases for name in self.modules[each].members}
        if module.is_gone:
            # Its cells use the names of the files that it inherited, too.
            self._take(module, entry, self._renamed([*bases, module.file]), inherited)
            module.marked |= module.members.keys() & inherited
            return
        lost = read_module(self.project, module.file, entry.written)
        try:
            self._take(lost, entry, {}, {*inherited, *module.members})
        except LifecellsError:
            return  # The user has changed the library, which is theirs to change.
        aliases = [Alias(old, module.file, 1, new) for old, new in entry.renamed.items()]
        for each in (*lost.members.values(), *aliases):
            module.members.setdefault(each.name, replace(each, is_hidden=True))

    def _renamed(self, files: list[str]) -> dict[str, str]:
        entries = [self.entries[each] for each in files if each in self.entries]
        return {old: new for each in entries for old, new in each.renamed.items()}

    def _take(
        self, module: Module, entry: FormerFile, names: dict[str, str], known: set[str]
    ) -> None:
        """Copy today's cells under their former names, with any newer ones that they need."""
        former = {new: old for old, new in names.items()}
        listed = {name for each in entry.takes.values() for name in each}
        for source, wanted in entry.takes.items():
            today = self._members_for(module.file, source)
            pending = list(wanted)
            for name in pending:
                if name in module.members:
                    continue
                if (member := today.get(names.get(name, name))) is None:
                    raise LifecellsError(
                        f"{TABLE}: {source} has no '{names.get(name, name)}', which stands for "
                        f"the '{name}' of the former {module.file}."
                    )
                copy = renamed(member, former | {member.name: name})
                if isinstance(copy, Requirement) and module.is_gone:  # A file could supply it.
                    copy = DeclaredInput(copy.name, copy.file, copy.line, copy.declared)
                module.members[name] = replace(copy, file=module.file, origin=member.written_in)
                needed = (former.get(each, each) for each in names_used(member) if each in today)
                pending += [each for each in needed if each not in known | listed]

    def _members_for(self, file: str, source: str) -> dict[str, Located]:
        if (file, source) in self._being_taken:
            raise LifecellsError(
                f"{TABLE}: the former {file} takes cells from {source}, which rests on it."
            )
        self._being_taken.add((file, source))
        try:
            return self.members_of(source)
        finally:
            self._being_taken.remove((file, source))

    def reconciled(self, lineage: list[str]) -> list[Located]:
        """The members of these files, where some may use former names and others today's."""
        modules = [self.modules[each] for each in lineage]
        renames = [
            (old, new, each)
            for each in lineage
            if each in self.entries
            for old, new in self.entries[each].renamed.items()
        ]
        is_gone = [each.is_gone and each.file.startswith("formulas/") for each in modules]
        current = [each for each in modules if not each.is_gone and _is_librarys(each.file)]
        if any(is_gone) and any(each.file.startswith("formulas/") for each in current):
            current = [each for each in current if not self._has_gone_base(each)]
            found = self._beside_todays(modules, current)
        else:
            found = [member for each in modules for member in each.members.values()]
        # Where the user's own cell has a former name, or happens to have today's, the library's
        # formulas go back to the former one.
        hidden = {each.name for each in found if isinstance(each, Alias) and each.is_hidden}
        for old, new, file in renames:
            heirs = [each for each in modules if file in self.lineages[each.file][:-1]]
            if old in hidden and any(self._claims(each, old, new) for each in heirs):
                own = {each.file for each in heirs if not _is_librarys(each.file)}
                own |= {each.file for each in heirs if self._claims(each, old, new)}
                found = [e if e.file in own else _in_former_name(e, old, new) for e in found]
                found.append(Alias(new, file, 1, old, is_hidden=True))
        return found

    def _beside_todays(self, modules: list[Module], current: list[Module]) -> list[Located]:
        """A file that is gone gives way to those of today that are inherited with it.

        But where its own successors are not among them, its cells are a choice of method, such as
        a tax, and replace today's general ones.
        """
        files = {each.file for each in current}
        today = [member for each in current for member in each.members.values()]
        found: list[Located] = []
        replaced: list[Located] = []
        for module in modules:
            if not module.is_gone:
                found += module.members.values()
                continue
            names = self._renamed(self.lineages[module.file])
            is_choice = not self.entries[module.file].takes.keys() <= files
            for name, member in module.members.items():
                new, is_cell = names.get(name, name), isinstance(member, Formula | Alias)
                rivals = [e for e in today if e.name == new and not (e.is_hidden and is_cell)]
                cells = [each for each in rivals if not isinstance(each, Wanted)]
                is_general = all(each.file.startswith("formulas/") for each in cells)
                is_stand_in = name in names and not member.origin
                if not rivals:
                    found.append(member)
                elif is_cell and not is_stand_in and (not cells or (is_choice and is_general)):
                    found.append(member)
                    replaced += rivals
                    if new != name:
                        found.append(Alias(new, module.file, 1, name, is_hidden=True))
                elif new != name:
                    found.append(Alias(name, module.file, 1, new, is_hidden=True))
        return [each for each in found if each not in replaced]

    def _claims(self, module: Module, old: str, new: str) -> bool:
        own = {name for name, each in module.members.items() if not each.is_hidden}
        is_older = self._has_gone_base(module) or any(
            wanted.name == old for wanted, _ in module.imported_names
        )
        return not module.is_gone and (old in own or (is_older and new in own - module.marked))

    def _has_gone_base(self, module: Module) -> bool:
        return any(self.modules[each].is_gone for each in module.bases)


def _in_former_name(member: Located, old: str, new: str) -> Located:
    if isinstance(member, DeclaredInput) or member.name == old:  # An input keeps its file's name.
        return member
    return renamed(member, {new: old})


def _is_librarys(file: str) -> bool:
    return (library().root / file).is_file()
