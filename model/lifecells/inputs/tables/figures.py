"""The figures in the chosen columns of a file, each under the keys of its row."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.numbers import DecimalMark, looks_like_number
from lifecells.inputs.records import MOST_ROWS, Records, is_total
from lifecells.inputs.sheets import Cell, Row
from lifecells.inputs.tables.headings import Column
from lifecells.inputs.tables.keys import Band, Role, is_key, read_band, role_of
from lifecells.inputs.tables.source_table import Figure
from lifecells.inputs.values import Key, holds_number, key_text, read_key, read_number, read_value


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
        faults: Faults,
    ) -> None:
        self.faults = faults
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
        source = self.records.columns.get("source")
        for row in self.rows[filled[0] : filled[-1] + 1] if may_be_short and filled else self.rows:
            cell = row.cells[column.position]
            with self.faults.at(f"{self.records.place(row.number)}, column '{column}'"):
                figure = Figure(
                    read_number(cell, self.mark)
                    if holds_number(declared)
                    else read_value(cell, declared),
                    row.number,
                    str(column),
                    "" if source is None else str(row.cells[source] or ""),
                    has_scale=isinstance(cell, str) and re.search("[%‰]", cell) is not None,
                    years=row.years,
                )
                yield from ((key, figure) for key in row.keys)

    def _keyed(self, rows: list[Row]) -> Iterator[KeyedRow]:
        numbered = {
            name: 2 * sum(_is_numbered(cells[at], name) for _, cells in rows) >= len(rows)
            for name, at in self.keys.items()
        }
        first_rows: dict[Key, KeyedRow] = {}
        for number, cells in rows:
            place = self.records.place(number)
            with self.faults.at(place):
                self.records.check_alignment(cells)
            parts, years = self._parts(number, cells, numbered)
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

    def _parts(
        self, number: int, cells: list[Cell], numbered: dict[str, bool]
    ) -> tuple[list[range | list[str]], int | None]:
        parts: list[range | list[str]] = []
        years: int | None = 1
        for name, at in self.keys.items():
            with self.faults.at(self.records.place(number, name)):
                part = _read_part(cells[at], numbered[name], self.mark)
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


def _is_numbered(cell: Cell, key_name: str) -> bool:
    """Under a key such as `band`, `18-25` is a word like any other."""
    return looks_like_number(cell) if role_of(key_name) is Role.OTHER else is_key(cell)


def _read_part(cell: Cell, is_numbered: bool, mark: DecimalMark) -> Band | str:
    if is_numbered and not looks_like_number(cell) and (band := read_band(cell)):
        return band
    part = read_key(cell, mark)
    if isinstance(part, int):
        return Band(part, part)
    if is_total(part):
        raise LifecellsError(f"'{part}' looks like a totals row. Delete the row.")
    if is_numbered:
        raise LifecellsError(f"'{part}' is not a whole number, or a band such as 3-5 or 70+.")
    return part
