"""The inputs with their sources: the scalars on one sheet, and the tables, stacked, on others."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.excel.book import FIRST_BODY_ROW, GREY, MOST_ROWS, Book
from lifecells.excel.live.calculation import Calculation
from lifecells.inputs.basis import Basis
from lifecells.inputs.dates import ISO_FORMAT
from lifecells.inputs.own_workbook import LONG_TABLES, SCALARS, TABLES
from lifecells.inputs.values import Entries, Entry, Key, key_text

LONGEST_SHORT_TABLE = 1_000
_NOTE = "Published: in the paper. Inferred: fitted to its figures. Illustrative: an example."
_ABOUT = {"Unit": 12, "Source": 13, "Read from": 44, "Description": 75}


@dataclass(eq=False)
class PlacedInput:
    """An input where the workbook holds it: one cell, or a column of them beside their keys."""

    name: str
    declared: Input
    entries: Entries
    sheet: Any
    first_row: int
    column: int
    defined_name: str = ""
    keys_name: str = ""

    def __post_init__(self) -> None:
        self.keys = list(self.entries)
        self.rows = {key: row for row, key in enumerate(self.keys, self.first_row)}
        self.last_row = self.first_row + len(self.keys) - 1
        self.prefix = f"{quote_sheetname(self.sheet.name)}!"
        first = self.keys[0][0] if len(self.keys[0]) == 1 else None
        self.counts_up = isinstance(first, int) and all(
            key == (first + at,) for at, key in enumerate(self.keys)
        )

    def reference(self, column: int) -> str:
        return self.prefix + str(xl_range_abs(self.first_row, column, self.last_row, column))


class InputSheets:
    """Long tables come after the reports, whose ids also have first call on the names."""

    def __init__(
        self,
        book: Book,
        basis: Basis,
        shown: Mapping[str, Entries],
        calculation: Calculation | None,
        of_policy: list[str],
    ) -> None:
        """A workbook of values has no calculation. One policy's own inputs come last."""
        self.of_policy = of_policy
        self.book = book
        self.declared = basis.declared
        self.shown = {name: entries for name, entries in shown.items() if entries}
        self.calculation = calculation
        self.placed: dict[str, PlacedInput] = {}
        self._tables = sorted(name for name in self.shown if self.declared[name].by)
        self._long = [name for name in self._tables if len(shown[name]) > LONGEST_SHORT_TABLE]

    def write_first(self) -> list[Any]:
        scalars = sorted((name for name in self.shown if name not in self._tables), key=self._rank)
        short = [name for name in self._tables if name not in self._long]
        sheets = [self._write_scalars(scalars)] if scalars else []
        return sheets + ([self._write_tables(TABLES, short)] if short else [])

    def write_last(self) -> list[Any]:
        sheets = [self._write_tables(LONG_TABLES, self._long)] if self._long else []
        for table in (self.placed[name] for name in self._tables):
            table.defined_name = self.book.define(table.name, table.reference(table.column))
            table.keys_name = self.book.define(f"{table.name}_keys", table.reference(1))
        return sheets

    def _rank(self, name: str) -> tuple[int, bool, str, int]:
        """The order of the files and their rows, after whatever was set from outside them."""
        origin = self.shown[name][()].origin
        last = self.of_policy.index(name) if name in self.of_policy else -1
        file = "" if origin.row is None else origin.file
        return last, origin.row is not None, file, origin.row or 0

    def _sheet(self, name: str, names: list[str], widths: dict[str, int]) -> Any:
        note = _NOTE
        widths = {"Name": max(map(len, names)) + 3, **widths}
        numeric = range(1, len(widths))
        if self.calculation:
            note = f"Change the blue figures. Grey ones are frozen: they need a new build. {note}"
            widths["State"] = 11
        widths |= _ABOUT
        sheet = self.book.sheet(name, name, note)
        self.book.headings(sheet, list(widths), numeric)
        for column, width in enumerate(widths.values()):
            sheet.set_column(column, column, width)
        return sheet

    def _write_scalars(self, names: list[str]) -> Any:
        files = [str(self.shown[e][()].value) for e in names if self.declared[e].is_file]
        width = min(max([20, *(len(each) + 2 for each in files)]), 60)
        sheet = self._sheet(SCALARS, names, {"Value": width})
        for row, name in enumerate(names, FIRST_BODY_ROW):
            placed = self._place(name, sheet, row, 1)
            self.book.write(sheet, row, 0, name, self.book.format("row"))
            self._write_entry(placed, (), placed.entries[()], placed.declared.description)
            placed.defined_name = self.book.define(name, placed.reference(1))
        return sheet

    def _write_tables(self, sheet_name: str, names: list[str]) -> Any:
        book = self.book
        sheet = self._sheet(sheet_name, names, {"Key": 20, "Value": 14})
        row = FIRST_BODY_ROW
        for name in names:
            table = self._place(name, sheet, row, 2)
            if table.last_row >= MOST_ROWS:
                raise LifecellsError(f"'{name}' takes the inputs past Excel's {MOST_ROWS:,} rows.")
            keys = ", ".join(table.declared.key_names).replace("_", " ")
            description = f"{table.declared.description}; by {keys}"
            label = book.format("row", bold=True)
            for key, entry in table.entries.items():
                book.write(sheet, row, 0, name, label)
                book.write(sheet, row, 1, key_label(key), book.format("row", align="right"))
                self._write_entry(table, key, entry, description)
                description, label = "", book.format("row", font_color=GREY)
                row += 1
            row += 1
        return sheet

    def _place(self, name: str, sheet: Any, row: int, column: int) -> PlacedInput:
        placed = PlacedInput(name, self.declared[name], self.shown[name], sheet, row, column)
        self.placed[name] = placed
        return placed

    def _state(self, name: str, key: Key) -> str:
        if self.calculation is None:
            return ""
        if (name, key) in self.calculation.frozen:
            return "Frozen"
        return "Live" if self.calculation.inputs[name].is_read else "Not used"

    def _write_entry(self, placed: PlacedInput, key: Key, entry: Entry, description: str) -> None:
        book, origin, value = self.book, entry.origin, entry.value
        state = self._state(placed.name, key)
        is_frozen = state == "Frozen"
        is_amount = isinstance(value, float) and value.is_integer() and abs(value) >= 10_000
        form = book.format(
            "frozen" if is_frozen else "input",
            align="right",
            num_format=ISO_FORMAT if placed.declared.date else "#,##0" if is_amount else "General",
        )
        book.write(placed.sheet, placed.rows[key], placed.column, value, form)
        read_from = origin.in_words
        about = [
            *([(state, is_frozen)] if state else []),
            (placed.declared.unit, False),
            (origin.source, origin.source != "published"),
            (read_from, False),
            (description, False),
        ]
        for offset, (text, stands_out) in enumerate(about, 1):
            form = book.format("row", bold=stands_out, indent=int(offset == 1))
            book.write(placed.sheet, placed.rows[key], placed.column + offset, text or None, form)


def key_label(key: Key) -> int | str:
    return key[0] if len(key) == 1 else key_text(key)
