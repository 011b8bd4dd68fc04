"""Holding a model to the figures in `outputs/expected/<model>.csv`."""

from dataclasses import dataclass
from pathlib import Path

from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.records import open_records, plain_name
from lifecells.inputs.values import read_number
from lifecells.tables.reports import Reports
from lifecells.tables.table import Figure

OPEN = "open"
GRADES = {
    "exact": "follows from published inputs",
    "inferred": "needs an input that the paper omits",
    "close": "near, but not to the digit",
    "erratum": "the paper is wrong; the expected figure is the corrected one",
    OPEN: "not reproduced",
}


@dataclass(frozen=True)
class Comparison:
    table: str
    row: str
    column: str
    expected: float
    tolerance: float | None  # Absolute. An open figure has none.
    grade: str
    note: str
    figure: Figure | None
    computed: float | None

    @property
    def status(self) -> str:
        if self.tolerance is None:
            return OPEN
        agrees = self.computed is not None and abs(self.computed - self.expected) <= self.tolerance
        return "pass" if agrees else "fail"


def expected_file(reports: Reports) -> Path | None:
    if reports.project is None:
        return None
    path = reports.project.root / "outputs" / "expected" / f"{reports.cells.name}.csv"
    return path if path.exists() else None


def compare(reports: Reports) -> list[Comparison]:
    """Every expected figure beside the computed one. A figure that the tables lack fails."""
    label = f"outputs/expected/{reports.cells.name}.csv"
    path = expected_file(reports)
    if path is None:
        raise LifecellsError(f"{label}: no such file, so there is nothing to check against.")
    required = ["table", "row", "column", "printed", "tolerance"]
    aliases = {"printed": ("expected", "value")}
    records = open_records(path, required, ["grade", "note"], aliases=aliases, label=label)
    rows = records.all()
    if not rows:
        raise LifecellsError(f"{label}: has no figures.")
    mark = records.decimal_mark(rows, ["printed", "tolerance"])
    figures: dict[str, dict[tuple[str, str], Figure]] = {}
    faults = Faults()
    comparisons = []
    for number, cells in rows:
        cell = {name: cells[position] for name, position in records.columns.items()}
        table, row, column = (
            "" if cell[name] is None else str(cell[name]) for name in required[:3]
        )
        grade = plain_name(cell.get("grade")) or "exact"
        numbers = {}
        with faults.at(records.place(number)):
            records.check_alignment(cells)
        for name in ("printed",) if grade == OPEN else ("printed", "tolerance"):
            with faults.at(records.place(number, name)):
                numbers[name] = read_number(cell[name], mark)
        if faults.found:
            continue
        if table not in figures:
            figures[table] = (
                reports.figures(reports.table(table)) if table in reports.layout.tables else {}
            )
        figure = figures[table].get((row, column))
        value = reports.value(figure) if figure else None
        comparisons.append(
            Comparison(
                table,
                row,
                column,
                numbers["printed"],
                numbers.get("tolerance"),
                grade,
                str(cell.get("note") or ""),
                figure,
                value if isinstance(value, float) else None,
            )
        )
    faults.raise_any()
    return comparisons


def count_by_grade(comparisons: list[Comparison]) -> dict[str, tuple[int, int]]:
    """For each grade, how many figures there are and how many pass."""
    counts = {}
    for grade in dict.fromkeys([*GRADES, *(each.grade for each in comparisons)]):
        graded = [each for each in comparisons if each.grade == grade]
        if graded:
            counts[grade] = len(graded), sum(each.status == "pass" for each in graded)
    return counts
