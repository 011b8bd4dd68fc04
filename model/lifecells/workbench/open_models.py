"""Everything that the page can ask for, with a session for each model that it has opened."""

import inspect
import re
import tempfile
from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path
from typing import Any

from lifecells.errors import LifecellsError
from lifecells.loading.project import Project, library
from lifecells.loading.project_cells import ProjectCells
from lifecells.opening import open_model
from lifecells.starters.projects import copy_library
from lifecells.tables.reports import node_of
from lifecells.workbench import analyses, editing, inspection, saving
from lifecells.workbench.contents import contents
from lifecells.workbench.session import Opener, Session
from lifecells.workbench.sheets import any_sheet
from lifecells.workbench.viewer import Json, Memory, Viewer
from lifecells.workbench.worker import Forced, Worker

# Calls that only show things, and so give way to a newer call.
_YIELDING = ("sheet", "dependents", "inputs")


class OpenModels:
    def __init__(self, project: Project, model: str, opener: Opener) -> None:
        """The opener is for this first model, to which the command line's inputs apply."""
        self.project = project
        self.first = model
        self.first_view: Json = {}
        self.worker = Worker()
        first: Session = self.worker.submit(lambda: Session(project, opener)).result()
        self.sessions = {model: first}
        self.memories: dict[str, Memory] = {}
        self.revision = 0  # Tells a page that another one has edited.
        self._changing: dict[str, Callable[..., Any]] = {
            "set_inputs": lambda viewer, values: viewer.session.set_inputs(values),
            "set_formula": editing.set_formula,
            "add_cell": editing.add_cell,
            "undo": lambda viewer: viewer.session.undo(),
            "redo": lambda viewer: viewer.session.redo(),
            "discard": lambda viewer: viewer.session.discard(),
            "save": lambda viewer, digest: {"files": saving.save(viewer.session, digest)},
            "reload": self._reload,
            "copy_out": self._copy_out,
        }
        self._calls: dict[str, Callable[..., Any]] = self._changing | {
            "contents": self._contents,
            "status": lambda viewer: None,
            "sheet": any_sheet,
            "details": inspection.details,
            "dependents": inspection.dependents,
            "inputs": inspection.inputs_behind,
            "plan_save": _plan_save,
            "seek": analyses.goal_seek,
            "sensitivity": analyses.tornado,
            "walk": analyses.waterfall,
            "workbook": _workbook,
        }

    def ask(self, name: str, arguments: Any) -> "Future[Json | bytes]":
        if name not in self._calls or not isinstance(arguments, dict):
            raise LifecellsError(f"There is no such call as '{name}'.")
        is_new = not arguments.pop("again", False)
        return self.worker.submit(
            lambda: self._answer(name, **arguments), name in _YIELDING, is_new
        )

    def _answer(self, name: str, /, model: str = "", **arguments: Any) -> Json | bytes:
        model = model or self.first
        viewer = Viewer(
            self._session(model), self.memories.setdefault(model, Memory()), self.worker.tick
        )
        cells = viewer.session.reports.cells
        if isinstance(cells, ProjectCells) and cells.totals.books:
            cells.totals.books.progress = self.worker.tick
            cells.totals.expected.clear()  # An earlier request's nodes may no longer exist.
        try:
            inspect.signature(self._calls[name]).bind(viewer, **arguments)
        except TypeError as error:
            raise LifecellsError(f"The call '{name}' is malformed: {error}.") from None
        try:
            result = self._calls[name](viewer, **arguments)
        except Forced:
            self.sessions[model].restart()
            raise
        if isinstance(result, bytes):
            return result
        if name in self._changing:
            self.revision += 1
        return (result or {}) | {"status": self._status(self.sessions[model], name == "status")}

    def _session(self, model: str) -> Session:
        if model not in self.sessions:
            self.project.require_model(model)  # Never a path: opening a saved model runs its code.
            self.sessions[model] = Session(self.project, lambda project: open_model(model, project))
        return self.sessions[model]

    def _status(self, session: Session, with_disk: bool) -> Json:
        status = {
            "revision": self.revision,
            "edits": session.edit_count(),
            "undo": session.state.label if session.earlier else "",
            "redo": session.undone[-1].label if session.undone else "",
            "canEdit": session.can_edit,
            "readOnly": session.project.read_only,
            "notices": session.notices(),
        }
        return status | ({"changedOnDisk": session.disk.changed()} if with_disk else {})

    def _contents(self, viewer: Viewer) -> Json:
        model = self._model_of(viewer)
        others = self.project.models() if viewer.session.can_edit else []
        return contents(viewer) | {
            "model": model,
            "name": viewer.cells.name,
            "models": others or [model],
            "folder": str(self.project.root if others else model),
            "copyFolder": str(_copy_folder()),
            "firstView": self.first_view if model == self.first else {},
        }

    def _reload(self, viewer: Viewer) -> None:
        model = self._model_of(viewer)
        self.sessions[model] = viewer.session.reopened()
        self.memories.pop(model)

    def _copy_out(self, viewer: Viewer, name: str) -> Json:
        """Only a name is taken, so that the page cannot choose where on the disk to write."""
        if not self.project.read_only:
            raise LifecellsError("This project is already your own.")
        if not re.fullmatch(r"\w([\w .-]{0,60}\w)?", name):
            raise LifecellsError("Give the new folder a plain name, such as my-models.")
        project = copy_library(_copy_folder() / name)
        self.sessions = {model: each.reopened(project) for model, each in self.sessions.items()}
        self.project = project
        return {"folder": str(project.root)}

    def _model_of(self, viewer: Viewer) -> str:
        return next(model for model, each in self.sessions.items() if each is viewer.session)


def _copy_folder() -> Path:
    """Where the library is copied to: the current folder, unless that lies in the library."""
    return Path.home() if Path.cwd().resolve().is_relative_to(library().root) else Path.cwd()


def _plan_save(viewer: Viewer) -> Json:
    plan = saving.plan_save(viewer.session)
    files = [{"file": each.file.label, "lines": each.difference()} for each in plan.rewrites]
    return {"files": files, "notes": plan.notes, "conflicts": plan.conflicts, "digest": plan.digest}


def _workbook(viewer: Viewer) -> bytes:
    from lifecells.excel.workbook import write_workbook

    reports = viewer.session.reports
    viewer.values(node_of(figure) for figure in reports.all_figures())
    viewer.tick(0, 0, "Writing the workbook")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.xlsx")
        write_workbook(reports, path)
        return path.read_bytes()
