"""The result of an analysis of change, as a table and as a workbook with a waterfall chart."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lifecells.analysis.display import Display, Record, Result, number_format
from lifecells.analysis.sheet import check_workbook_path, write_notes
from lifecells.analysis.trials import Subject
from lifecells.excel.book import FIRST_BODY_ROW, Book, new_book
from lifecells.excel.charts import FONT, styled_chart
from lifecells.excel.waterfall import Bar, Waterfalls
from lifecells.tables.formats import format_figure

STEPS = "Walk"
CAPTIONS = {"name_font": FONT, "num_font": FONT, "label_position": "low"}


@dataclass(frozen=True)
class Step:
    name: str
    effect: float
    value: float  # The opening value with the effects so far.
    changes: str  # What the step does to the inputs.


@dataclass(frozen=True, repr=False)
class Walk(Result):
    subject: Subject
    start: float
    end: float
    steps: list[Step]
    order_free: bool

    @property
    def change(self) -> float:
        return self.end - self.start

    @property
    def format(self) -> str:
        """Fine enough for the effects, which may be small beside the values."""
        sizes = [self.start / 1000, self.end / 1000, *(step.effect for step in self.steps)]
        return number_format(self.subject, sizes)

    @property
    def method(self) -> str:
        if self.order_free:
            return "Each effect is the mean over all orders of the steps (its Shapley value)."
        return "Each step is made after those above it."

    def records(self) -> list[Record]:
        rows = [
            ("opening", None, self.start, ""),
            *((step.name, step.effect, step.value, step.changes) for step in self.steps),
            ("closing", None, self.end, ""),
        ]
        return [dict(zip(("step", "effect", "value", "changes"), row, strict=True)) for row in rows]

    def display(self) -> Display:
        form = self.format
        rows = [
            ("Opening", None, self.start),
            *((step.name, step.effect, step.value) for step in self.steps),
            ("Whole change and closing", self.change, self.end),
        ]
        return Display(
            f"Analysis of the change in {self.subject.title}",
            ["Step", "Effect", "Value"],
            [[name, *(format_figure(each, form) for each in rest)] for name, *rest in rows],
            [self.method],
        )

    def to_excel(self, path: str | Path) -> None:
        """Write the steps with their waterfall chart."""
        write_waterfall(self, Path(path))


def write_waterfall(walk: Walk, path: Path) -> None:
    check_workbook_path(path)
    title = f"Analysis of the change in {walk.subject.title}"
    with new_book(path, title) as book:
        sheet = book.sheet(STEPS, title, walk.method)
        below = write_notes(book, sheet, _write_steps(book, sheet, walk) + 1, walk.subject, [])
        sheet.insert_chart(below + 1, 0, _chart(book, walk), {"description": f"Waterfall: {title}"})
        sheet.fit_to_pages(1, 1)


def _write_steps(book: Book, sheet: Any, walk: Walk) -> int:
    """The values and the whole change are sums of the effects, as live formulas."""
    book.headings(sheet, ["Step", "Effect", "Value"], numeric=(1, 2))
    book.write(sheet, FIRST_BODY_ROW - 1, 3, "Inputs changed", book.format("heading", indent=1))
    sheet.set_column(0, 0, min(max(24, *(len(step.name) for step in walk.steps)) + 3, 60))
    sheet.set_column(1, 2, 16)
    sheet.set_column(3, 3, 80)
    first, last = FIRST_BODY_ROW, FIRST_BODY_ROW + len(walk.steps) + 1
    amount, total = (book.format(each, num_format=walk.format) for each in ("row", "total"))
    for column, value in enumerate(("Opening", None, walk.start, None)):
        book.write(sheet, first, column, value, total)
    for at, step in enumerate(walk.steps, first + 1):
        book.write(sheet, at, 0, step.name, amount)
        book.write(sheet, at, 1, step.effect, amount)
        sheet.write_formula(at, 2, f"=C{at}+B{at + 1}", amount, step.value)
        book.write(sheet, at, 3, step.changes, book.format("row", indent=1, text_wrap=True))
    book.write(sheet, last, 0, "Whole change and closing", total)
    sheet.write_formula(last, 1, f"=SUM(B{first + 2}:B{last})", total, walk.change)
    sheet.write_formula(last, 2, f"=C{first + 1}+B{last + 1}", total, walk.end)
    book.write(sheet, last, 3, None, total)
    return last + 1


def _bars(walk: Walk) -> list[Bar]:
    first, last = FIRST_BODY_ROW + 1, FIRST_BODY_ROW + len(walk.steps) + 2
    return [
        Bar("Opening", True, walk.start, f"{STEPS}!C{first}", walk.format),
        *(
            Bar(step.name, False, step.effect, f"{STEPS}!B{row}", walk.format)
            for row, step in enumerate(walk.steps, first + 1)
        ),
        Bar("Closing", True, walk.end, f"{STEPS}!C{last}", walk.format),
    ]


def _cut_axis(values: list[float]) -> dict[str, float]:
    """Where to stop the axis short of nil, if the steps would otherwise be too small to see."""
    spread, nearest = max(values) - min(values), min(values, key=abs)
    if not 0 < spread < abs(nearest) / 4:
        return {}
    unit = 10.0 ** math.floor(math.log10(spread))
    edge = math.floor((abs(nearest) - spread / 2) / unit) * unit
    return {"min": edge} if nearest > 0 else {"max": -edge}


def _chart(book: Book, walk: Walk) -> Any:
    chart = styled_chart(book, "stacked", walk.subject.label or walk.subject.target, "", "")
    if cut := _cut_axis([walk.start, *(step.value for step in walk.steps)]):
        chart.set_y_axis({"visible": False, "major_gridlines": {"visible": False}, **cut})
        chart.set_x_axis({"name": "The opening and closing bars are cut short"} | CAPTIONS)
    bars, waterfalls = _bars(walk), Waterfalls(book)
    waterfalls.add(chart, bars)
    waterfalls.write()
    chart.set_size({"width": min(max(900, 60 * len(bars)), 2400), "height": 400})
    return chart
