"""The figures in the chosen columns of a file, each under the keys of its row."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.dates import DateReader, column_order
from lifecells.inputs.numbers import DecimalMark, looks_like_number
from lifecells.inputs.records import MOST_ROWS, Records, is_total, plain_name
from lifecells.inputs.sheets import Cell, Row
from lifecells.inputs.tables.headings import Column
from lifecells.inputs.tables.keys import Band, Role, is_key, read_band, role_of
from lifecells.inputs.tables.request import Request
from lifecells.inputs.tables.source_table import Figure
from lifecells.inputs.values import (
    Key,
    Value,
    as_shown,
    holds_number,
    key_text,
    read_date,
    read_key,
    read_number,
    read_value,
)

_THEREAFTER = ("thereafter", "ultimate", "ult", "later", "later_years", "subsequent")


@dataclass(frozen=True)
class KeyedRow:
    number: int
    cells: list[Cell]
    typed: str  # Its keys, as the file has them.
    keys: list[Key]  # Several, if the row is a band.
    years: int | None  # The width of its band of ages.


class KeyedRows:
    def __init__(
        self,
        records: Records,
        rows: list[Row],
        keys: Mapping[str, int],
        columns: list[Column],
        request: Request,
        faults: Faults,
    ) -> None:
        self.request, self.faults = request, faults
        self.keys = {name: _nearest_twin(records, at, columns[0]) for name, at in keys.items()}
        used = self.keys | {f"value {each.position}": each.position for each in columns}
        self.records = replace(records, columns=records.columns | used)
        rows = [row for row in rows if any(row[1][at] is not None for at in used.values())]
        self.mark = self.records.decimal_mark(rows, used)
        self.rows = list(self._keyed(rows))

    def figures(
        self, column: Column, declared: Input, may_be_short: bool
    ) -> Iterator[tuple[Key, Figure]]:
        """A column may stop short at the youngest and oldest ages, but a hole is a fault."""
        filled = [at for at, row in enumerate(self.rows) if row.cells[column.position] is not None]
        source = None if "source" in self.keys else self.records.columns.get("source")
        dates = self._date_reader(column, declared)
        for row in self.rows[filled[0] : filled[-1] + 1] if may_be_short and filled else self.rows:
            cell = as_shown(row.cells[column.position], declared)
            with self.faults.at(f"{self.records.place(row.number)}, column '{column}'"):
                figure = Figure(
                    read_date(cell, dates) if dates else self._value(cell, declared),
                    row.number,
                    str(column),
                    "" if source is None else str(row.cells[source] or ""),
                    has_scale=isinstance(cell, str) and re.search("[%‰]", cell) is not None,
                    years=row.years,
                )
                yield from ((key, figure) for key in row.keys)
        if dates and dates.notice:
            self.request.notices.append(f"{self.records.label}, column '{column}': {dates.notice}")

    def _value(self, cell: object, declared: Input) -> Value:
        is_number = holds_number(declared)
        return read_number(cell, self.mark) if is_number else read_value(cell, declared)

    def _date_reader(self, column: Column, declared: Input) -> DateReader | None:
        if not declared.date:
            return None
        reader = DateReader(f"{self.request.name} {column}", declared)
        with self.faults.at(f"{self.records.label}, column '{column}'"):
            reader.order, _ = column_order((e.number, e.cells[column.position]) for e in self.rows)
        return reader

    def _keyed(self, rows: list[Row]) -> Iterator[KeyedRow]:
        bands = {
            name: _bands([cells[at] for _, cells in rows], name, self._may_have_bands(name))
            for name, at in self.keys.items()
        }
        first_rows: dict[Key, KeyedRow] = {}
        for index, (number, cells) in enumerate(rows):
            place = self.records.place(number)
            with self.faults.at(place):
                self.records.check_alignment(cells)
            parts, years = self._parts(number, cells, {n: each[index] for n, each in bands.items()})
            if len(parts) < len(self.keys):
                continue
            if math.prod(map(len, parts)) + len(first_rows) > MOST_ROWS:
                raise LifecellsError(f"{place}: the bands cover more than {MOST_ROWS:,} keys.")
            keys: list[Key] = list(itertools.product(*parts)) if parts else [(len(first_rows) + 1,)]
            typed = ",".join(str(cells[at]) for at in self.keys.values())
            row = KeyedRow(number, cells, typed, keys, years)
            if repeats := [key for key in keys if first_rows.setdefault(key, row) is not row]:
                first = first_rows[repeats[0]]
                overlap = f": '{first.typed}' and '{typed}' overlap" * (first.typed != typed)
                self.faults.add(
                    f"{place}: {', '.join(self.keys)} {key_text(repeats[0])} "
                    f"is given twice, first in row {first.number}{overlap}."
                )
            yield row

    def _may_have_bands(self, key_name: str) -> bool:
        """Under a key such as `band`, `18-25` is a word. In format 1 it was one under `age` too."""
        request, role = self.request, role_of(key_name)
        were_words = request.is_of_format_1 and not request.expected.kind
        return role is Role.DURATION or (role is not Role.OTHER and not were_words)

    def _parts(
        self, number: int, cells: list[Cell], bands: dict[str, Band | bool]
    ) -> tuple[list[range | list[str]], int | None]:
        parts: list[range | list[str]] = []
        years: int | None = 1
        for name, at in self.keys.items():
            with self.faults.at(self.records.place(number, name)):
                part = _read_part(cells[at], bands[name], self.mark)
                parts.append(part.keys(name) if isinstance(part, Band) else [part])
                if isinstance(part, Band) and role_of(name) is Role.AGE:
                    years = None if part.last is None else len(parts[-1])
        return parts, years


def _nearest_twin(records: Records, key: int, values: Column) -> int:
    """Tables side by side each have their own keys, to their left."""
    heading = records.headings[key]
    twins = [at for at, each in enumerate(records.headings) if each and each == heading]
    if len(twins) > 1 and not values.group:
        raise LifecellsError(
            f"{records.place(records.header_row)}: two columns are headed '{heading}'."
        )
    return max((at for at in twins if at < values.position), default=key)


def _bands(cells: list[Cell], key_name: str, may_be_all_bands: bool) -> list[Band | bool]:
    """For each key, its band or else whether it must be a number."""
    is_numbered = is_key if may_be_all_bands else looks_like_number
    if 2 * sum(map(is_numbered, cells)) < len(cells):
        return [False] * len(cells)
    bands = _as_intervals(
        [None if looks_like_number(each) else read_band(each) for each in cells], key_name
    )
    if len(cells) > 1 and plain_name(cells[-1]) in _THEREAFTER:
        before = bands[-2] or read_band(str(cells[-2]))
        bands[-1] = Band(before.last + 1, None) if before and before.last is not None else None
    return [each or True for each in bands]


def _as_intervals(bands: list[Band | None], key_name: str) -> list[Band | None]:
    """`0-1, 1-5` and the ages `60-61, 61-62` run between exact times, and do not overlap."""
    spans = [
        (first, last)
        for first, last in filter(None, bands)
        if first is not None and last and first < last
    ]
    pairs = list(itertools.pairwise(spans))
    if not pairs or not all(
        next_first == last or next_first < first for (first, last), (next_first, _) in pairs
    ):
        return bands
    are_years_of_age = role_of(key_name) is Role.AGE and all(
        last - first == 1 for first, last in spans
    )
    if spans[0][0] > 0 and not are_years_of_age:
        return bands
    shortened = {Band(first, last): Band(first, last - 1) for first, last in spans}
    return [each and shortened.get(each, each) for each in bands]


def _read_part(cell: Cell, band: Band | bool, mark: DecimalMark) -> Band | str:
    if isinstance(band, Band):
        return band
    part = read_key(cell, mark)
    if isinstance(part, int):
        return Band(part, part)
    if is_total(part):
        raise LifecellsError(f"'{part}' looks like a totals row. Delete the row.")
    if band:
        raise LifecellsError(f"'{part}' is not a whole number, or a band such as 3-5 or 70+.")
    return part
