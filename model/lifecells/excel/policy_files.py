"""What a workbook says of the policy files behind its totals."""

from collections.abc import Iterator, Mapping
from typing import Any

from lifecells.excel.book import FIRST_BODY_ROW, Book
from lifecells.loading.books import FileRecord

MOST_ROWS_LISTED = 10_000


def write_policy_files(book: Book, records: Mapping[str, FileRecord]) -> Any:
    note = "Totals over these files are values, shown in orange on the calculation sheets."
    sheet = book.sheet("Policy files", "Policy files", note)
    book.headings(sheet, ["Input", "Item", "Value"])
    for column, width in enumerate((22, 24, 110)):
        sheet.set_column(column, column, width)
    rows = [(name, *each) for name, record in records.items() for each in _facts(record)]
    for row, cells in enumerate(rows, FIRST_BODY_ROW):
        form = book.format("total" if cells[1] == "File" else "row", align="left", text_wrap=True)
        for column, cell in enumerate(cells):
            book.write(sheet, row, column, cell if column or cells[1] == "File" else None, form)
    return sheet


def _facts(record: FileRecord) -> Iterator[tuple[str, Any]]:
    yield "File", record.label
    if record.digest:
        yield from (
            ("SHA-256", record.digest),
            ("Rows", record.rows),
            ("Policies", record.policies),
        )
    if record.rows:
        yield "Weighting", record.weighting
        yield "Columns read", ", ".join(dict.fromkeys(record.columns.values()))
        yield from [("Projected", record.projected)] * bool(record.projected)
        yield from [("Checked on modelx", record.checked)] * bool(record.checked)
    for item, rows in (("Left out", record.left_out), ("Not reconciled", record.unreconciled)):
        yield from ((item, each) for each in rows[:MOST_ROWS_LISTED])
        if rows[MOST_ROWS_LISTED:]:
            yield item, f"... and {len(rows) - MOST_ROWS_LISTED:,} more"
