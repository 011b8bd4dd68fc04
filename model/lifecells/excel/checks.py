"""The checks that turn red at any edit that the workbook cannot follow.

They stand on a sheet of their own and find each input by its position, so that sorting, cutting
or inserting rows of inputs cannot carry a check along with them.
"""

import math
from collections.abc import Iterable
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range, xl_range_abs, xl_rowcol_to_cell

from lifecells.errors import LifecellsError
from lifecells.excel import rules
from lifecells.excel.book import FIRST_BODY_ROW, GREY, MOST_ROWS, STATUS_ROW, STYLES, Book
from lifecells.excel.formula_text import FormulaWriter, constant
from lifecells.excel.input_sheets import PlacedInput, key_label
from lifecells.excel.live.grid import Slot
from lifecells.excel.live.terms import Term, number
from lifecells.excel.report_sheet import ReportSheet
from lifecells.inputs.tables import totals
from lifecells.inputs.values import Key, entry_name

PASSED = "OK: all checks pass."
FAILED = "CHECK FAILS: do not use these figures. "
SPARE_ROWS = 1_000  # Below the inputs, where a new row might be typed.
# How far rounding may move a figure: a share of it, a share of its report's largest, and an amount.
OF_FIGURE, OF_LARGEST, UNSEEN = 1e-9, 1e-12, 1e-7
FAILS, EDITED, BUILT, RUNNING_TOTAL = 1, 2, 3, 4  # Columns, after the rule.


