"""What a workbook says of the policy files behind its totals, and one policy in full."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.excel.book import FIRST_BODY_ROW, Book
from lifecells.inputs.change_files import declared_as_value
from lifecells.inputs.values import Entries, Entry
from lifecells.loading.books import FileRecord
from lifecells.loading.cells import Cells
from lifecells.loading.nodes import Node
from lifecells.loading.project_cells import ProjectCells
from lifecells.reruns.changes import Layer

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
        yield "Columns read", ", ".join(record.columns.values())
        yield from [("Projected", record.projected)] * bool(record.projected)
        yield from [("Checked on modelx", record.checked)] * bool(record.checked)
    for item, rows in (("Left out", record.left_out), ("Not reconciled", record.unreconciled)):
        yield from ((item, each) for each in rows[:MOST_ROWS_LISTED])
        if rows[MOST_ROWS_LISTED:]:
            yield item, f"... and {len(rows) - MOST_ROWS_LISTED:,} more"


def policy_shares(cells: Cells, policy: str) -> list[Node]:
    """Its share of each total so far evaluated, but those of a formula's own reruns.

    The basis gains an input for each value of its row, so that the workbook has them alive.
    """
    if not isinstance(cells, ProjectCells) or cells.totals.books is None:
        raise LifecellsError(
            f"{cells.name} has no totals over policy files, and so no policy to show."
        )
    books, basis = cells.totals.books, cells.basis
    totals = [e for e in cells.totals.evaluated() if all(label for label, _ in e.place.changes)]
    wanted = [(each, file) for each in totals for file in books.by_file(cells, each)]
    declared: dict[str, Input] = {}
    entries: dict[str, Entries] = {}
    layers: dict[str, Layer] = {}
    for file in dict.fromkeys(file for _, file in wanted):
        if row := books.policy(cells, file, policy):
            for name, (value, origin) in row.items():
                about = f"Of policy {policy}: {basis.inputs[name].description}"
                declared[f"{file}_{name}"] = declared_as_value(basis.inputs[name], about)
                entries[f"{file}_{name}"] = {(): Entry(value, origin)}
            layers[file] = (file, policy), tuple((e, (), "=", 0, f"{file}_{e}") for e in row)
    if not layers:
        raise LifecellsError(f"no total in the workbook has a policy '{policy}'.")
    cells.use(
        replace(
            basis, declared={**basis.declared, **declared}, entries={**basis.entries, **entries}
        )
    )
    shares = [cells.totals.share(each, layers[file]) for each, file in wanted if file in layers]
    return [each for each in dict.fromkeys(shares) if cells.evaluate(each)] or shares[:1]
