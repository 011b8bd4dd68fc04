"""Saving a session: the difference first, and then exactly that, to all its files or to none."""

import difflib
import hashlib
from dataclasses import dataclass, field, replace

from lifecells.errors import LifecellsError
from lifecells.inputs.basis import Basis, read_basis
from lifecells.inputs.values import Entry, entry_name
from lifecells.loading.definition import define_model
from lifecells.loading.names import check_names
from lifecells.loading.project import Project, text_encoding
from lifecells.workbench.input_text import Reference, is_inside, rewritten_inputs
from lifecells.workbench.session import Session
from lifecells.workbench.text_files import TextFile, lines_of, write_all


@dataclass(frozen=True)
class Rewrite:
    file: TextFile
    text: str

    def difference(self) -> list[str]:
        """As a unified diff, without the two lines that name the file."""
        old, new = (
            [line.rstrip("\r\n") for line in lines_of(t)] for t in (self.file.text, self.text)
        )
        return list(difflib.unified_diff(old, new, lineterm="", n=2))[2:]


@dataclass
class Plan:
    rewrites: list[Rewrite] = field(default_factory=list)
    entries: dict[Reference, Entry | None] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    conflicts: list[str] = field(default_factory=list)  # With any, nothing can be saved.

    @property
    def digest(self) -> str:
        """Ties a save to the difference that the user was shown."""
        contents = [(each.file.label, each.file.text, each.text) for each in self.rewrites]
        return hashlib.sha256(ascii(contents).encode()).hexdigest()


def plan_save(session: Session) -> Plan:
    plan = Plan(conflicts=_conflicts(session))
    if plan.conflicts:
        return plan
    root, on_disk = session.project.root, session.cells.first_basis
    for file in session.edited_files():
        content = (root / file).read_bytes()
        old = TextFile(file, content, text_encoding(content))
        plan.rewrites.append(Rewrite(old, old.with_own_line_ends(session.state.texts[file])))
    for (name, key), entry in session.edited_inputs().items():
        if origin := _given_elsewhere(session, name, key):
            plan.notes.append(
                f"{entry_name(name, key)} is not saved: it came from outside the project's own "
                f"inputs ({origin}), so your value holds for this session only."
            )
        else:
            plan.entries[name, key] = entry
    inputs = rewritten_inputs(session.cells.name, on_disk, plan.entries)
    plan.rewrites += [Rewrite(each.file, each.text()) for each in inputs]
    for each in plan.rewrites:
        each.file.encoded(each.text)
        if not is_inside(root, each.file.label):
            raise LifecellsError(f"{each.file.label}: is a link to a file outside the project.")
    plan.notes += _effects_on_other_models(session)
    return plan


def save(session: Session, digest: str) -> list[str]:
    """Write the plan that has this digest, and return the files written."""
    if session.project.read_only:
        raise LifecellsError("The bundled library is read-only. Copy it out, and save there.")
    plan = plan_save(session)
    if conflicts := plan.conflicts or _conflicts(session):  # Planning itself takes a moment.
        raise LifecellsError(f"{', '.join(conflicts)}: changed on disk. Nothing was saved.")
    if plan.digest != digest:
        raise LifecellsError("There were more edits since the difference was shown. Save again.")
    root = session.project.root
    old = {root / each.file.label: each.file.encoded(each.file.text) for each in plan.rewrites}
    new = {root / each.file.label: each.file.encoded(each.text) for each in plan.rewrites}
    try:
        write_all(new)
        on_disk = _read_back(session, plan)
    except BaseException:
        write_all(
            {path: content for path, content in old.items() if path.read_bytes() == new[path]}
        )
        raise
    session.mark_saved(on_disk, list(plan.entries))
    return [each.file.label for each in plan.rewrites]


def _conflicts(session: Session) -> list[str]:
    """The texts are compared too, since a file could change while the model was being opened."""
    saved, read = session.saved.texts, session.project.read
    return session.disk.changed() or [f for f in session.edited_files() if read(f) != saved[f]]


def _read_back(session: Session, plan: Plan) -> Basis:
    """The files must now read as the values on screen, with nothing else disturbed."""
    before, root = session.cells.first_basis, session.project.root
    after = read_basis(session.cells.declared_inputs, root / "inputs" / session.cells.name, root)
    moved = {(name, key): now for name, key, _, now in after.differences(before)}
    wanted = {each: entry.value if entry else None for each, entry in plan.entries.items()}
    for name, key in {**moved, **wanted}:
        entry = after.entries[name].get(key)
        is_refilled = any((each, ()) in wanted for each in before.declared[name].filled_from)
        if (name, key) in wanted:
            is_right = wanted[name, key] == (entry.value if entry else None)
        else:
            is_right = is_refilled
        if not is_right:
            raise LifecellsError(
                f"{entry_name(name, key)} would not read back as it is shown, so nothing was "
                "saved. Change it in its file."
            )
    return after


def _given_elsewhere(session: Session, name: str, key: tuple[int | str, ...]) -> str:
    """The origin of a value that the command line put in place of the project's."""
    own, given = session.cells.first_basis.entries[name], session.saved.basis.entries[name]
    keys = [key] if key in given else given
    return next((given[k].origin.file for k in keys if given[k] != own.get(k)), "")


def _effects_on_other_models(session: Session) -> list[str]:
    shared = {
        file: session.state.texts[file]
        for file in session.edited_files()
        if not file.startswith(f"spaces/{session.cells.name}/")
    }
    notes = []
    for model in session.project.models() if shared else ():
        if model != session.cells.name:
            notes += _effect_on(replace(session.project, unsaved=shared), model)
    return notes


def _effect_on(project: Project, model: str) -> list[str]:
    try:
        definition = define_model(project, model)
        if used := [file for file in project.unsaved if file in definition.modules]:
            check_names(definition)
    except LifecellsError as error:
        return [f"The model {model} would not open: {error.faults[0]}"]
    return [f"The model {model} inherits {' and '.join(used)} too."] if used else []
