"""The first sheet: what the workbook is, links to its sheets, and what it was built from."""

import textwrap
from typing import Any

from lifecells.excel.book import CONTENTS, GREY, STATUS_ROW, Book
from lifecells.inputs.values import entry_name
from lifecells.loading.nodes import show_value
from lifecells.tables.reports import Reports
from lifecells.version import __version__

TEXT_WIDTH = 135
MOST_CHANGES_SHOWN = 40


class Contents:
    """Made first, so that it is the first sheet, and filled in last."""

    def __init__(self, book: Book, reports: Reports) -> None:
        self.book = book
        self.reports = reports
        self.sheet = book.sheet(CONTENTS, reports.layout.title, landscape=False)
        self.links: dict[str, list[tuple[str, str]]] = {}
        self.notes = list(reports.layout.notes)
        self.lists: dict[str, list[tuple[str, str]]] = {}  # Further sections, of names and remarks.
        self.row = STATUS_ROW + 2

    def add(self, section: str, sheet: Any, title: str) -> None:
        self.links.setdefault(section, []).append((sheet.name, title))

    def write(self, of_policy: list[str]) -> None:
        """The inputs that are one policy's own are no change to the model's."""
        cells = self.reports.cells
        self.sheet.set_column(0, 0, 42)
        self.sheet.set_column(1, 1, 80)
        if self.reports.layout.citation:
            self._paragraph(self.reports.layout.citation, "aside")
            self.row += 1
        for note in filter(None, self.notes):
            self._paragraph(note, "plain")
        changes = [
            (entry_name(name, key), f"{_shown(now)}, in place of {_shown(was)}")
            for name, key, was, now in cells.basis.typed_differences(cells.first_basis)
            if name not in of_policy
        ]
        if len(changes) > MOST_CHANGES_SHOWN:
            changes[MOST_CHANGES_SHOWN:] = [
                ("...", f"and {len(changes) - MOST_CHANGES_SHOWN:,} more")
            ]
        self._pairs("Changed from the model's own inputs", changes)
        for section, links in self.links.items():
            self._section(section)
            for sheet_name, title in links:
                self.book.link(self.sheet, self.row, 0, sheet_name, sheet_name)
                self.book.write(self.sheet, self.row, 1, title)
                self.row += 1
        for title, pairs in self.lists.items():
            self._pairs(title, pairs)
        hashes = [*cells.basis.files.items(), *cells.formula_hashes().items()]
        built_from = [
            ("lifecells", f"version {__version__}"),
            *((file, f"SHA-256 {digest}") for file, digest in hashes),
        ]
        self._pairs("Built from", built_from, font_size=8, font_color=GREY)

    def _paragraph(self, text: str, style: str) -> None:
        for line in textwrap.wrap(text, TEXT_WIDTH):
            self.book.write(self.sheet, self.row, 0, line, self.book.format(style))
            self.row += 1

    def _section(self, title: str) -> None:
        self.row += 1
        for column, text in enumerate((title, None)):
            self.book.write(
                self.sheet, self.row, column, text, self.book.format("section", bottom=1)
            )
        self.row += 1

    def _pairs(self, title: str, pairs: list[tuple[str, str]], **properties: Any) -> None:
        if pairs:
            self._section(title)
        for pair in pairs:
            for column, text in enumerate(pair):
                self.book.write(self.sheet, self.row, column, text, self.book.format(**properties))
            self.row += 1


def _shown(value: object) -> str:
    return "no entry" if value is None else show_value(value)
