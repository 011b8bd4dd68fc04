"""An editing session on one model: its edits, their history, and what they differ from.

Nothing here knows of a browser. An edit that fails leaves the last good model running.
"""

import difflib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.basis import Basis
from lifecells.inputs.changes import Change, change_of
from lifecells.inputs.policy_sources import folder_holding
from lifecells.inputs.values import Entry, as_typed, entry_name
from lifecells.loading.definition import SpaceDefinition
from lifecells.loading.modules import OVERRIDE, Formula
from lifecells.loading.project import Project
from lifecells.loading.project_cells import ProjectCells
from lifecells.loading.replacements import replacement_notices
from lifecells.loading.total_syntax import Total
from lifecells.tables.reports import Reports
from lifecells.workbench import formula_text
from lifecells.workbench.baseline import Baseline
from lifecells.workbench.disk import Disk
from lifecells.workbench.input_text import Reference

TYPED = "typed in the workbench"
Opener = Callable[[Project], Reports]


@dataclass(frozen=True)
class State:
    texts: Mapping[str, str]  # Of every formula file, so that a change on disk cannot creep in.
    basis: Basis
    label: str = ""  # The edit that led to it.


class Session:
    def __init__(self, project: Project, opener: Opener) -> None:
        """The opener gives the model on the basis that the command line asks for."""
        self.opener = opener
        self.project = project
        self.reports = opener(project)
        cells = self.reports.cells
        modules = cells.definition.modules if isinstance(cells, ProjectCells) else {}
        self.saved = self.state = State({f: each.text for f, each in modules.items()}, cells.basis)
        self.undone: list[State] = []
        self.earlier: list[State] = []
        self.typed: dict[Reference, None] = {}  # Every entry that was ever typed in, in order.
        self.disk = Disk(self.reports)
        self.baseline = Baseline(project, cells, self.saved.texts, cells.basis)

    @property
    def cells(self) -> ProjectCells:
        if not isinstance(self.reports.cells, ProjectCells):
            raise LifecellsError("A saved modelx model can be browsed and traced, but not edited.")
        return self.reports.cells

    @property
    def can_edit(self) -> bool:
        return isinstance(self.reports.cells, ProjectCells)

    def notices(self) -> list[str]:
        """What the user should know of the model as it is now, with its unsaved edits."""
        if not self.can_edit:
            return []
        unmarked = self.cells.definition.unmarked
        tables = sorted(self.cells.basis.notices_given)
        return [*self.project.folder_notices(), *replacement_notices(unmarked), *tables]

    def edited_files(self) -> list[str]:
        return [file for file, text in self.state.texts.items() if text != self.saved.texts[file]]

    def edited_inputs(self) -> dict[Reference, Entry | None]:
        """The entries that differ from the saved ones. None is an entry that has gone."""
        pairs = {each: (_entry(self.saved, each), _entry(self.state, each)) for each in self.typed}
        return {
            each: now
            for each, (was, now) in pairs.items()
            if _value(was) != _value(now) and not (_is_filled(was) and _is_filled(now))
        }

    def edit_count(self) -> int:
        return len(self.edited_files()) + len(self.edited_inputs())

    def edits(self) -> list[str]:
        """The unsaved edits as lines of text, from which they could be made again."""
        declared = self.state.basis.declared
        lines = [
            f"{entry_name(name, key)} = {as_typed(_value(entry), declared.get(name))}"
            for (name, key), entry in self.edited_inputs().items()
        ]
        for file in self.edited_files():
            was, now = (state.texts[file].split("\n") for state in (self.saved, self.state))
            lines += difflib.unified_diff(was, now, file, file, lineterm="")
        return lines

    def set_inputs(self, typed: Mapping[str, str]) -> None:
        """Give each `NAME` or `NAME[KEY]` the value typed for it: all of them or none."""
        changes = [change_of(name, text, TYPED) for name, text in typed.items()]
        for change in changes:
            declared = self.cells.basis.declared.get(self.cells.basis.name_of(change.name))
            if not change.key and (declared is None or declared.by):
                raise LifecellsError(f"'{change.name}' is a table. Change one of its entries.")
        basis = self.state.basis.changed(map(self._placed, changes))
        differing = [
            (name, key)
            for name, key, _, _ in basis.differences(self.state.basis)
            if key in basis.entries[name] and basis.entries[name][key].origin.file == TYPED
        ]
        names = [basis.name_of(change.name) for change in changes]
        differing.sort(key=lambda each: names.index(each[0]) if each[0] in names else 0)
        if differing:
            self.typed |= dict.fromkeys(differing)
            label = entry_name(*differing[0]) if len(differing) == 1 else f"{len(differing)} inputs"
            self._advance(State(self.state.texts, basis, f"change {label}"))

    def space(self, name: str) -> SpaceDefinition | None:
        return self.cells.definition.spaces.get(name) if self.can_edit else None

    def part_of(self, space: str, name: str) -> str:
        """If the cell is a total or one policy's share of it, the cell in which that is written."""
        totals = found.of_kind(Total).values() if (found := self.space(space)) else ()
        return next((each.cell for each in totals if name in (each.name, each.share)), "")

    def set_formula(
        self,
        space: str,
        name: str,
        typed: str,
        everywhere: bool = False,
        check: Callable[[], object] = lambda: None,
    ) -> None:
        """Change a cell in this space only, or in the file that it is inherited from.

        `check` runs on the edited model. If it raises, the edit is taken back.
        """
        if whole := self.part_of(space, name):
            raise LifecellsError(f"'{name}' is made from a total in '{whole}'. Edit that cell.")
        info = self.cells.spaces[space].cells[name]
        typed_name, source = formula_text.read_cell(typed)
        if typed_name != name:
            raise LifecellsError(f"This cell is '{name}'. To make '{typed_name}', use Add cell.")
        written = formula_text.written_cell(self.cells.definition, info.file, name) or info.source
        if source != written.strip():
            file = info.file if everywhere else self.cells.spaces[space].file
            member = self.cells.definition.spaces[space].members[name]
            if everywhere and (member.origin or self.project.is_borrowed(file)):
                raise LifecellsError(
                    f"'{name}' comes from the library's {file}, of which this space does not use "
                    "a copy of the project's own. Change it in this space only."
                )
            if file != info.file and not formula_text.is_marked(source):
                source = f"@{OVERRIDE}\n{source}"  # The user has seen the cell and chosen this.
            self._put_cell(space, file, source, f"edit {name}", check)

    def add_cell(self, space: str, typed: str, check: Callable[[], object] = lambda: None) -> None:
        name, source = formula_text.read_cell(typed)
        definition = self.cells.definition
        file = definition.spaces[space].file
        if other := definition.spaces[space].members.get(name, definition.inputs.get(name)):
            is_written = isinstance(other, Formula) and not self.part_of(space, name)
            can_replace = is_written and other.file != file
            if not (can_replace and formula_text.is_marked(source)):
                remedy = ", or write @override above your cell to replace that one" * can_replace
                raise LifecellsError(
                    f"The name '{name}' is in use, in {other.place}. Choose another{remedy}."
                )
        self._put_cell(space, file, source, f"add {name}", check)

    def undo(self) -> None:
        self._step(self.earlier, self.undone)

    def redo(self) -> None:
        self._step(self.undone, self.earlier)

    def discard(self) -> None:
        """Go back to what is saved. This too can be undone."""
        if self.edit_count():
            self._advance(replace(self.saved, label="discard edits"))

    def mark_saved(self, on_disk: Basis, written: list[Reference]) -> None:
        """The files now hold the formulas and these entries, and `on_disk` was read from them."""
        basis = self.state.basis
        entries = dict(basis.entries)
        for name, key in written:
            if key in entries[name]:
                entries[name] = {**entries[name], key: on_disk.entries[name][key]}
        self.saved = replace(self.state, basis=replace(basis, entries=entries, files=on_disk.files))
        self.cells.first_basis = on_disk
        self._enter(self.saved)
        self.disk = Disk(self.reports)
        self.baseline = Baseline(self.project, self.cells, self.saved.texts, self.saved.basis)

    def reopened(self, project: Project | None = None) -> "Session":
        """A session on the files as they are now, with the unsaved edits made again on top."""
        fresh = Session(project or self.project, self.opener)
        faults = Faults()
        with faults.at("Your edits do not fit the files as they are now"):
            texts = dict(fresh.state.texts)
            for file in self.edited_files():
                if file not in texts:
                    raise LifecellsError(f"the model no longer uses {file}.")
                base, mine = self.saved.texts[file], self.state.texts[file]
                texts[file] = formula_text.merged(base, mine, texts[file])
            if texts != fresh.state.texts:
                fresh._advance(State(texts, fresh.state.basis, "edit formulas"))
            edited = self.edited_inputs().items()
            if values := {entry_name(*each): now.value for each, now in edited if now}:
                fresh.set_inputs({name: str(value) for name, value in values.items()})
        faults.raise_any()
        return fresh

    def restart(self) -> None:
        """Start modelx afresh on the last good state, after it was stopped in mid-calculation."""
        if not self.can_edit:
            self.reports = self.opener(self.project)
            return
        project = replace(self.project, unsaved=self.state.texts)
        cells = ProjectCells(project, self.cells.name, self.state.basis, self.cells.totals.books)
        cells.first_basis = self.cells.first_basis
        self.reports = Reports(cells, self.reports.layout, project)
        self.baseline.close()

    def _placed(self, change: Change) -> Change:
        basis = self.state.basis
        declared = basis.declared.get(basis.name_of(change.name))
        if declared and declared.is_file:
            change = replace(change, folder=folder_holding(change.value, basis.root, Path.cwd()))
        return replace(change, place=entry_name(change.name, change.key))

    def _put_cell(
        self, space: str, file: str, source: str, label: str, check: Callable[[], object]
    ) -> None:
        definition = self.cells.definition
        text = formula_text.with_cell(definition, definition.spaces[space], file, source)
        self._advance(State({**self.state.texts, file: text}, self.state.basis, label), check)

    def _advance(self, state: State, check: Callable[[], object] = lambda: None) -> None:
        good = self.state
        self._enter(state)
        try:
            check()
        except BaseException:
            try:
                self._enter(good)
            except Exception:  # A calculation that was broken off can leave modelx unable to.
                self.state = good
                self.restart()
            raise
        self.earlier.append(good)
        self.undone.clear()

    def _step(self, source: list[State], sink: list[State]) -> None:
        if source:
            left = self.state
            self._enter(source[-1])
            source.pop()
            sink.append(left)

    def _enter(self, state: State) -> None:
        if state.texts != self.state.texts:
            project = replace(self.project, unsaved=state.texts)
            try:
                self.cells.redefine(project)
            except LifecellsError:
                raise
            except Exception as error:  # modelx refused it, perhaps half-way.
                self.restart()
                raise LifecellsError(f"modelx cannot take this formula: {error}") from None
            self.reports.project = project
        self.state = replace(state, basis=self._with_saved_origins(state.basis))
        self.cells.use(self.state.basis)

    def _with_saved_origins(self, basis: Basis) -> Basis:
        """A value that is back to the saved one is that value again, with its file and source."""
        entries = dict(basis.entries)
        for name, key in self.typed:
            was, now = _entry(self.saved, (name, key)), entries[name].get(key)
            if was and was != now and was.value == _value(now):
                entries[name] = {**entries[name], key: was}
        return replace(basis, entries=entries)


def _entry(state: State, reference: Reference) -> Entry | None:
    return state.basis.entries[reference[0]].get(reference[1])


def _value(entry: Entry | None) -> object:
    return entry.value if entry else None


def _is_filled(entry: Entry | None) -> bool:
    """From an SOA table or a draw, which moves when its id or seed is edited."""
    return entry is not None and entry.origin.row is None and entry.origin.file != TYPED
