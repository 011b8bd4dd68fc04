"""Goal seek, sensitivity and walk from the selected number."""

import base64
import tempfile
from dataclasses import asdict
from pathlib import Path

from lifecells.analysis.seek import seek
from lifecells.analysis.sensitivity import sensitivity
from lifecells.analysis.walk import Walk, walk
from lifecells.errors import LifecellsError
from lifecells.inputs.changes import split_reference
from lifecells.inputs.values import entry_name
from lifecells.workbench.viewer import Json, Viewer


def goal_seek(viewer: Viewer, target: str, to: str, by: str) -> Json:
    solution = seek(viewer.session.reports, target, to, by, viewer.tick)
    basis = viewer.cells.basis
    typed, key = split_reference(by)
    name = basis.name_of(typed)
    if name in basis.declared and basis.declared[name].total is not None:
        changes = {}  # The other entries made room, so one value is not the whole answer.
    elif key or () in basis.entries.get(name, {}):
        changes = {by: repr(solution.value)}
    else:
        changes = {
            entry_name(name, key): repr(float(entry.value) * solution.value)
            for key, entry in basis.entries.get(name, {}).items()
        }
    return asdict(solution.display()) | {"changes": changes if viewer.session.can_edit else {}}


def tornado(viewer: Viewer, target: str, by: list[str], shock: str) -> Json:
    result = sensitivity(viewer.session.reports, target, by, shock=shock, progress=viewer.tick)
    bars = [
        {"input": row.input, "down": row.down, "up": row.up} for row in result.effects if row.swing
    ]
    return asdict(result.display()) | {"base": result.base, "bars": bars}


def waterfall(viewer: Viewer, target: str, order_free: bool, file: Json | None = None) -> Json:
    """To the basis in an uploaded file or, without one, through the unsaved changes of inputs."""
    if file:
        result = _walk_to_file(viewer, target, order_free, file["name"], file["content"])
    else:
        result = _walk_through_edits(viewer, target, order_free)
    steps = [asdict(step) for step in result.steps]
    return asdict(result.display()) | {"start": result.start, "end": result.end, "steps": steps}


def _walk_through_edits(viewer: Viewer, target: str, order_free: bool) -> Walk:
    session = viewer.session
    edits = {entry_name(*each): now.value for each, now in session.edited_inputs().items() if now}
    if not edits:
        raise LifecellsError("No input has an unsaved change. Change some, or choose a file.")
    with viewer.cells.restoring():
        viewer.cells.use(session.saved.basis)
        return walk(session.reports, target, edits, order_free=order_free, progress=viewer.tick)


def _walk_to_file(viewer: Viewer, target: str, order_free: bool, name: str, content: str) -> Walk:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "basis")  # A file's kind is told from its content.
        path.write_bytes(base64.b64decode(content))
        try:
            reports = viewer.session.reports
            return walk(reports, target, path, order_free=order_free, progress=viewer.tick)
        except LifecellsError as error:
            faults = (fault.replace(str(path), name).replace(folder, ".") for fault in error.faults)
            raise LifecellsError(*faults) from None
