"""What the workbooks of the analyses share."""

import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lifecells.analysis.trials import Subject
from lifecells.errors import LifecellsError
from lifecells.excel.book import Book

TEXT_WIDTH = 150


def check_workbook_path(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise LifecellsError(f"{path}: a workbook's name must end in .xlsx.")


def write_notes(book: Book, sheet: Any, row: int, subject: Subject, notes: Iterable[str]) -> int:
    """The notes and the starting basis. Returns the first free row below them."""
    basis = f"Starts from the inputs of {subject.model}"
    basis += f", with {', '.join(subject.settings)}." if subject.settings else " as supplied."
    for note in [*notes, basis]:
        for line in textwrap.wrap(note, TEXT_WIDTH):
            book.write(sheet, row, 0, line, book.format("aside"))
            row += 1
    return row
