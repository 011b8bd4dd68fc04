"""The result of a sensitivity analysis, as a table and as a workbook with a tornado chart."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from lifecells.analysis.display import Display, Record, Result, number_format
from lifecells.analysis.sheet import check_workbook_path, write_notes
from lifecells.analysis.trials import Subject
from lifecells.excel.book import FIRST_BODY_ROW, SERIES_COLOURS, Book, new_book
from lifecells.excel.charts import styled_chart
from lifecells.inputs.values import Value
from lifecells.loading.nodes import show_value
from lifecells.tables.formats import format_figure

HEADINGS = (
    *("Input", "Value", "Input down", "Input up", "Target down", "Target up"),
    *("Change down", "Change up", "Swing", "Elasticity"),
)
TARGET_DOWN, CHANGE_DOWN = HEADINGS.index("Target down"), HEADINGS.index("Change down")
BASE_ROW = FIRST_BODY_ROW - 2
MOST_BARS = 25


@dataclass(frozen=True)
class Effect:
    """One input's row. `down` and `up` are the target: a number, text, or None if not run."""

    input: str
    value: Value | None = None
    input_down: Value | None = None
    input_up: Value | None = None
    down: float | str | None = None
    up: float | str | None = None
    swing: float | None = None  # From the lowest to the highest of down, base and up.
    elasticity: float | None = None
    note: str = ""


@dataclass(frozen=True, repr=False)
class Sensitivities(Result):
    """`effects` are ranked by swing; `together` holds the runs that move all inputs at once."""

    subject: Subject
    base: float
    shock: float
    effects: list[Effect]
    together: list[Effect]
    notes: list[str]

    @property
    def rows(self) -> list[Effect]:
        return self.effects + self.together

    @property
    def format(self) -> str:
        values = [each for row in self.rows for each in (row.down, row.up)]
        return number_format(
            self.subject, [self.base, *(each for each in values if isinstance(each, float))]
        )

    def records(self) -> list[Record]:
        return [{"input": row.input, "base": self.base, **vars(row)} for row in self.rows]

    def display(self) -> Display:
        form = self.format
        rows = [
            [
                row.input,
                *(shown_input(each) for each in (row.value, row.input_down, row.input_up)),
                *(format_figure(each, form) for each in (row.down, row.up, row.swing)),
                format_figure(row.elasticity, "#,##0.00"),
            ]
            for row in self.rows
        ]
        return Display(
            f"Sensitivity of {self.subject.title}\n"
            f"Base {format_figure(self.base, form)}; inputs down and up by {self.shock * 100:g}%",
            ["Input", "Value", "Down", "Up", "Target down", "Target up", "Swing", "Elasticity"],
            rows,
            self.notes + [f"{row.input}: {row.note}" for row in self.rows if row.note],
        )

    def to_excel(self, path: str | Path) -> None:
        """Write the table with its tornado chart."""
        write_tornado(self, Path(path))


def shown_input(value: Value | None) -> str:
    return "" if value is None else show_value(value, 8)


def write_tornado(result: Sensitivities, path: Path) -> None:
    check_workbook_path(path)
    subject = result.subject
    title = f"Sensitivity of {subject.title}"
    with new_book(path, title) as book:
        note = f"Inputs moved down and up by {result.shock * 100:g}%, unless a note says otherwise"
        sheet = book.sheet("Sensitivity", title, note)
        book.write(sheet, BASE_ROW, 0, "Base", book.format(bold=True))
        book.write(
            sheet, BASE_ROW, 1, result.base, book.format(bold=True, num_format=result.format)
        )
        book.headings(sheet, HEADINGS, numeric=range(1, len(HEADINGS)))
        sheet.set_column(0, 0, min(max(20, *(len(row.input) for row in result.rows)) + 3, 60))
        sheet.set_column(1, len(HEADINGS) - 1, 14)
        for at, row in enumerate(result.rows):
            style = "row" if at < len(result.effects) else "total"
            _write_row(book, sheet, FIRST_BODY_ROW + at, style, result, row)
        notes = result.display().notes
        bars = sum(each.swing is not None for each in result.effects)
        if bars > MOST_BARS:
            notes.append(f"The chart shows the {MOST_BARS} largest swings of {bars}.")
        below = write_notes(book, sheet, FIRST_BODY_ROW + len(result.rows) + 1, subject, notes)
        if bars:
            chart = _chart(book, sheet.name, result, min(bars, MOST_BARS))
            sheet.insert_chart(below + 1, 0, chart, {"description": f"Tornado chart: {title}"})
        sheet.set_portrait()
        sheet.fit_to_pages(1, 1)


def _write_row(
    book: Book, sheet: Any, at: int, style: str, result: Sensitivities, row: Effect
) -> None:
    amount = book.format(style, align="right", num_format=result.format)
    book.write(sheet, at, 0, row.input, book.format(style))
    for column, value in enumerate((row.value, row.input_down, row.input_up), 1):
        book.write(sheet, at, column, value, book.format(style, align="right"))
    base = xl_rowcol_to_cell(BASE_ROW, 1, row_abs=True, col_abs=True)
    for side, value in enumerate((row.down, row.up)):
        book.write(sheet, at, TARGET_DOWN + side, value, amount)
        if isinstance(value, float):
            formula = f"={xl_rowcol_to_cell(at, TARGET_DOWN + side)}-{base}"
            sheet.write_formula(at, CHANGE_DOWN + side, formula, amount, value - result.base)
        else:
            book.write(sheet, at, CHANGE_DOWN + side, None, amount)
    book.write(sheet, at, CHANGE_DOWN + 2, row.swing, amount)
    book.write(
        sheet, at, CHANGE_DOWN + 3, row.elasticity, book.format(style, num_format="#,##0.00")
    )


def _chart(book: Book, sheet_name: str, result: Sensitivities, bars: int) -> Any:
    subject = result.subject
    chart = styled_chart(book, "bar", subject.label or subject.target, "", "Change from the base")
    last = FIRST_BODY_ROW + bars - 1
    # Bars that point the same way would hide one another if they lay on one line.
    pairs = [(each.down, each.up) for each in result.effects[:bars]]
    hidden = any(
        isinstance(down, float)
        and isinstance(up, float)
        and (down - result.base) * (up - result.base) > 0
        for down, up in pairs
    )
    for side, name in enumerate(("Input down", "Input up, or other choice")):
        chart.add_series(
            {
                "name": name,
                "categories": [sheet_name, FIRST_BODY_ROW, 0, last, 0],
                "values": [
                    sheet_name,
                    FIRST_BODY_ROW,
                    CHANGE_DOWN + side,
                    last,
                    CHANGE_DOWN + side,
                ],
                "fill": {"color": SERIES_COLOURS[side]},
                "overlap": 60 if hidden else 100,
                "gap": 40,
            }
        )
    chart.set_size({"width": 900, "height": 140 + 24 * bars})
    return chart
