"""Where each slot goes: a sheet for each space, its blocks one below another."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from xlsxwriter.utility import quote_sheetname

from lifecells.errors import LifecellsError
from lifecells.excel.book import FIRST_BODY_ROW, MOST_COLUMNS, MOST_ROWS, Book
from lifecells.excel.live.grid import Block, Column, Slot

TIME = ("t", "m", "year", "month")
WORKINGS = "Workings"


@dataclass
class Section:
    """The columns of a block that have the same arguments, which label its rows."""

    heading_row: int
    parameters: tuple[str, ...]
    columns: list[Column]
    keys: list[tuple[Any, ...]]


@dataclass
class PlacedBlock:
    block: Block
    title_row: int
    singles: list[Slot]  # The cells with no arguments, one a row.
    sections: list[Section]


@dataclass(eq=False)
class Page:
    sheet: Any
    space: str
    first_column: int  # After the labels.
    prefix: str
    next_row: int = FIRST_BODY_ROW - 1
    last_column: int = 0
    blocks: list[PlacedBlock] = field(default_factory=list)


class Placement:
    def __init__(self, book: Book, blocks: Iterable[Block], descriptions: dict[str, str]) -> None:
        self.book = book
        self.descriptions = descriptions
        self.pages: list[Page] = []
        self._open: dict[str, Page] = {}
        by_sheet: dict[str, list[Block]] = {}
        for block in blocks:
            if any(column.slots for column in block.columns):
                by_sheet.setdefault(block.sheet, []).append(block)
        for sheet in [name for name in descriptions if name in by_sheet]:
            columns = (column for block in by_sheet[sheet] for column in block.columns)
            labels = max([1, *(len(column.parameters) for column in columns if column.slots)])
            for block in sorted(by_sheet[sheet], key=_position):
                self.place(block, labels)

    def workings(self, title: str, name: str, formulas: Iterable[Any]) -> list[Slot]:
        """A column of cells for the parts of a formula."""
        block = Block(WORKINGS, title)
        slots = Column(block, name, ("item",)).fill(formulas)
        self.place(block, 1)
        return slots

    def place(self, block: Block, labels: int) -> None:
        groups: dict[tuple[str, ...], list[Column]] = {(): []}
        for column in sorted(block.columns, key=lambda each: each.rank):
            if column.slots:
                groups.setdefault(column.parameters, []).append(column)
        singles = [column.slots[()] for column in groups.pop(())]
        sections = [Section(0, names, each, _keys(names, each)) for names, each in groups.items()]
        sections.sort(key=lambda section: (section.parameters != ("t",), len(section.keys)))
        height = 2 + len(singles) + sum(len(section.keys) + 2 for section in sections)
        width = labels + max([1, *(len(section.columns) for section in sections)])
        if height + FIRST_BODY_ROW > MOST_ROWS or width > MOST_COLUMNS:
            raise LifecellsError(
                f"{block.title} needs {height:,} rows and {width:,} columns, which is more than a "
                "sheet of Excel has. Choose tables with --table, or build with --values."
            )
        page = self._page(block.sheet, labels, height)
        labels = page.first_column
        page.blocks.append(PlacedBlock(block, page.next_row, singles, sections))
        row = page.next_row + 1
        for slot in singles:
            slot.at = page, row, labels
            row += 1
        for section in sections:
            section.heading_row = row + (row > page.next_row + 1)
            rows = {key: at for at, key in enumerate(section.keys, section.heading_row + 1)}
            for position, column in enumerate(section.columns, labels):
                for key, slot in column.slots.items():
                    slot.at = page, rows[key], position
            row = section.heading_row + 1 + len(rows)
        page.next_row = row + 1
        page.last_column = max(page.last_column, width - 1)

    def _page(self, space: str, labels: int, height: int) -> Page:
        page = self._open.get(space)
        if page is None or page.next_row + height > MOST_ROWS:
            name = self.book.free_name(space, f"{space} cells")
            sheet = self.book.sheet(name, space, self.descriptions.get(space, ""))
            page = self._open[space] = Page(sheet, space, labels, f"{quote_sheetname(sheet.name)}!")
            self.pages.append(page)
        return page


def _position(block: Block) -> tuple[Any, ...]:
    """Reruns come after all of the base run."""
    return bool(block.place.changes), _order(block.place.args)


def _keys(parameters: tuple[str, ...], columns: list[Column]) -> list[tuple[Any, ...]]:
    """Time runs down the rows, so it is the last thing to sort by."""
    keys = dict.fromkeys(key for column in columns for key in column.slots)
    if len(parameters) == 1 and all(type(key[0]) is int for key in keys):
        return sorted(keys)
    positions = sorted(range(len(parameters)), key=lambda at: parameters[at] in TIME)
    return sorted(keys, key=lambda key: _order([key[at] for at in positions]))


def _order(key: Iterable[Any]) -> list[tuple[float, str]]:
    return [(part, "") if isinstance(part, int | float) else (0, str(part)) for part in key]
