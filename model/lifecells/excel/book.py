"""A workbook being written: its house style, its sheets, and text that stays text."""

import math
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import quote_sheetname
from xlsxwriter.worksheet import Worksheet

from lifecells.files import replacing
from lifecells.version import __version__

NAVY = "#1F3864"
GREY = "#6B7280"
RULE = "#D9DEE7"
SERIES_COLOURS = (
    "#1F3864",
    "#E08E2B",
    "#2E8B7A",
    "#B5443C",
    "#7B68AE",
    "#5B9BD5",
    "#8C8C8C",
    "#A3A833",
)

STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 14, "font_color": NAVY},
    "section": {"bold": True, "font_size": 11, "font_color": NAVY},
    "aside": {"italic": True, "font_color": GREY},
    "link": {"font_color": "#1F6FD0", "underline": 1},
    "heading": {
        "bold": True,
        "font_color": "white",
        "bg_color": NAVY,
        "text_wrap": True,
        "valign": "bottom",
    },
    "total": {"bold": True, "top": 1, "top_color": NAVY, "bg_color": "#EEF2F8"},
    "row": {"bottom": 1, "bottom_color": RULE},
    "input": {"font_color": "#0000FF", "bg_color": "#FFF9E5", "border": 1, "border_color": RULE},
    "frozen": {"font_color": "#404040", "bg_color": "#D9D9D9", "border": 1, "border_color": RULE},
    "untranslated": {"italic": True, "font_color": "#7F3F00", "bg_color": "#FCD5B4"},
    "band": {"bold": True, "font_size": 11, "font_color": NAVY, "bg_color": "#DDE5F2"},
    "warning": {"bold": True, "font_color": "#9C0006", "bg_color": "#FFC7CE"},
}
CONTENTS = "Contents"
STATUS_ROW = 2
FIRST_BODY_ROW = 4  # Below the title, a note, the link back and the headings.
LONGEST_SHEET_NAME = 31
MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
A4 = 9


class Sheet(Worksheet):  # type: ignore[misc]
    def hide_formula_warnings(self) -> None:
        """Excel's marks on a formula that differs from its neighbours, or sums part of a column."""
        self.ignore_errors({"formula_differs": "A1:XFD1048576"})

    def _prepare_formula(self, formula: str, expand_future_functions: bool = False) -> str:
        """Ours are already as Excel stores them, so XlsxWriter need not search each for names."""
        if formula.startswith("=") and not expand_future_functions:
            return formula[1:]
        return str(super()._prepare_formula(formula, expand_future_functions))

    def _escape_attributes(self, value: Any) -> Any:
        """XlsxWriter tells a number by catching an error, which is slow for so many."""
        return super()._escape_attributes(value) if isinstance(value, str) else value

    def _escape_data(self, value: Any) -> Any:
        return super()._escape_data(value) if isinstance(value, str) else value

    def _write_ignored_error(self, kind: str, cells: str) -> None:
        """A range may be listed only once, but XlsxWriter would list it for each kind."""
        self._xml_empty_tag("ignoredError", [("sqref", cells), (kind, 1), ("formulaRange", 1)])


