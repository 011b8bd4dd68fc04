"""Printed figures against computed ones, shown only while the model is on the paper's basis."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from lifecells.excel.book import FIRST_BODY_ROW, Book
from lifecells.tables.check import GRADES, OPEN, Comparison, compare, count_by_grade, expected_file
from lifecells.tables.reports import Reports


def reconcile(reports: Reports, tables: Collection[str]) -> tuple[list[Comparison], str]:
    """The comparisons to show, or none; and a sentence for the contents sheet that says which."""
    cells = reports.cells
    if expected_file(reports) is None or not tables:
        return [], ""
    if any(cells.basis.differences(cells.first_basis)):
        return [], "There is no reconciliation to the printed figures, because inputs were changed."
    layouts = {name: each for name, each in reports.layout.tables.items() if name in tables}
    left_out = reports.layout.tables.keys() - layouts.keys()
    chosen = Reports(cells, replace(reports.layout, tables=layouts), reports.project)
    comparisons = [each for each in compare(chosen) if each.table not in left_out]
    if not comparisons:
        return [], ""
    # An edit to the project's own files shows only in the figures.
    if failures := sum(each.status == "fail" for each in comparisons):
        return [], (
            "There is no reconciliation to the printed figures, because the inputs or formulas "
            f"are no longer the paper's: {failures:,} of {len(comparisons):,} figures differ."
        )
    counts = ", ".join(
        f"{count:,} {grade}" for grade, (count, _) in count_by_grade(comparisons).items()
    )
    return comparisons, f"Printed figures reconciled as built: {counts}."


def write_reconciliation(book: Book, comparisons: list[Comparison]) -> Any:
    grades = "; ".join(
        f"{grade}: {GRADES[grade]}" for grade in count_by_grade(comparisons) if grade in GRADES
    )
    title = "Reconciliation: printed figures (model-transcribed) against computed, as built"
    sheet = book.sheet("Reconciliation", title, f"Grades. {grades}.")
    labels = [
        "Table",
        "Row",
        "Column",
        "Printed",
        "Computed",
        "Difference",
        "Tolerance",
        "Grade",
        "Result",
        "Note",
    ]
    book.headings(sheet, labels, numeric=range(3, 7))
    for column, width in enumerate((24, 22, 28, 13, 14, 12, 11, 11, 8, 70)):
        sheet.set_column(column, column, width)
    text, indented = book.format("row"), book.format("row", indent=1)
    fixed = book.format("row", num_format="#,##0.0000")
    forms = (text, text, text, text, fixed, fixed, text, indented, text, text)
    for row, each in enumerate(comparisons, FIRST_BODY_ROW):
        difference = None if each.computed is None else each.computed - each.expected
        figures = (each.expected, each.computed, difference, each.tolerance)
        result = OPEN if each.status == OPEN else "agrees"
        values = (
            each.table,
            each.row,
            each.column,
            *figures,
            each.grade,
            result,
            each.note or None,
        )
        for column, (value, form) in enumerate(zip(values, forms, strict=True)):
            book.write(sheet, row, column, value, form)
    sheet.autofilter(FIRST_BODY_ROW - 1, 0, FIRST_BODY_ROW - 1 + len(comparisons), len(labels) - 1)
    return sheet
