"""An input that is a file of policies. Only totals read it, so here it is only found."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lifecells.errors import LifecellsError
from lifecells.inputs.sheets import split_sheet

NO_POLICIES = "none"


@dataclass(eq=False)
class PolicySource:
    """What is first read of it is kept, so that no two totals see different policies."""

    label: str
    reference: str = ""  # A path, with any sheet.
    frame: Any = field(default=None, repr=False)  # Or else a DataFrame.
    digest: str = ""


def is_frame(value: object) -> bool:
    return hasattr(value, "to_parquet") and hasattr(value, "columns")


def folder_holding(reference: object, root: Path, otherwise: Path) -> Path:
    """Where a path that was shown to the user starts: in the project, if the file is there."""
    return root if split_sheet(root / str(reference))[0].is_file() else otherwise


def file_source(reference: Path, label: str) -> PolicySource:
    path, sheet = split_sheet(reference)
    if not path.is_file():
        raise LifecellsError(f"there is no file {path}.")
    suffix = f"#{sheet}" if sheet else ""
    return PolicySource(label + suffix, f"{path.absolute()}{suffix}")
