"""Edits of formulas, tried on the sheet that is on screen before they are accepted."""

from contextlib import suppress

from lifecells.errors import LifecellsError
from lifecells.workbench.formula_text import read_cell
from lifecells.workbench.sheets import any_sheet
from lifecells.workbench.viewer import Json, Viewer


def set_formula(viewer: Viewer, at: str, source: str, everywhere: bool, view: Json) -> None:
    """Refused if a number on screen that works now would then fail."""
    node = viewer.node(at)
    info = viewer.cells.info(node)
    if info is None:
        raise LifecellsError(f"{at} has no formula.")
    if len(node.args) == len(info.parameters):
        viewer.value(node)
    is_shown = False
    with suppress(LifecellsError):
        is_shown = bool(any_sheet(viewer, view))

    def check() -> None:
        trial = viewer.again()
        trial.must_work = viewer.good
        edited = trial.cells.info(node)
        is_selectable = edited is not None and len(edited.parameters) == len(node.args)
        if node in viewer.good and is_selectable:
            trial.value(node)
        if is_shown:
            any_sheet(trial, view, at if is_selectable else "")

    viewer.session.set_formula(node.place.path, node.cell, source, everywhere, check)


def add_cell(viewer: Viewer, source: str, view: Json) -> Json:
    """Refused if the new cell fails in every row. Gives the number to select."""
    name = read_cell(source)[0]
    place = any_sheet(viewer, view)["title"]
    found = {"at": f"{place}.{name}"}

    def check() -> None:
        sheet = any_sheet(viewer.again(), view, found["at"])
        own = [
            cell
            for row in sheet["rows"]
            for cell in row["cells"]
            if cell["text"] and cell.get("node", "").startswith(f"{place}.{name}(")
        ]
        working = [cell for cell in own if not cell.keys() & {"error", "faint"}]
        if own and not working:
            viewer.cells.evaluate(viewer.node(own[0]["node"]))  # Raises its fault.
        if working:
            found["at"] = working[0]["node"]

    viewer.session.add_cell(view["space"], source, check)
    return found
