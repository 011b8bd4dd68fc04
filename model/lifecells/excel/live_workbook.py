"""Puts formulas behind a workbook's reports: the calculation sheets, and the checks."""

import math
import textwrap
from typing import Any

from lifecells.excel.book import FIRST_BODY_ROW, STATUS_ROW, Book
from lifecells.excel.calculation_sheets import CalculationSheets
from lifecells.excel.checks import Checks
from lifecells.excel.contents import Contents
from lifecells.excel.formula_text import FormulaWriter
from lifecells.excel.input_sheets import PlacedInput
from lifecells.excel.live import goal_seek, irr_search, reruns, terms
from lifecells.excel.live.calculation import Calculation, deep_stack
from lifecells.excel.live.grid import Frame
from lifecells.excel.live.terms import MAYBE_NAN, MIXED, TEXT, Term
from lifecells.excel.placement import WORKINGS, Placement
from lifecells.excel.report_sheet import ReportSheet, Shown
from lifecells.inputs.values import entry_name

MOST_LISTED = 200
_HOW_TO_USE = (
    "The formulas are alive: change a blue input and every table follows. Trace Precedents leads "
    "from a figure to the calculation sheets, where the note on each heading gives its meaning "
    "and its Python source. The top line turns red at any edit that the workbook cannot follow."
)
_OTHER_SHEETS = {
    irr_search.SHEET: "The search for each rate of return: a grid of rates, and then bisection.",
    reruns.SHEET: "The inputs that reruns change, and the values that they are given.",
    goal_seek.SHEET: "Each goal seek, with a row for each trial.",
    WORKINGS: "The terms of long sums, and the parts of long formulas.",
}


@deep_stack()
def write_live_sheets(
    contents: Contents,
    calculation: Calculation,
    inputs: dict[str, PlacedInput],
    report_sheets: list[ReportSheet],
    bars: Any,
) -> Checks:
    """`bars` is the sheet behind the waterfalls, if there are any."""
    book = contents.book
    for name, placed in inputs.items():
        for key, slot in calculation.inputs[name].slots.items():
            slot.at = placed, placed.rows[key], placed.column
    spaces = {name: each.description for name, each in contents.reports.cells.spaces.items()}
    descriptions = spaces | {k: each for k, each in _OTHER_SHEETS.items() if k not in spaces}
    checks = Checks(book)
    placement = Placement(book, calculation.blocks, descriptions)
    writer = FormulaWriter(placement, inputs, calculation.live)
    checks.add_inputs(inputs.values(), calculation.frozen)
    checks.add_guards(calculation.guards, writer)
    checks.add_goal_seeks(calculation.goal_seeks, writer)
    for report in report_sheets:
        _link_report(book, report, calculation, writer, checks)
    CalculationSheets(book, writer, {*calculation.untranslated, *calculation.totals}).write(
        placement
    )
    sheets = [page.sheet for page in placement.pages]
    checks.add_formulas(
        [*(report.sheet for report in report_sheets), *sheets, *filter(None, [bars])]
    )
    for report in report_sheets:
        checks.add_figures(report)
    checks.finish()
    for sheet in [*dict.fromkeys(placed.sheet for placed in inputs.values()), *sheets]:
        checks.show_status(sheet, 1, STATUS_ROW, 8)
    checks.show_status(contents.sheet, 0, STATUS_ROW, 1)
    checks.show_edits(
        contents.sheet,
        STATUS_ROW + 1,
        0,
        "The checks sheet marks them.",
        "The inputs are as built.",
    )
    contents.row += 1
    contents.notes.insert(0, _HOW_TO_USE)
    contents.add("Checks", checks.sheet, "What must hold for the figures to be right")
    for page in placement.pages:
        contents.add("Calculations", page.sheet, _first_sentence(descriptions[page.space]))
    if bars:
        contents.add("Calculations", bars, "Where each bar of a waterfall starts and ends")
    contents.lists["Frozen inputs"] = _shortened(frozen_inputs(calculation, inputs))
    contents.lists["Not translated: the orange values on the calculation sheets"] = _shortened(
        untranslated_cells(calculation)
    )
    return checks


def untranslated_cells(calculation: Calculation) -> list[tuple[str, str]]:
    """Each cell once, with its reason and how many of its values it applies to."""
    groups: dict[tuple[str, str, str], list[Any]] = {}
    for slot, reason in calculation.untranslated.items():
        groups.setdefault((slot.node.place.path, slot.column.name, reason), []).append(slot.node)
    return [
        (str(nodes[0]) + (f" (and {len(nodes) - 1:,} more)" if nodes[1:] else ""), reason)
        for (_, _, reason), nodes in groups.items()
    ]


def _link_report(
    book: Book, report: ReportSheet, calculation: Calculation, writer: FormulaWriter, checks: Checks
) -> None:
    for shown in report.shown:
        result = calculation.results[shown.node]
        result = result.rows if isinstance(result, Frame) else result
        for position in shown.item:
            result = result[position] if isinstance(result, list | tuple | range) else None
        if not terms.is_scalar(result):  # An untranslated value of a kind that no formula can use.
            result = shown.value * (1 if isinstance(shown.value, str) else shown.scale)
        is_void = isinstance(shown.value, float) and not math.isfinite(shown.value)
        figure = "n/a" if is_void and not isinstance(result, Term) else _as_printed(result, shown)
        formula = writer.formula(figure, None, shown.node)
        value = "n/a" if is_void else shown.value
        book.formula(report.sheet, shown.row, shown.column, formula, value, shown.form)
    last_row = max((each.row for each in report.shown), default=FIRST_BODY_ROW)
    last_column = max((each.column for each in report.shown), default=1)
    checks.add_report(report.sheet, last_row, last_column)
    checks.show_status(report.sheet, 1, last_row, last_column)


def _as_printed(result: Any, shown: Shown) -> Any:
    kind = terms.kind_of(result)
    figure = result if kind in (TEXT, MIXED) else terms.number(result)
    if shown.scale != 1 and kind != TEXT:
        figure = Term("/", (figure, shown.scale), 0, 0)
        if kind == MIXED:
            figure = Term("IF", (Term("ISTEXT", (result,), 0, 0), result, figure), 0, 0)
    if isinstance(result, Term) and result.inputs & MAYBE_NAN:
        figure = Term("_xlfn.IFNA", (figure, "n/a"), 0, 0)
    return figure


def frozen_inputs(
    calculation: Calculation, inputs: dict[str, PlacedInput]
) -> list[tuple[str, str]]:
    found = []
    for name, placed in inputs.items():
        reasons = {key: calculation.frozen.get((name, key)) for key in placed.keys}
        if all(reasons.values()):
            reasons = {(): reasons[placed.keys[0]]}
        found += [(entry_name(name, key), f"It {why}.") for key, why in reasons.items() if why]
    return found


def _first_sentence(text: str) -> str:
    return textwrap.shorten(text.partition(". ")[0].rstrip("."), 100, placeholder=" ...")


def _shortened(pairs: list[tuple[str, str]]) -> list[tuple[str, str]]:
    more = len(pairs) - MOST_LISTED
    return pairs[:MOST_LISTED] + ([("...", f"and {more:,} more")] if more > 0 else [])
