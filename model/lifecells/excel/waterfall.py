"""Waterfall charts: stacked columns, drawn from a sheet of formulas that follow the amounts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from lifecells.excel.book import FIRST_BODY_ROW, NAVY, SERIES_COLOURS, Book
from lifecells.excel.charts import FONT
from lifecells.tables.formats import format_figure

RISE, FALL = SERIES_COLOURS[2], SERIES_COLOURS[3]
# A stacked bar cannot cross the axis, so each is cut into the parts above and below nil.
PARTS = (
    ("Gap", None),
    ("Level", NAVY),
    ("Increase", RISE),
    ("Decrease", FALL),
    ("Increase below nil", RISE),
    ("Decrease below nil", FALL),
)
HEADINGS = ("Bar", "From", "To", *(name for name, _ in PARTS), "Top", "Amount")
FIRST_PART, TOP, AMOUNT = map(HEADINGS.index, ("Gap", "Top", "Amount"))
MOST_LABELLED = 240  # Each label is a series, and a chart holds 255.


@dataclass(frozen=True)
class Bar:
    """A level stands on nil. A step starts where the bar before it ends."""

    name: str
    is_level: bool
    amount: float
    formula: str  # That gives the amount, without its =.
    format: str


class Waterfalls:
    """The bars of a workbook's waterfalls, which share one sheet."""

    def __init__(self, book: Book, is_alive: bool = True) -> None:
        self.book, self.is_alive = book, is_alive
        self.sheet: Any = None
        self._charts: list[tuple[Any, Sequence[Bar]]] = []

    def add(self, chart: Any, bars: Sequence[Bar]) -> None:
        """`chart` is an empty one of stacked columns, which `write` fills."""
        chart.set_legend({"none": True})
        self._charts.append((chart, bars))

    def write(self) -> None:
        if not self._charts:
            return
        self.sheet = self.book.sheet("Bars", "The bars of the waterfall charts")
        self.book.headings(self.sheet, HEADINGS, numeric=range(1, len(HEADINGS)))
        self.sheet.set_column(0, 0, 34)
        self.sheet.set_column(1, len(HEADINGS) - 1, 18)
        first_row = FIRST_BODY_ROW
        for chart, bars in self._charts:
            self._write_bars(bars, first_row)
            self._draw(chart, bars, first_row)
            first_row += len(bars) + 1

    def _write_bars(self, bars: Sequence[Bar], first_row: int) -> None:
        end = 0.0
        for row, bar in enumerate(bars, first_row):
            a, b, amount = (xl_rowcol_to_cell(row, column) for column in (1, 2, AMOUNT))
            follows = row > first_row and not bar.is_level
            start = end if follows else 0.0
            end = start + bar.amount
            cells = [
                (xl_rowcol_to_cell(row - 1, 2) if follows else "0", start),
                (f"{a}+{amount}", end),
                *_parts(a, b, start, end, bar.is_level),
                (f"MAX({a},{b})", max(start, end)),
                (bar.formula, bar.amount),
            ]
            form = self.book.format("row", num_format=bar.format)
            self.book.write(self.sheet, row, 0, bar.name, self.book.format("row"))
            for column, (formula, value) in enumerate(cells, 1):
                if self.is_alive:
                    self.book.formula(self.sheet, row, column, f"={formula}", value, form)
                else:
                    self.book.write(self.sheet, row, column, value, form)

    def _draw(self, chart: Any, bars: Sequence[Bar], first_row: int) -> None:
        def column(position: int) -> list[object]:
            return [self.sheet.name, first_row, position, first_row + len(bars) - 1, position]

        for position, (name, colour) in enumerate(PARTS, FIRST_PART):
            fill = {"color": colour} if colour else {"none": True}
            chart.add_series(
                {"name": name, "categories": column(0), "values": column(position)}
                | {"fill": fill, "border": {"none": True}, "gap": 40}
            )
        if len(bars) > MOST_LABELLED:
            return
        # The name of a series is the one label that follows a cell in every spreadsheet program.
        labels = self.book.workbook.add_chart({"type": "line"})
        for at, bar in enumerate(bars):
            only_own = [None if each == at else {"delete": True} for each in range(len(bars))]
            label = {"series_name": True, "position": "above", "font": FONT, "custom": only_own}
            labels.add_series(
                {
                    "name": [self.sheet.name, first_row + at, AMOUNT],
                    "name_data": [format_figure(bar.amount, bar.format)],
                    "categories": column(0),
                    "values": column(TOP),
                    "line": {"none": True},
                    "data_labels": label,
                }
            )
        chart.combine(labels)


def _parts(a: str, b: str, start: float, end: float, is_level: bool) -> list[tuple[str, float]]:
    """The formula and value of each of PARTS, for a bar from the cell a to the cell b."""
    nil = ("0", 0.0)
    if is_level:
        return [nil, (b, end), nil, nil, nil, nil]
    gap = max(min(start, end), 0) + min(max(start, end), 0)
    above, below = max(end, 0) - max(start, 0), min(end, 0) - min(start, 0)
    return [
        (f"MAX(MIN({a},{b}),0)+MIN(MAX({a},{b}),0)", gap),
        nil,
        (f"MAX(MAX({b},0)-MAX({a},0),0)", max(above, 0)),
        (f"MAX(MAX({a},0)-MAX({b},0),0)", max(-above, 0)),
        (f"MIN(MIN({a},0)-MIN({b},0),0)", min(-below, 0)),
        (f"MIN(MIN({b},0)-MIN({a},0),0)", min(below, 0)),
    ]
