"""Native Excel charts, drawn from the cells of a report sheet."""

import itertools
from collections.abc import Iterable
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from lifecells.excel.book import FIRST_BODY_ROW, GREY, NAVY, RULE, SERIES_COLOURS, Book
from lifecells.tables.table import Chart, Table, readable

CHART_WIDTH, CHART_HEIGHT, BAR_WIDTH = 600, 320, 76  # Pixels.
_TYPES = {
    "line": {"type": "line"},
    "fan": {"type": "line"},
    "column": {"type": "column"},
    "stacked": {"type": "column", "subtype": "stacked"},
    "waterfall": {"type": "column", "subtype": "stacked"},
    "bar": {"type": "bar"},
    "scatter": {"type": "scatter", "subtype": "straight_with_markers"},
}
_FAN_COLOURS = (NAVY, "#4F74B3", "#93ADD8", "#C3D2EB")  # From the middle outwards.
FONT = {"size": 9, "color": GREY, "bold": False}


def styled_chart(
    book: Book, kind: str, title: str, x_title: str, y_title: str, form: str = "General"
) -> Any:
    """An empty chart in the house style. `x_title` names the categories, whichever way they run."""
    chart = book.workbook.add_chart(_TYPES[kind])
    # XlsxWriter takes a name that starts with = for a formula.
    title, x_title, y_title = (text.lstrip("=") for text in (title, x_title, y_title))
    chart.set_title(
        {"name": title, "name_font": {"size": 11, "color": NAVY}} if title else {"none": True}
    )
    fonts = {"name_font": FONT, "num_font": FONT}
    categories = {"name": x_title, "label_position": "low", "line": {"color": GREY}, **fonts}
    grid = {"visible": True, "line": {"color": RULE}}
    values = {"name": y_title, "major_gridlines": grid, "line": {"none": True}, **fonts}
    values |= {"num_format": form, "label_position": "low"}
    chart.set_x_axis(values if kind == "bar" else categories)
    chart.set_y_axis(categories | {"reverse": True} if kind == "bar" else values)
    chart.set_legend({"position": "bottom", "font": FONT})
    chart.set_chartarea({"border": {"color": RULE}})
    chart.set_size({"width": CHART_WIDTH, "height": CHART_HEIGHT})
    return chart


def chart_size(chart: Chart) -> tuple[int, int]:
    """A long legend gets room of its own, and so does the name of each bar of a waterfall."""
    if chart.layout.kind == "waterfall":
        return min(max(CHART_WIDTH, BAR_WIDTH * (len(chart.points) + 1)), 2400), CHART_HEIGHT + 80
    return CHART_WIDTH, CHART_HEIGHT + 14 * max(len(chart.series) - 6, 0)


def empty_chart(book: Book, table: Table, chart: Chart, values: Iterable[Any]) -> Any:
    layout = chart.layout
    x_title = layout.x_title or (table.layout.heading if layout.along == "rows" else "")
    y_title = layout.y_title or readable(table.layout.unit)
    numbers = [each for each in values if isinstance(each, int | float)]
    is_wide = max(numbers, default=0) - min(numbers, default=0) >= 1000  # So its marks are whole.
    form = "#,##0" if is_wide else "General"
    drawn = styled_chart(book, layout.kind, layout.title, x_title, y_title, form)
    drawn.set_size(dict(zip(("width", "height"), chart_size(chart), strict=True)))
    return drawn


def add_series(drawn: Any, sheet_name: str, table: Table, chart: Chart) -> None:
    layout = chart.layout
    by_rows = layout.along == "rows"
    rows = {row: at for at, row in enumerate(table.rows, FIRST_BODY_ROW)}
    columns = {column: at for at, column in enumerate(table.columns, 1)}
    along, across = (rows, columns) if by_rows else (columns, rows)
    points = [along[point.id] for point in chart.points]
    label_along, label_across = (FIRST_BODY_ROW - 1, 0) if by_rows else (0, FIRST_BODY_ROW - 1)

    def cells(positions: list[int], line: int) -> str:
        """A reference to these points of a line, in several areas if some between are skipped."""
        areas = []
        for _, run in itertools.groupby(enumerate(positions), lambda each: each[1] - each[0]):
            first, *_, last = [position for _, position in run] * 2
            corners = (first, line, last, line) if by_rows else (line, first, line, last)
            areas.append(f"{quote_sheetname(sheet_name)}!{xl_range_abs(*corners)}")
        return f"={areas[0]}" if len(areas) == 1 else f"=({','.join(areas)})"

    for position, series in enumerate(chart.series):
        drawn.add_series(
            {
                "name": cells([label_along], across[series.id]),
                "categories": cells(points, label_across),
                "values": cells(points, across[series.id]),
                **_series_style(layout.kind, position, len(chart.series)),
            }
        )
    if len(chart.series) == 1:
        drawn.set_legend({"none": True})


def _series_style(kind: str, position: int, count: int) -> dict[str, Any]:
    turn, place = divmod(position, len(SERIES_COLOURS))
    colour = SERIES_COLOURS[place]
    if kind == "fan":
        distance = int(abs(position - (count - 1) / 2))
        colour = _FAN_COLOURS[min(distance, len(_FAN_COLOURS) - 1)]
        return {"line": {"color": colour, "width": 1.5 if distance else 2.5}}
    line = {"line": {"color": colour, "width": 2, "dash_type": "dash" if turn else "solid"}}
    if kind == "scatter":
        paint = {"fill": {"color": colour}, "border": {"color": colour}}
        return line | {"marker": {"type": "circle", "size": 4, **paint}}
    return line if kind == "line" else {"fill": {"color": colour}, "gap": 60}
