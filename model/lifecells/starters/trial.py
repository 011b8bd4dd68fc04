"""Trying a copied model in a scratch folder, among the files of the project that it joins."""

import ast
import math
import tempfile
from dataclasses import dataclass
from pathlib import Path

from lifecells.errors import LifecellsError, counted, notices
from lifecells.loading.definition import ModelDefinition
from lifecells.loading.modules import DeclaredInput, Formula, Located
from lifecells.loading.nodes import show_value
from lifecells.loading.project import Project
from lifecells.loading.project_cells import ProjectCells
from lifecells.opening import books_for
from lifecells.starters.contents import files_at
from lifecells.starters.writing import Files, add_files
from lifecells.tables.layout import read_layout
from lifecells.tables.reports import Reports

ROUNDING = 1e-9  # The same sum in another order may differ by this share of itself, or this much.
MOST_NAMES_SHOWN = 8


@dataclass(frozen=True)
class Trial:
    missing: Files  # The shared files that the copy needs and the project lacks.
    notices: list[str]


def try_copy(original: ProjectCells, folder: Path, name: str, own: Files, shared: Files) -> Trial:
    """The project's own version of a shared file stays. It must leave the figures as they are."""
    theirs = files_at(folder, "formulas", "spaces")
    theirs |= {file: (folder / file).read_bytes() for file in shared if (folder / file).is_file()}
    kept = [
        file
        for file, content in shared.items()
        if theirs.get(file, content).splitlines() != content.splitlines()
    ]
    whose = f"{', '.join(kept)} (not as in {original.project.title})"
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch).resolve()
        add_files(root, {**shared, **theirs, **own})
        try:
            copy = ProjectCells(Project(root), name)
            changed = _changed_names(original, copy)
            if changed:
                notices.info(f"{name}: comparing its figures with the original's ...")
                _require_same_figures(original, copy)
        except LifecellsError as error:
            cause = f"with this project's own {whose}" if kept else "here"
            remedy = " Copy the model to a new folder, or give your version another name."
            raise LifecellsError(
                f"{folder}: '{original.name}' would not work as it should {cause}. "
                f"Nothing was changed.{remedy if kept else ''}",
                *(fault.replace(str(root), str(folder)) for fault in error.faults),
            ) from None
    needed = {*copy.definition.modules, *copy.basis.files}
    missing = {file: each for file, each in shared.items() if file in needed and file not in theirs}
    if not (kept or changed):
        return Trial(missing, [])
    effect = "The model's cells and input values are the same."
    if changed:
        names = [*changed[:MOST_NAMES_SHOWN], *["..."] * (len(changed) > MOST_NAMES_SHOWN)]
        effect = (
            f"The model differs in {', '.join(names)}. Its tables give the same figures on the "
            "inputs supplied, but may not on others."
        )
    return Trial(missing, [f"Kept your own {whose}. {effect}" if kept else effect])


def _changed_names(original: ProjectCells, copy: ProjectCells) -> list[str]:
    was, now = _meanings(original.definition), _meanings(copy.definition)
    cells = [key[1] for key in was | now if was.get(key) != now.get(key)]
    inputs = [name for name, *_ in copy.basis.differences(original.basis)]
    return list(dict.fromkeys([*cells, *inputs]))


def _meanings(model: ModelDefinition) -> dict[tuple[str, str], object]:
    return {
        (space.name, name): _meaning(member)
        for space in model.spaces.values()
        for name, member in space.members.items()
        # Former names do not follow a copy.
        if not (space.is_hidden or space.aliases.get(name, member).is_hidden)
    }


def _meaning(member: Located) -> object:
    """Without its place, comments, docstring or mark, none of which changes a value."""
    if isinstance(member, DeclaredInput):
        return DeclaredInput  # Its values are compared, as read.
    if not isinstance(member, Formula):
        return vars(member) | {"file": "", "line": 0}
    body = member.tree.body[1:] if member.description else member.tree.body
    return [ast.dump(each) for each in (member.tree.args, *body)]


def _require_same_figures(original: ProjectCells, copy: ProjectCells) -> None:
    was, now = _figures(original), _figures(copy)
    if not was:
        raise LifecellsError("It has no tables to show that its figures would stay the same.")
    if differing := [each for each in was | now if not _agree(was.get(each), now.get(each))]:
        first = differing[0]
        old, new = (show_value(each.get(first, "absent")) for each in (was, now))
        raise LifecellsError(
            f"{counted(len(differing), 'figure')} would differ: {first} would be {new}, not {old}."
        )


def _figures(cells: ProjectCells) -> dict[str, object]:
    reports = Reports(cells, read_layout(cells.project, cells.name), cells.project)
    cells.totals.books = books_for(cells, reports.layout, None)
    return {str(figure): reports.value(figure) for figure in reports.all_figures()}


def _agree(old: object, new: object) -> bool:
    if not (isinstance(old, float) and isinstance(new, float)):
        return old == new
    are_missing = math.isnan(old) and math.isnan(new)
    return are_missing or math.isclose(old, new, rel_tol=ROUNDING, abs_tol=ROUNDING)
