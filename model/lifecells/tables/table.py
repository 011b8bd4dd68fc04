"""A table laid out on the present basis: its rows, its columns, and the node of each figure."""

import re
import string
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from lifecells.errors import LifecellsError, suggestion
from lifecells.loading.cells import Cells
from lifecells.loading.nodes import Node
from lifecells.tables.formats import format_figure, is_date_format
from lifecells.tables.layout import ChartLayout, TableLayout

DEFAULT_FORMAT = "#,##0.00"


@dataclass(frozen=True)
class Line:
    """A row or a column."""

    id: str
    label: str
    total: bool
    key: Any  # What `{row}` or `{column}` stands for.
    options: dict[str, Any]


@dataclass(frozen=True)
class Figure:
    """One number of a table. It is printed as the node's value divided by the scale."""

    table: str
    row: str
    column: str
    node: Node
    scale: float
    format: str

    def __str__(self) -> str:
        return f"{self.table}[{self.row},{self.column}]"


@dataclass(frozen=True)
class Chart:
    layout: ChartLayout
    points: list[Line]
    series: list[Line]

    def position(self, point: Line, series: Line) -> tuple[str, str]:
        """The row and column of a plotted figure."""
        return (point.id, series.id) if self.layout.along == "rows" else (series.id, point.id)


class Table:
    def __init__(self, layout: TableLayout, cells: Cells) -> None:
        self.layout = layout
        self.id = layout.id
        self.cells = cells
        self.shape_nodes: list[Node] = []  # The cells that gave the rows and columns.
        self.shape_tables: list[str] = []  # The input tables whose keys did.
        self.rows = self._lines(layout.rows, "row")
        self.columns = self._lines(layout.columns, "column")
        self.charts = [self._chart(chart) for chart in layout.charts]

    def figure(self, row: Line, column: Line) -> Figure | None:
        """A row's option counts before a column's, and that before the table's."""
        for line, other in ((row, column), (column, row)):
            if "only" in line.options and other.id not in map(str, line.options["only"]):
                return None
        options = self.layout.style | column.options | row.options
        template = row.options.get("cells", {}).get(column.id, options.get("cell"))
        if template is None:
            raise LifecellsError(f"no 'cell' fills row '{row.id}', column '{column.id}'.")
        if template == "":
            return None
        fields = {"row": row.key, "column": column.key}
        for each in (self.layout.style, column.options, row.options):
            for name, text in each.get("with", {}).items():
                fields[name] = _fill(text, fields)
        node = self.cells.resolve(_fill(str(template), fields))
        scale, form = options.get("scale", 1), options.get("format", DEFAULT_FORMAT)
        return Figure(self.id, row.id, column.id, node, scale, form)

    def _lines(self, entries: list[dict[str, Any]], field: str) -> dict[str, Line]:
        lines = {}
        for line in self._expand(entries, field, self.layout.style.get("with", {})):
            if line.id in lines:
                raise LifecellsError(f"two {field}s have the id '{line.id}'.")
            lines[line.id] = line
        return lines

    def _expand(
        self,
        entries: list[dict[str, Any]],
        field: str,
        known: dict[str, Any],
        block: dict[str, Any] | None = None,
    ) -> Iterator[Line]:
        """`block` holds the names that the blocks around these entries have bound with `as`."""
        block = block or {}
        for entry in entries:
            for key in (
                self._each(entry["each"], known | block) if "each" in entry else [entry["id"]]
            ):
                if "lines" in entry:
                    yield from self._expand(
                        entry["lines"], field, known, block | {entry["as"]: key}
                    )
                    continue
                fields = known | block | {field: key}
                plain = "_".join(map(str, key)) if isinstance(key, tuple) else str(key)
                line_id = _fill(str(entry.get("id", plain)), fields)
                label = _fill(entry["label"], fields) if "label" in entry else readable(line_id)
                total = entry.get("total", re.search("(^|_)total$", line_id) is not None)
                options = entry | {"with": block | entry.get("with", {})}
                yield Line(line_id, label, total, key, options)

    def _each(self, each: str | list[Any], fields: dict[str, Any]) -> Iterable[Any]:
        if isinstance(each, list):
            return [tuple(key) if isinstance(key, list) else key for key in each]
        each = _fill(each, fields)
        if table := re.fullmatch(r"keys\((\w+)\)", each.strip()):
            self.shape_tables.append(name := self.cells.basis.name_of(table[1]))
            return [key[0] if len(key) == 1 else key for key in self.cells.basis.entries[name]]
        self.shape_nodes.append(node := self.cells.resolve(each))
        keys = self.cells.evaluate(node)
        return keys if isinstance(keys, Iterable) and not isinstance(keys, str) else [keys]

    def _chart(self, chart: ChartLayout) -> Chart:
        along, across = self.rows, self.columns
        if chart.along == "columns":
            along, across = across, along
        for name in chart.series:
            if name not in across:
                raise LifecellsError(f"a chart has no series '{name}'.{suggestion(name, across)}")
        is_waterfall = chart.kind == "waterfall"  # Whose totals are its levels.
        points, others = (
            [line for line in lines.values() if line.id not in chart.skip]
            for lines in (along, across)
        )
        points = [line for line in points if is_waterfall or not line.total]
        series = [across[name] for name in chart.series] or [e for e in others if not e.total]
        if is_waterfall and len(series) != 1:
            raise LifecellsError(
                f"a waterfall draws one series. Name one of {', '.join(across)} in 'series'."
            )
        return Chart(chart, points, series)


def readable(identifier: str) -> str:
    """`death_claims` as `Death claims`."""
    text = identifier.replace("_", " ")
    return text[:1].upper() + text[1:]


class _WithDates(string.Formatter):
    """`{row:mmm yyyy}` shows a date."""

    def format_field(self, value: Any, format_spec: str) -> Any:
        if is_date_format(format_spec):
            return format_figure(value, format_spec)
        return super().format_field(value, format_spec)


def _fill(template: Any, fields: dict[str, Any]) -> Any:
    if not isinstance(template, str):
        return template
    try:
        return _WithDates().vformat(template, (), fields)
    except (KeyError, IndexError, ValueError, TypeError, AttributeError):
        known = ", ".join(f"{{{name}}}" for name in fields)
        raise LifecellsError(f"'{template}' cannot be filled in from {known}.") from None
