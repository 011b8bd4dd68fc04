"""Opening a model by its name or its folder, on the basis that the user asks for."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.changes import Change
from lifecells.inputs.overrides import read_overrides
from lifecells.loading.books import Books
from lifecells.loading.definition import define_model
from lifecells.loading.project import Project, find_project
from lifecells.loading.project_cells import ProjectCells
from lifecells.loading.replacements import replacement_notices
from lifecells.loading.saved_cells import SavedCells, is_saved_model
from lifecells.portfolio.books.options import BookOptions
from lifecells.tables.layout import Layout, read_layout
from lifecells.tables.reports import Reports


def open_model(
    model: str | Path,
    project: str | Path | Project | None = None,
    input_files: Iterable[str | Path] = (),
    changes: Iterable[Change] = (),
    options: BookOptions | None = None,
) -> Reports:
    """Files are applied in order, and then the single changes."""
    found = project if isinstance(project, Project) else find_project(project)
    if str(model) not in found.models() and is_saved_model(Path(model)):
        saved = SavedCells(Path(model))
        reports = Reports(saved, Layout(saved.name, saved.name), None)
    elif str(model) not in found.models() and Path(model).is_dir():
        found.tell(found.folder_notices())
        inside = [each.as_posix() for each in sorted(Path(model).iterdir()) if is_saved_model(each)]
        hint = (
            f"It holds {', '.join(inside)}." if inside else "For a project's folder, use --project."
        )
        raise LifecellsError(f"{model}: is not a saved modelx model. {hint}")
    else:
        found.tell(found.folder_notices())
        own = ProjectCells(found, str(model))
        found.tell(replacement_notices(own.definition.unmarked))
        found.tell(found.borrowing_notices(own.definition.modules))
        reports = Reports(own, read_layout(found, str(model)), found)
        own.totals.books = books_for(own, reports.layout, options)
    cells = reports.cells
    faults = Faults()
    from_files = []
    for file in input_files:
        from_files += read_overrides(file, cells.basis, faults)
    cells.use(cells.basis.changed([*from_files, *changes], faults))
    return reports


def books_for(cells: ProjectCells, layout: Layout, options: BookOptions | None) -> Books | None:
    if not cells.definition.has_policy_files:
        return None
    from lifecells.portfolio.books.policy_books import PolicyBooks

    return PolicyBooks(layout, options or BookOptions())


def tell_notices(project: Project, models: Iterable[str]) -> None:
    """Give now the notices that opening these models would. Their faults wait until then."""
    project.tell(project.folder_notices())
    for model in () if project.read_only else models:
        with suppress(LifecellsError):
            project.tell(replacement_notices(define_model(project, model).unmarked))
