"""One report table on a sheet of its own, with its charts."""

import math
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from lifecells.excel.book import FIRST_BODY_ROW, Book
from lifecells.excel.charts import add_series, chart_size, empty_chart
from lifecells.excel.waterfall import Bar, Waterfalls
from lifecells.loading.nodes import Node
from lifecells.tables.formats import format_figure
from lifecells.tables.reports import Reports
from lifecells.tables.table import Chart, Figure, Line, Table, readable

LINE_HEIGHT = 13.5  # Points.
ROW_PIXELS = 20
NARROWEST_COLUMN = 11
WIDEST_PORTRAIT = 95  # Characters.


@dataclass
class Shown:
    """A figure where a sheet shows it."""

    row: int
    column: int
    node: Node
    scale: float
    value: Any
    form: Any
    item: tuple[int, ...] = ()  # Of a node that gives a list or a DataFrame.


@dataclass
class ReportSheet:
    sheet: Any
    title: str
    shown: list[Shown]


def write_report(book: Book, reports: Reports, table: Table, waterfalls: Waterfalls) -> ReportSheet:
    layout = table.layout
    figures = reports.figures(table)
    shown = []
    values = {at: reports.value(figure) for at, figure in figures.items()}
    texts = {at: format_figure(values[at], figure.format) for at, figure in figures.items()}
    widths = [_label_width(table), *(_width(table, each, texts) for each in table.columns.values())]
    landscape = sum(widths) > WIDEST_PORTRAIT
    sheet = book.sheet(readable(table.id), layout.title, readable(layout.unit), landscape=landscape)
    labels = [layout.heading, *(column.label for column in table.columns.values())]
    book.headings(sheet, labels, numeric=range(1, len(labels)))
    lines = max(
        len(textwrap.wrap(label, width - 1)) for label, width in zip(labels, widths, strict=True)
    )
    sheet.set_row(FIRST_BODY_ROW - 1, LINE_HEIGHT * max(lines, 1) + 5)
    for position, width in enumerate(widths):
        sheet.set_column(position, position, width)
    for at_row, row in enumerate(table.rows.values(), FIRST_BODY_ROW):
        style = "total" if row.total else "row"
        label = row.key if row.label == str(row.key) and isinstance(row.key, int) else row.label
        book.write(sheet, at_row, 0, label, book.format(style, align="left"))
        for at_column, column in enumerate(table.columns, 1):
            figure = figures.get((row.id, column))
            form = book.format(style, align="right", num_format=figure.format if figure else "")
            book.write(sheet, at_row, at_column, values.get((row.id, column)), form)
            if figure:
                value = values[row.id, column]
                shown.append(Shown(at_row, at_column, figure.node, figure.scale, value, form))
    below = FIRST_BODY_ROW + len(table.rows)
    if table.rows and table.columns:
        body = xl_range_abs(FIRST_BODY_ROW, 1, below - 1, len(table.columns))
        book.define(table.id, f"{quote_sheetname(sheet.name)}!{body}")
    for line in textwrap.wrap(layout.note, max(sum(widths), WIDEST_PORTRAIT)):
        below += 1
        book.write(sheet, below, 0, line, book.format("aside"))
    charts = []
    for chart in (each for each in table.charts if each.points and each.series):
        plotted = (chart.position(point, each) for point in chart.points for each in chart.series)
        drawn = empty_chart(book, table, chart, map(values.get, plotted))
        if chart.layout.kind == "waterfall":
            waterfalls.add(drawn, _bars(sheet.name, table, chart, figures, values))
        else:
            add_series(drawn, sheet.name, table, chart)
        charts.append((chart, drawn))
    _place_charts(sheet, charts, below + 2, across=2 if landscape else 1)
    if charts:
        sheet.fit_to_pages(1, 1 if len(table.rows) <= 45 else 0)  # A page break would cut a chart.
    return ReportSheet(sheet, layout.title, shown)


def _bars(
    sheet_name: str,
    table: Table,
    chart: Chart,
    figures: Mapping[tuple[str, str], Figure],
    values: Mapping[tuple[str, str], Any],
) -> list[Bar]:
    """A blank or a text has no bar, which SUM sees to."""
    bars = []
    for point in chart.points:
        row, column = at = chart.position(point, chart.series[0])
        if at in figures:
            cell = xl_rowcol_to_cell(
                FIRST_BODY_ROW + list(table.rows).index(row), 1 + list(table.columns).index(column)
            )
            is_number = isinstance(values[at], int | float) and math.isfinite(values[at])
            amount, formula = (
                values[at] if is_number else 0.0,
                f"{quote_sheetname(sheet_name)}!{cell}",
            )
            bars.append(
                Bar(point.label, point.total, amount, f"SUM({formula})", figures[at].format)
            )
        else:
            bars.append(Bar(point.label, False, 0.0, "0", ";;"))
    return bars


def _place_charts(sheet: Any, charts: list[tuple[Chart, Any]], first_row: int, across: int) -> None:
    sizes = [chart_size(chart) for chart, _ in charts]
    for position, (chart, drawn) in enumerate(charts):
        width, height = map(max, zip(*sizes, strict=True))
        down, along = divmod(position, across)
        offset = {"x_offset": along * (width + 15), "description": chart.layout.title}
        sheet.insert_chart(
            first_row + down * (math.ceil(height / ROW_PIXELS) + 1), 0, drawn, offset
        )


def _label_width(table: Table) -> int:
    labels = [*table.layout.heading.split(), *(row.label for row in table.rows.values())]
    return min(max([NARROWEST_COLUMN - 2, *map(len, labels)]) + 2, 70)


def _width(table: Table, column: Line, texts: dict[tuple[str, str], str]) -> int:
    """Wide enough for every figure, for the heading's longest word, and for it on three lines."""
    words = [*column.label.split(), *(texts.get((row, column.id), "") for row in table.rows)]
    return max(NARROWEST_COLUMN, len(column.label) // 3 + 4, *(len(word) + 2 for word in words))
