"""The changes that a file given on the command line asks for."""

from pathlib import Path

from lifecells.errors import Faults
from lifecells.inputs.basis import Basis
from lifecells.inputs.changes import Change, read_changes


def read_overrides(
    reference: str | Path, basis: Basis, faults: Faults | None = None
) -> list[Change]:
    """The changes to this basis, in the file's order."""
    return read_changes(reference, faults=faults)