class Book:
    def __init__(self, workbook: Any, title: str) -> None:
        self.workbook = workbook
        self.title = title
        self.formulas: dict[str, dict[int, dict[int, str]]] = {}  # By sheet, row and column.
        self._formats: dict[tuple[Any, ...], Any] = {}
        self._names = {"history"}  # Excel keeps this one for itself.

    def format(self, style: str = "plain", **properties: Any) -> Any:
        key = (style, *sorted(properties.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(STYLES[style] | properties)
        return self._formats[key]

    def sheet(self, name: str, title: str, note: str = "", *, landscape: bool = True) -> Any:
        """A new sheet with its title, set up to print one page wide."""
        sheet = self.workbook.add_worksheet(self._unused_name(name), Sheet)
        sheet.hide_gridlines(2)
        sheet.set_row(0, 22)
        sheet.write_string(0, 0, title, self.format("title"))
        self.write(sheet, 1, 0, note or None, self.format("aside"))
        if sheet.name != CONTENTS and CONTENTS.lower() in self._names:
            self.link(sheet, 2, 0, CONTENTS, CONTENTS, font_size=8, valign="top")
        sheet.set_paper(A4)
        sheet.set_landscape() if landscape else sheet.set_portrait()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer(f"&L&8 {self.title[:100].replace('&', '&&')}&R&8&A, page &P of &N")
        return sheet

    def headings(self, sheet: Any, labels: Sequence[str], numeric: Sequence[int] = ()) -> None:
        """The row above the body, kept in sight on screen and repeated on each printed page."""
        for column, label in enumerate(labels):
            follows_figures = column - 1 in numeric and column not in numeric
            align = "right" if column in numeric else "left"
            form = self.format("heading", align=align, indent=int(follows_figures))
            self.write(sheet, FIRST_BODY_ROW - 1, column, label or None, form)
        sheet.freeze_panes(FIRST_BODY_ROW, 1)
        sheet.repeat_rows(FIRST_BODY_ROW - 1)

    def write(self, sheet: Any, row: int, column: int, value: object, form: Any = None) -> None:
        """Text is never taken for a formula, a number or a link."""
        if value is None:
            sheet.write_blank(row, column, None, form)
        elif isinstance(value, int | float) and math.isfinite(value):
            sheet.write_number(row, column, float(value), form)
        else:
            sheet.write_string(row, column, "n/a" if isinstance(value, float) else str(value), form)

    def formula(
        self, sheet: Any, row: int, column: int, formula: str, value: object, form: Any = None
    ) -> None:
        """With its value, which is all that Protected View and other programs will see."""
        if isinstance(value, float) and not math.isfinite(value):
            value = "#N/A" if math.isnan(value) else "#NUM!"
        elif isinstance(value, str):
            value = re.sub("[\x00-\x08\x0b-\x1f]", " ", value)
        sheet.write_formula(row, column, formula, form, value)
        self.formulas.setdefault(sheet.name, {}).setdefault(row, {})[column] = formula

    def link(
        self, sheet: Any, row: int, column: int, to_sheet: str, text: str, **properties: Any
    ) -> None:
        target = f"internal:{quote_sheetname(to_sheet)}!A1"
        sheet.write_url(row, column, target, self.format("link", **properties), text)

    def define(self, name: str, reference: str) -> str:
        """Name a range. A name that Excel would read as an address, such as `q1`, gains a `_`."""
        if re.fullmatch(
            r"[a-z]{1,3}[0-9]+|r[0-9]*(c[0-9]*)?|c[0-9]*|true|false", name, re.IGNORECASE
        ):
            name += "_"
        while f"name {name.lower()}" in self._names:
            name += "_"
        self._names.add(f"name {name.lower()}")
        self.workbook.define_name(name, f"={reference}")
        return name

    def free_name(self, wanted: str, otherwise: str) -> str:
        return otherwise if wanted.lower() in self._names else wanted

    def _unused_name(self, wanted: str) -> str:
        stem = re.sub(r"[\[\]:*?/\\']", " ", wanted).strip() or "Sheet"
        name, count = stem[:LONGEST_SHEET_NAME], 1
        while name.lower() in self._names:
            count += 1
            name = f"{stem[: LONGEST_SHEET_NAME - len(str(count)) - 1]} {count}"
        self._names.add(name.lower())
        return name


@contextmanager
def new_book(path: Path, title: str) -> Iterator[Book]:
    """The file at `path` is replaced only once the new workbook is complete."""
    with (
        replacing(path) as scratch,
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as parts,
    ):
        options = {
            "tmpdir": parts,
            "strings_to_formulas": False,
            "strings_to_urls": False,
            "default_format_properties": {"font_name": "Calibri", "font_size": 10},
        }
        workbook = xlsxwriter.Workbook(str(scratch), options)
        workbook.set_properties({"title": title, "comments": f"Built by lifecells {__version__}"})
        yield Book(workbook, title)
        try:
            workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None
