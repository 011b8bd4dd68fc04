"""Finding a policy file's headings, and which of them each name that a run needs stands under."""

import difflib
import itertools
import re
from collections.abc import Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from lifecells.errors import LifecellsError, notices
from lifecells.inputs.numbers import looks_like_number
from lifecells.inputs.records import (
    ROWS_SEARCHED,
    Records,
    find_records,
    missing_columns,
    plain_name,
    position_of,
)
from lifecells.inputs.sheets import Cell, Row, Sheet, open_sheets, split_sheet
from lifecells.portfolio.mapping import NONE, column_option
from lifecells.portfolio.plan import Column
from lifecells.portfolio.policies import batches, dates
from lifecells.portfolio.policies.prophet import marks_headings, starts_below

COUNT = "count of policies"  # Not `count`, which may be a column of the model too.
# Only to suggest a heading in a message.
_SAME_WORDS = {"face": "assured", "insured": "assured", "sa": "assured", "gender": "sex"}


@dataclass(frozen=True)
class Wanted:
    """A column to look for."""

    name: str
    plain: tuple[str, ...]  # The headings that need no mapping.
    required: bool = False
    given: str = ""  # The heading that the command maps it to,
    stated: str = ""  # and the one that the layout does.
    column: Column | None = None

    @property
    def is_left_out(self) -> bool:
        return (self.given or self.stated) == NONE

    @property
    def is_needed(self) -> bool:
        return self.required or self.given not in ("", NONE)

    def option(self, heading: str) -> str:
        return column_option("count" if self.name == COUNT else self.name, heading)

    def mapped_position(self, headings: list[str]) -> int | None:
        mapped = plain_name(self.given or self.stated)
        if not mapped or self.is_left_out:
            return None
        return headings.index(mapped) if mapped in headings else position_of(headings, [mapped])

    def position(self, headings: list[str]) -> int | None:
        at = self.mapped_position(headings)
        if at is None and not (self.given or self.is_left_out):
            return position_of(headings, self.plain)
        return at


@dataclass(frozen=True)
class Table:
    """A row of headings, among the first rows of its sheet."""

    records: Records
    top: list[Row]

    def written(self, position: int) -> str:
        """The heading as the file spells it."""
        return " ".join(str(dict(self.top)[self.records.header_row][position]).split())

    def first_cells(self, position: int) -> list[Cell]:
        below = (cells for line, cells in self.top if line > self.records.header_row)
        return [row[position] for row in below if position < len(row) and row[position] is not None]

    def headed(self) -> list[int]:
        headings = self.records.headings
        return [at for at in range(marks_headings(headings), len(headings)) if headings[at]]

    def unused(self) -> list[int]:
        return [at for at in self.headed() if at not in self.records.columns.values()]

    def date_columns(self) -> list[int]:
        headings = self.records.headings
        return [at for at in self.unused() if dates.holds_dates(headings[at], self.first_cells(at))]

    def listed(self, positions: Iterable[int]) -> str:
        return ", ".join(f"'{self.written(at)}'" for at in positions)

    def fault(self, cause: str) -> LifecellsError:
        return LifecellsError(f"{self.records.place(self.records.header_row)}: {cause}")


def find_table(reference: str | Path, wanted: Sequence[Wanted], label: str) -> Table:
    path = split_sheet(reference)[0]
    if batches.is_parquet(path):
        sheets = [batches.parquet_sheet(path, label)]
    else:
        sheets = open_sheets(reference, label, None)

    def match(headings: list[str], below: Sequence[Row]) -> dict[str, int] | None:
        if not marks_headings(headings) and starts_below(below):
            return None  # One of Prophet's header lines.
        found = _positions(headings, wanted)
        return found if all(each.name in found for each in wanted if each.is_needed) else None

    records = find_records(sheets, label, [match], ["policies"])
    if records is None:
        raise _missing(sheets, label, wanted)
    table = Table(records, _top(records.sheet))
    for each in wanted:
        _refuse_clash(table, each, wanted)
    return table


def refuse_overlooked(table: Table, absent: Iterable[Column]) -> None:
    """An optional column may be absent, but not while the file seems to give it in another way."""
    headings = table.records.headings
    unused = {headings[at]: at for at in table.unused()}
    for column in absent:
        without = f"to use the model's own value for all, {column_option(column.id, NONE)}."
        if near := difflib.get_close_matches(column.id, unused, 1, 0.8):
            raise table.fault(
                f"the column '{near[0]}' would not be read. To read it, add "
                f"{column_option(column.id, table.written(unused[near[0]]))}; {without}"
            )
        if dated := [at for at in table.date_columns() if dates.could_give(headings[at], column)]:
            raise table.fault(
                f"has no column '{column.id}'. {_about_dates(table, dated, [column.id])} "
                f"Or add, {without}"
            )