class Checks:
    def __init__(self, book: Book) -> None:
        self.book = book
        self.sheet = book.sheet("Checks", "Checks", "Each is 0 while it holds, and 1 if it fails.")
        headings = ["Rule", "Fails", "Edited", "As built", "Running total"]
        book.headings(self.sheet, headings, numeric=[1, 2, 3, 4])
        self.sheet.set_column(0, 0, 100)
        self.sheet.set_column(1, RUNNING_TOTAL, 14)
        self.row = FIRST_BODY_ROW
        self.prefix = f"{quote_sheetname(self.sheet.name)}!"
        # The first rows hold the totals.
        self.failed, self.edited, self.status = (
            book.define(name, self.prefix + xl_rowcol_to_cell(row, column, True, True))
            for name, row, column in (
                ("checks_failed", FIRST_BODY_ROW, FAILS),
                ("inputs_edited", FIRST_BODY_ROW, EDITED),
                ("check_status", FIRST_BODY_ROW, 0),
            )
        )
        self.row += 1

    def add_inputs(self, inputs: Iterable[PlacedInput], frozen: dict[tuple[str, Key], str]) -> None:
        by_sheet: dict[Any, list[PlacedInput]] = {}
        for placed in inputs:
            by_sheet.setdefault(placed.sheet, []).append(placed)
            rules.validate(placed, all((placed.name, key) in frozen for key in placed.keys))
            first_row = self.row
            for position, key in enumerate(placed.keys, 1):
                self._add_entry(placed, position, key, frozen.get((placed.name, key)))
            self._add_totals(placed, first_row)
        for sheet, held in by_sheet.items():
            last_row = min(max(each.last_row for each in held) + SPARE_ROWS, MOST_ROWS - 1)
            body = held[0].prefix + xl_range_abs(FIRST_BODY_ROW, 0, last_row, held[0].column)
            count = sum(len(each.keys) * (each.column + 1) for each in held)
            rule = f"No row may be added to '{sheet.name}' or taken from it. {rules.REBUILD}"
            self._add(rule, f"COUNTA({body})={count}")

    def add_guards(self, guards: dict[Term, Slot], writer: FormulaWriter) -> None:
        for term, slot in guards.items():
            what = term.node if isinstance(term, Slot) else f"A value in {slot.node}"
            is_text = isinstance(term.value, str)
            value = term.value if is_text else number(term).value
            cell = f"({writer.formula(term if is_text else number(term), None, slot)[1:]})"
            built = self._built(value)
            test = (
                f"EXACT({cell},{built})" if is_text else f"ABS({cell}-{built})<=1E-12*ABS({built})"
            )
            rule = f"{what} fixes the grid, so must stay as built."
            if term.operation == "IFERROR":  # See `live.near_ties`.
                rule = f"A sum in {slot.node} must differ from its threshold within 15 digits."
            self._add(f"{rule} {rules.REBUILD}", test)

    def add_goal_seeks(self, goal_seeks: dict[Slot, Slot], writer: FormulaWriter) -> None:
        for is_solved, slot in goal_seeks.items():
            rule = f"The goal seek in {slot.node} must converge in its rows. {rules.REBUILD}"
            self._add(rule, f"{writer.formula(is_solved, None, slot)[1:]}=1")

    def add_report(self, sheet: Any, last_row: int, last_column: int) -> None:
        body = xl_range_abs(FIRST_BODY_ROW, 1, last_row, last_column)
        test = f"NOT(ISERROR(SUM({quote_sheetname(sheet.name)}!{body})))"
        self._add(f"'{sheet.name}' must show no error.", test)

    def add_formulas(self, sheets: Iterable[Any]) -> None:
        """Not every program can apply ISFORMULA to a range, so one of two cells is tried first."""
        trial = self.row
        self.book.write(self.sheet, trial, 0, "Whether this program can count formulas (2: it can)")
        for column in (BUILT, BUILT + 1):
            self.book.formula(self.sheet, trial, column, "=1", 1, self._grey)
        able = xl_rowcol_to_cell(trial, BUILT + 2, True, True)
        counted = f"SUMPRODUCT(1*_xlfn.ISFORMULA({xl_range(trial, BUILT, trial, BUILT + 1)}))"
        self.book.formula(self.sheet, trial, BUILT + 2, f"=IFERROR({counted},0)", 2, self._grey)
        self.row += 1
        for sheet in sheets:
            rows = self.book.formulas.get(sheet.name, {})
            rows = {row: columns for row, columns in rows.items() if row >= FIRST_BODY_ROW - 1}
            if rows:
                body = xl_range_abs(min(rows), 0, max(rows), max(map(max, rows.values())))
                counted = f"SUMPRODUCT(1*_xlfn.ISFORMULA({quote_sheetname(sheet.name)}!{body}))"
                test = f"IF({able}=2,{counted}={self._built(sum(map(len, rows.values())))},TRUE)"
                self._add(f"No formula on '{sheet.name}' may be overtyped or deleted.", test)

    def add_figures(self, report: ReportSheet) -> None:
        """The one check of the spreadsheet's own arithmetic against modelx's."""
        numbers = (each.value for each in report.shown if isinstance(each.value, int | float))
        largest = max((abs(each) for each in numbers if math.isfinite(each)), default=0)
        slack = constant(float(f"{max(OF_LARGEST * largest, UNSEEN):.0e}"))[0]
        name = report.sheet.name
        for shown in report.shown:
            address, value = xl_rowcol_to_cell(shown.row, shown.column), shown.value
            cell, built = f"{quote_sheetname(name)}!{address}", self._built(value)
            if isinstance(value, str) or not math.isfinite(value):
                test = f"EXACT({cell},{built})"
            else:
                test = f"ABS({cell}-{built})<={constant(OF_FIGURE)[0]}*ABS({built})+{slack}"
            rule = f"'{name}'!{address} must be as lifecells gave it, while no input is edited."
            self._add(rule, f"IF({self.edited}=0,{test},TRUE)")

    def finish(self) -> None:
        first, last, book = FIRST_BODY_ROW + 1, self.row - 1, self.book
        rules_, fails, edits = (xl_range_abs(first, at, last, at) for at in (0, FAILS, EDITED))
        first_failure = f"INDEX({rules_},MATCH(1,{fails},0))"
        status = f'=IFERROR(IF({self.failed}=0,"{PASSED}","{FAILED}"&{first_failure}),"{FAILED}")'
        total = book.format("total")
        book.formula(self.sheet, FIRST_BODY_ROW, 0, status, PASSED, total)
        book.formula(self.sheet, FIRST_BODY_ROW, FAILS, f"=SUM({fails})", 0, total)
        book.formula(self.sheet, FIRST_BODY_ROW, EDITED, f"=SUM({edits})", 0, total)
        for column in (BUILT, RUNNING_TOTAL):
            book.write(self.sheet, FIRST_BODY_ROW, column, None, total)
        self._redden(self.sheet, (FIRST_BODY_ROW, 0, last, BUILT), f"=$B{FIRST_BODY_ROW + 1}>0")

    def show_status(self, sheet: Any, column: int, last_row: int, last_column: int) -> None:
        """The verdict, above a sheet's body; and the whole in red if a check fails."""
        is_contents = column == 0
        form = self.book.format(
            font_color="#1E6B3A", bold=is_contents, font_size=8 + 3 * is_contents
        )
        formula = f'=IFERROR({self.status},"{FAILED}")'
        self.book.formula(sheet, STATUS_ROW, column, formula, PASSED, form)
        cell = xl_rowcol_to_cell(STATUS_ROW, column, True, True)
        area = (STATUS_ROW, column, last_row, last_column)
        self._redden(sheet, area, f'=LEFT({cell},2)<>"OK"')

    def show_edits(self, sheet: Any, row: int, column: int, edited: str, unedited: str) -> None:
        formula = f'=IF({self.edited}=0,"{unedited}","Inputs edited: "&{self.edited}&". {edited}")'
        self.book.formula(sheet, row, column, formula, unedited, self.book.format("aside"))
        cell = xl_rowcol_to_cell(row, column, True, True)
        amber = self.book.workbook.add_format({"bold": True, "font_color": "#B45F06"})
        options = {"type": "formula", "criteria": f'={cell}<>"{unedited}"', "format": amber}
        sheet.conditional_format(row, column, row, column, options)

    @property
    def _grey(self) -> Any:
        return self.book.format(font_color=GREY)

    def _redden(self, sheet: Any, area: tuple[int, int, int, int], test: str) -> None:
        red = self.book.workbook.add_format(STYLES["warning"])
        sheet.conditional_format(*area, {"type": "formula", "criteria": test, "format": red})

    def _add_entry(self, placed: PlacedInput, position: int, key: Key, frozen: str | None) -> None:
        value, name = placed.entries[key].value, entry_name(placed.name, key)
        if key:
            cell = f"INDEX({placed.defined_name},{position})"
            label = rules.same_as(f"INDEX({placed.keys_name},{position})", key_label(key))
        else:
            cell = placed.defined_name
            label = rules.same_as(f"{placed.prefix}$A${placed.first_row + 1}", placed.name)
        unedited = rules.same_as(cell, value, self._built(value))
        edited = f"=IFERROR(IF(AND({unedited}),0,1),1)"
        self.book.formula(self.sheet, self.row, EDITED, edited, 0, self._grey)
        if frozen:
            rule, test = f"{name} is frozen: it {frozen}. {rules.REBUILD}", unedited
        else:
            rule = f"{name} must be {rules.in_words(placed.declared)}"
            rule += ", and keep its key and its row." if key else "."
            test = rules.allowed(placed.declared, cell)
        self._add(rule, f"AND({label},{test})")

    def _add_totals(self, placed: PlacedInput, first_row: int) -> None:
        """Each entry's check carries a running total: one formula could not name them all."""
        declared = placed.declared
        for group, keys in totals.groups(declared, placed.keys).items():
            so_far, value = "", 0.0
            for key in keys:
                offset = placed.rows[key] - placed.first_row
                row, entry = first_row + offset, f"INDEX({placed.defined_name},{offset + 1})"
                formula = f"={so_far}+{entry}" if so_far else f"={entry}"
                value += float(placed.entries[key].value)
                self.book.formula(self.sheet, row, RUNNING_TOTAL, formula, value, self._grey)
                so_far = xl_rowcol_to_cell(row, RUNNING_TOTAL)
            total, slack = constant(declared.total)[0], constant(totals.tolerance(declared))[0]
            rule = f"{placed.name} {totals.total_in_words(declared, group)}."
            self._add(rule, f"ABS({so_far}-{total})<={slack}")

    def _built(self, value: Any) -> str:
        self.book.write(self.sheet, self.row, BUILT, value, self.book.format(align="right"))
        return str(xl_rowcol_to_cell(self.row, BUILT))

    def _add(self, rule: str, test: str) -> None:
        if self.row >= MOST_ROWS:
            raise LifecellsError("there are too many values to check on a sheet. Use --values.")
        self.book.write(self.sheet, self.row, 0, rule)
        self.book.formula(self.sheet, self.row, FAILS, f"=IFERROR(IF({test},0,1),1)", 0)
        self.row += 1
