"""The calculation sheets: each node as a formula with its value."""

import textwrap
from functools import lru_cache
from typing import Any

from lifecells.excel.book import FIRST_BODY_ROW, GREY, Book
from lifecells.excel.formula_text import FormulaWriter, constant, letters
from lifecells.excel.live.grid import Block, Column, Opaque, Slot
from lifecells.excel.live.terms import Fault, Term, is_label
from lifecells.excel.placement import Page, PlacedBlock, Placement, Section
from lifecells.loading.nodes import show_value

MOST_NOTES = 1_000  # On one sheet. With more headings, only the first of each name has its note.
LONGEST_NOTE = 8_000
COLUMN_WIDTH = 17
COLUMNS_A_PAGE = 13


class CalculationSheets:
    def __init__(self, book: Book, writer: FormulaWriter, values: set[Slot]) -> None:
        self.book = book
        self.writer = writer
        self.values = values  # Those that no formula gives.
        self._written: dict[Page, int] = {}
        self._noted: dict[Page, set[str] | None] = {}

    def write(self, placement: Placement) -> None:
        """Writing a formula may add workings, which are then written in their turn."""
        while pages := [p for p in placement.pages if self._written.get(p, 0) < len(p.blocks)]:
            for page in pages:
                if page not in self._written:
                    self._set_up(page)
                while self._written[page] < len(page.blocks):
                    self._write_block(page, page.blocks[self._written[page]])
                    self._written[page] += 1

    def _set_up(self, page: Page) -> None:
        self._written[page] = 0
        columns = [column for each in page.blocks for column in each.block.columns if column.slots]
        self._noted[page] = set() if len(columns) > MOST_NOTES else None
        names = [len(column.name) for column in columns if not column.parameters]
        longest = max(len(column.name) for column in columns)
        sheet = page.sheet
        sheet.set_column(0, 0, max([12, *names]) + 3)
        sheet.set_column(1, page.last_column + 1, min(max(COLUMN_WIDTH, longest + 2), 24))
        sheet.freeze_panes(FIRST_BODY_ROW - 1, page.first_column)
        sheet.fit_to_pages(1 + page.last_column // COLUMNS_A_PAGE, 0)
        sheet.repeat_columns(0, page.first_column - 1)
        sheet.set_tab_color(GREY)
        sheet.hide_formula_warnings()

    def _write_block(self, page: Page, placed: PlacedBlock) -> None:
        book, sheet = self.book, page.sheet
        sheet.set_row(placed.title_row, None, book.format("band"))
        book.write(sheet, placed.title_row, 0, placed.block.title, book.format("band"))
        for slot in placed.singles:
            _, row, column = slot.at
            self._heading(page, row, 0, slot.column, book.format())
            self._write_column(page, slot.column)
            description = slot.column.description or None
            book.write(sheet, row, column + 1, description, book.format("aside", indent=1))
        for section in placed.sections:
            self._write_labels(page, section)
            for position, each in enumerate(section.columns, page.first_column):
                form = book.format("heading", align="right")
                self._heading(page, section.heading_row, position, each, form)
                self._write_column(page, each)

    def _heading(self, page: Page, row: int, position: int, column: Column, form: Any) -> None:
        self.book.write(page.sheet, row, position, column.name, form)
        noted = self._noted[page]
        if not (column.note or column.description) or column.name in (noted or ()):
            return
        if noted is not None:
            noted.add(column.name)
        note, size = _note(column.description, column.note)
        page.sheet.write_comment(row, position, note, size | {"font_name": "Consolas"})

    def _write_labels(self, page: Page, section: Section) -> None:
        """Formulas use these numbers, so they are formulas too, which the checks then cover."""
        book, sheet = self.book, page.sheet
        names = [*section.parameters, *[None] * (page.first_column - len(section.parameters))]
        for position, name in enumerate(names):
            book.write(sheet, section.heading_row, position, name, book.format("heading"))
        form = book.format(bold=True, align="left")
        above: tuple[Any, ...] = (None,) * len(section.parameters)
        for row, key in enumerate(section.keys, section.heading_row + 1):
            for position, (label, last) in enumerate(zip(key, above, strict=True)):
                if not is_label(label):
                    book.write(sheet, row, position, str(label), form)
                    continue
                follows = type(last) is int and label == last + 1
                formula = f"={letters(position)}{row}+1" if follows else f"={constant(label)[0]}"
                book.formula(sheet, row, position, formula, label, form)
            above = key

    def _write_column(self, page: Page, column: Column) -> None:
        book, sheet = self.book, page.sheet
        number_format = _number_format(column)
        form = book.format(align="right", num_format=number_format)
        for slot in column.slots.values():
            _, row, position = slot.at
            if slot in self.values:
                marked = book.format("untranslated", align="right", num_format=number_format)
                value = slot.value if slot.result is slot else _described(slot.result)
                if value != value:
                    book.formula(sheet, row, position, "=NA()", value, marked)
                elif isinstance(value, bool):
                    sheet.write_boolean(row, position, value, marked)
                else:
                    book.write(sheet, row, position, value, marked)
            elif slot.result is slot:
                value = slot.value.code if type(slot.value) is Fault else slot.value
                formula = self.writer.formula(slot.formula, page, slot)
                book.formula(sheet, row, position, formula, value, form)
            else:
                grey = book.format("aside", align="right", shrink=True)
                book.write(sheet, row, position, _described(slot.result), grey)


@lru_cache(maxsize=MOST_NOTES)
def _note(description: str, source: str) -> tuple[str, dict[str, int]]:
    lines = [*textwrap.wrap(description, 90), "", *source.splitlines()]
    size = {"width": 7 * min(max(map(len, lines)), 110) + 30, "height": 15 * len(lines) + 15}
    return "\n".join(lines).strip()[:LONGEST_NOTE], size


def _number_format(column: Column) -> str:
    values = (slot.value for slot in column.slots.values() if slot.result is slot)
    sizes = [abs(value) for value in values if isinstance(value, float) and value == value]
    largest = max(sizes, default=None)
    if largest is None or largest >= 1e13 or 0 < largest < 1e-4:
        return "General"
    return "#,##0" if largest >= 1e7 else "#,##0.00" if largest >= 100 else "0.000000"


def _described(structure: Any) -> str:
    """What decides which cells a formula reads, and so is in no formula."""
    if isinstance(structure, Block):
        return structure.title
    if isinstance(structure, Column):
        return structure.name
    if isinstance(structure, Opaque):
        return "not a single value"
    if isinstance(structure, dict):
        return f"{len(structure)} items"
    if isinstance(structure, range) and structure.step == 1:
        return f"{structure[0]} to {structure[-1]}" if structure else "none"
    if isinstance(structure, list | tuple):
        if len(structure) > 6 or any(isinstance(each, Term) for each in structure):
            return f"{len(structure)} items"
        return ", ".join(_described(each) for each in structure) or "none"
    return show_value(structure)
