"""The regions around a table's headings: titles, units, rows of parameters, data, footnotes."""

import itertools
import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace

from lifecells.errors import LifecellsError
from lifecells.inputs.records import COMMENT, WORDY_HEADINGS, Records, position_of
from lifecells.inputs.sheets import Cell, Row
from lifecells.inputs.tables.headings import Column
from lifecells.inputs.tables.keys import has_keys, is_key

LONGEST_MISTYPED_KEY = 7


@dataclass(frozen=True)
class Regions:
    records: Records
    columns: list[Column]  # Every one that has a heading.
    rows: list[Row]
    notes: list[str]
    parameters: list[str]  # The names of rows of figures between the headings and the data.


def split_regions(records: Records, key_names: Sequence[str]) -> Regions:
    with closing(records.sheet.rows()) as every_row:
        *titles, (_, headings) = itertools.takewhile(
            lambda row: row[0] <= records.header_row, every_row
        )
    rows = records.all()
    keys = [records.columns[name] for name in key_names if name in records.columns]
    values = [
        at
        for at, each in enumerate(records.headings)
        if each not in WORDY_HEADINGS and at not in keys
    ]
    has_numbered_key = any(has_keys(rows, at) for at in keys)

    def key_text(row: Row) -> str:
        return "".join(_text(row[1][at]) for at in keys)

    def has_values(row: Row) -> bool:
        return any(row[1][at] is not None for at in values)

    def is_note(row: Row) -> bool:
        """A mistyped row is not one, and is left to be refused."""
        key = key_text(row)
        is_mistyped = (
            has_values(row) and re.search("[0-9]", key) and len(key) <= LONGEST_MISTYPED_KEY
        )
        has_figure = any(is_key(row[1][at]) for at in (*keys, *values))
        return has_numbered_key and not has_figure and not is_mistyped

    def is_parameter(row: Row) -> bool:
        is_unheaded = has_numbered_key and not records.headings[keys[0]]
        return is_unheaded and not is_note(row) and not re.search("[0-9]", key_text(row))

    above = list(itertools.takewhile(lambda row: is_note(row) or is_parameter(row), rows))
    below = list(itertools.takewhile(is_note, reversed(rows[len(above) :])))
    data = rows[len(above) : len(rows) - len(below)]
    if not data:
        raise LifecellsError(f"{records.label}: has no rows under its headings.")
    under = above.pop(0)[1] if above and is_note(above[0]) and has_values(above[0]) else []
    comments = [row for row in records if re.match(COMMENT, str(row[1][0]))]
    notes = [
        " ".join(filter(None, map(_text, cells)))
        for _, cells in (*titles, *filter(is_note, above), *below, *comments)
    ]
    if (unit := position_of(records.headings, ("unit", "units"))) is not None:
        notes += filter(None, dict.fromkeys(_text(cells[unit]) for _, cells in data))
    width = max(len(headings), len(under))
    return Regions(
        replace(records, headings=records.headings + [""] * (width - len(headings))),
        _columns(titles[-1][1] if titles else [], headings, under),
        [(number, cells + [None] * (width - len(cells))) for number, cells in data],
        notes,
        [key_text(row) for row in filter(is_parameter, above)],
    )


def _columns(over: list[Cell], headings: list[Cell], under: list[Cell]) -> list[Column]:
    """A heading goes on in the row under it. The row over it tells repeated headings apart."""
    names = list(filter(None, map(_text, headings)))
    over = over if len(set(names)) < len(names) and not under else []
    columns = []
    group = heading = ""
    for at, cells in enumerate(itertools.zip_longest(over, headings, under)):
        top, own, unit = map(_text, cells)
        # A merged cell spans the columns after it.
        group, heading = top or group, own or (heading if unit else "")
        if heading:
            columns.append(Column(at, heading, group, unit))
    return columns


def _text(cell: Cell) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else " ".join(str(cell).split())
