"""The inputs with their sources: the scalars on one sheet, and the tables, stacked, on another."""

from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from lifecells.excel.book import FIRST_BODY_ROW, GREY, Book
from lifecells.inputs.basis import Basis
from lifecells.inputs.values import Entry, key_text

SCALARS, TABLES = "Inputs", "Input tables"
_NOTE = "Published: in the paper. Inferred: fitted to its figures. Illustrative: an example."


def write_inputs(book: Book, basis: Basis) -> list[Any]:
    """The sheets written. Each scalar's cell is given the input's name."""
    sheets = []
    scalars = [name for name, declared in basis.declared.items() if not declared.by]
    if scalars:
        sheets.append(
            _write_scalars(book, basis, sorted(scalars, key=lambda name: _rank(basis, name)))
        )
    if tables := [
        name for name, declared in basis.declared.items() if declared.by and basis.entries[name]
    ]:
        sheets.append(_write_tables(book, basis, sorted(tables)))
    return sheets


def _rank(basis: Basis, name: str) -> tuple[bool, int]:
    """The order of the assumptions file, after whatever was set from outside it."""
    origin = basis.entries[name][()].origin
    return origin.row is not None, origin.row or 0


def _write_scalars(book: Book, basis: Basis, names: list[str]) -> Any:
    sheet = book.sheet(SCALARS, "Inputs", _NOTE)
    book.headings(
        sheet, ["Name", "Value", "Unit", "Source", "Read from", "Description"], numeric=[1]
    )
    _set_widths(sheet, [max(map(len, names)) + 3, 14, 12, 13, 38, 75])
    for row, name in enumerate(names, FIRST_BODY_ROW):
        declared = basis.declared[name]
        book.write(sheet, row, 0, name, book.format("row"))
        _write_entry(
            book, sheet, row, 1, basis.entries[name][()], declared.unit, declared.description
        )
        book.define(name, f"{quote_sheetname(sheet.name)}!{xl_rowcol_to_cell(row, 1, True, True)}")
    return sheet


def _write_tables(book: Book, basis: Basis, names: list[str]) -> Any:
    sheet = book.sheet(TABLES, "Input tables", _NOTE)
    book.headings(
        sheet,
        ["Name", "Key", "Value", "Unit", "Source", "Read from", "Description"],
        numeric=[1, 2],
    )
    _set_widths(sheet, [max(map(len, names)) + 3, 16, 14, 12, 13, 48, 75])
    row = FIRST_BODY_ROW
    for name in names:
        declared = basis.declared[name]
        description = (
            f"{declared.description}; by {', '.join(declared.key_names).replace('_', ' ')}"
        )
        for position, (key, entry) in enumerate(basis.entries[name].items()):
            book.write(
                sheet,
                row,
                0,
                name,
                book.format("row", font_color=GREY) if position else book.format("row", bold=True),
            )
            book.write(
                sheet,
                row,
                1,
                key[0] if len(key) == 1 else key_text(key),
                book.format("row", align="right"),
            )
            _write_entry(book, sheet, row, 2, entry, declared.unit, "" if position else description)
            row += 1
        row += 1
    return sheet


def _write_entry(
    book: Book, sheet: Any, row: int, column: int, entry: Entry, unit: str, description: str
) -> None:
    origin = entry.origin
    is_amount = (
        isinstance(entry.value, float) and entry.value.is_integer() and abs(entry.value) >= 10_000
    )
    form = book.format("input", align="right", num_format="#,##0" if is_amount else "General")
    book.write(sheet, row, column, entry.value, form)
    read_from = origin.file + (f", row {origin.row}" if origin.row else "")
    for offset, text in enumerate((unit, origin.source, read_from, description), 1):
        stands_out = offset == 2 and origin.source != "published"
        book.write(
            sheet,
            row,
            column + offset,
            text or None,
            book.format("row", bold=stands_out, indent=int(offset == 1)),
        )


def _set_widths(sheet: Any, widths: list[int]) -> None:
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