def words(heading: str) -> list[str]:
    """`PolicyCount`, `POLICY_COUNT` and `policy count` have the same two."""
    return re.findall(r"[^\W\d_]+|#", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())


def _positions(headings: list[str], wanted: Sequence[Wanted]) -> dict[str, int]:
    return {each.name: at for each in wanted if (at := each.position(headings)) is not None}


def _top(sheet: Sheet) -> list[Row]:
    top: list[Row] = []
    with closing(sheet.rows()) as rows, suppress(LifecellsError):
        top.extend(itertools.islice(rows, ROWS_SEARCHED))  # A fault is met again when all is read.
    return top


def _refuse_clash(table: Table, one: Wanted, wanted: Sequence[Wanted]) -> None:
    headings = table.records.headings
    mapped, plain = one.mapped_position(headings), position_of(headings, one.plain)
    if mapped is None or mapped == plain:
        return
    heading = table.written(mapped)
    if plain is not None and not one.given:
        either = " or ".join(one.option(table.written(at)) for at in (mapped, plain))
        raise table.fault(
            f"the layout takes {one.name} from '{heading}', but there is a column "
            f"'{table.written(plain)}' too. Say which to read: {either}."
        )
    if plain in table.unused():
        notices.warning(
            f"{table.records.label}: {one.name} is read from '{heading}', and not from the "
            f"column '{table.written(plain)}'."
        )
    for other in wanted if one.column else ():
        is_unasked = other.column and not other.required and other.mapped_position(headings) is None
        if is_unasked and other.position(headings) == mapped:
            raise table.fault(
                f"the column '{heading}' is mapped to {one.name}, but its name gives it to "
                f"{other.name} too. Add {other.option(heading)} if it is both, or "
                f"else {other.option(NONE)}."
            )


def _missing(sheets: list[Sheet], label: str, wanted: Sequence[Wanted]) -> LifecellsError:
    """What the likeliest row of headings lacks, and the options that would map it."""
    needed = [each for each in wanted if each.is_needed]
    table = _likeliest(sheets, label, wanted)
    if table is None:
        return missing_columns(sheets, label, [each.name for each in needed] or ["id"])
    absent = [each for each in needed or wanted if each.name not in table.records.columns]
    has = f"Its headings are {table.listed(table.headed())}."
    if not needed:
        return table.fault(
            f"has no column that the model reads. {has} Map one with --column NAME=HEADING."
        )
    said, dated = [], table.date_columns()
    for each in absent:
        mapped = f", or '{each.stated}' as the layout has it" if each.stated else ""
        name = f"'{each.given}', which --column names" if each.given else f"'{each.name}'{mapped}"
        said.append(f"{table.records.label}: has no column {name}.")
    said.append(has)
    free = [table.written(at) for at in table.unused() if at not in dated]
    guesses = {each: _guess(each, free) for each in absent}
    periods = [e for e in absent if e.column and dates.is_period(e.column) and not guesses[e]]
    if dated and periods:
        said.append(_about_dates(table, dated, [each.name for each in periods]))
        absent = [each for each in absent if each not in periods]
    if absent:
        options = (each.option(guesses[each] or "HEADING") for each in absent)
        said.append(f"Say which column is which, checking any guess here: {' '.join(options)}")
    return LifecellsError(*said)


def _about_dates(table: Table, dated: list[int], names: list[str]) -> str:
    return (
        f"It has dates, in {table.listed(dated)}, but this model does not read them. "
        f"Add a column for {' and '.join(names)}, by the rule that the model expects; or give the "
        "model inputs with date=True, and cells that use age_last or months_between."
    )


def _likeliest(sheets: list[Sheet], label: str, wanted: Sequence[Wanted]) -> Table | None:
    best, found = (False, 0, 1), None
    for sheet in sheets:
        top = _top(sheet)
        place = f"{label}, sheet '{sheet.name}'" if sheet.name else label
        for line, cells in top:
            headings = [plain_name(cell) for cell in cells]
            columns = _positions(headings, wanted)
            texts = sum(isinstance(cell, str) and not looks_like_number(cell) for cell in cells)
            is_data = not columns and any(map(looks_like_number, cells))
            score = marks_headings(cells), len(columns), texts
            if score > best and not is_data:
                best, found = score, Table(Records(place, sheet, line, headings, columns), top)
    return found


def _guess(wanted: Wanted, headings: list[str]) -> str:
    """The one heading that is spelt nearly as the name is, or that shares most words with it."""
    name = plain_name(wanted.given or wanted.name)
    spelt = {plain_name(each): each for each in headings}
    if near := difflib.get_close_matches(name, spelt, 1, 0.75):
        return spelt[near[0]]

    def stems(text: str) -> set[str]:
        return {_SAME_WORDS.get(word, word)[:4] for word in words(text)}

    shared = {each: len(stems(each) & stems(name)) for each in headings}
    most = [each for each, count in shared.items() if count == max(1, *shared.values())]
    return most[0] if len(most) == 1 else ""
