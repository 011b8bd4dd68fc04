"""The changes that a file given on the command line asks for."""

from pathlib import Path

from lifecells.errors import Faults
from lifecells.inputs.basis import Basis
from lifecells.inputs.changes import Change, read_changes
from lifecells.inputs.own_workbook import own_sheets, read_own_workbook, recorded_inputs
from lifecells.inputs.sheets import split_sheet


def read_overrides(
    reference: str | Path, basis: Basis, faults: Faults | None = None
) -> list[Change]:
    """The changes to this basis, in the file's order."""
    path, sheet_name = split_sheet(reference)
    sheets = None if sheet_name else own_sheets(path)
    if sheets is None:
        return read_changes(reference, faults=faults)
    found = Faults() if faults is None else faults
    changes = read_own_workbook(path, sheets, basis, found)
    if faults is None:
        found.raise_any()
    return changes


def named_inputs(reference: str | Path) -> list[str]:
    """The inputs that the file speaks of, whichever model it is for."""
    path, sheet_name = split_sheet(reference)
    sheets = None if sheet_name else own_sheets(path)
    return recorded_inputs(sheets) if sheets else [each.name for each in read_changes(reference)]
