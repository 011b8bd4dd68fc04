"""The values asked for with `--target`: a sheet of results, and one for each DataFrame."""

import numbers
from collections.abc import Sequence
from typing import Any

from lifecells.errors import LifecellsError
from lifecells.excel.book import FIRST_BODY_ROW, Book
from lifecells.excel.report_sheet import ReportSheet, Shown
from lifecells.loading.nodes import Node
from lifecells.loading.saved_tables import is_pandas
from lifecells.tables.reports import Reports, Target, node_of
from lifecells.tables.table import Figure, readable

NUMBER_FORMAT = "#,##0.00####"


def write_targets(book: Book, reports: Reports, targets: Sequence[Target]) -> list[ReportSheet]:
    values = {target: reports.value(target) for target in targets}
    frames = {target: value for target, value in values.items() if is_pandas(value)}
    others = {target: value for target, value in values.items() if target not in frames}
    sheets = [_write_results(book, others)] if others else []
    return sheets + [_write_frame(book, node_of(each), frame) for each, frame in frames.items()]


def _write_results(book: Book, values: dict[Target, Any]) -> ReportSheet:
    """One value a row; a list takes a row for each item."""
    sheet = book.sheet("Results", "Results", landscape=False)
    book.headings(sheet, ["Target", "Value"], numeric=[1])
    sheet.set_column(0, 0, min(max(len(str(target)) for target in values) + 8, 90))
    sheet.set_column(1, 1, 20)
    form = book.format("row", align="right", num_format=NUMBER_FORMAT)
    shown: list[Shown] = []
    for target, value in values.items():
        scale = target.scale if isinstance(target, Figure) else 1
        plain = value.tolist() if type(value).__module__ == "numpy" else value
        is_list = isinstance(plain, list | tuple | range)
        for position, each in enumerate(plain if is_list else [plain]):
            row, figure = FIRST_BODY_ROW + len(shown), _figure(target, each)
            label = f"{target}[{position}]" if is_list else str(target)
            book.write(sheet, row, 0, label, book.format("row"))
            book.write(sheet, row, 1, figure, form)
            shown.append(Shown(row, 1, node_of(target), scale, figure, form, (position,) * is_list))
    return ReportSheet(sheet, "The targets that were asked for", shown)


def _write_frame(book: Book, node: Node, table: Any) -> ReportSheet:
    frame = table if table.ndim == 2 else table.to_frame(table.name or "Value")
    sheet = book.sheet(readable(node.cell), str(node))
    labels = [str(frame.index.name or ""), *map(str, frame.columns)]
    book.headings(sheet, labels, numeric=range(1, len(labels)))
    sheet.set_column(0, len(labels) - 1, 18)
    form = book.format("row", align="right", num_format=NUMBER_FORMAT)
    shown = []
    for row, (label, *line) in enumerate(frame.itertuples(name=None)):
        book.write(sheet, FIRST_BODY_ROW + row, 0, label, book.format("row", align="left"))
        for column, each in enumerate(line):
            figure = _figure(node, each)
            book.write(sheet, FIRST_BODY_ROW + row, column + 1, figure, form)
            shown.append(
                Shown(FIRST_BODY_ROW + row, column + 1, node, 1, figure, form, (row, column))
            )
    return ReportSheet(sheet, str(node), shown)


def _figure(target: Target, value: Any) -> str | float:
    if not isinstance(value, str | numbers.Real):
        raise LifecellsError(
            f"{target} gives a {type(value).__name__}. "
            "Name targets that give numbers or text: one, a list, or a DataFrame of them."
        )
    return value if isinstance(value, str) else float(value)
