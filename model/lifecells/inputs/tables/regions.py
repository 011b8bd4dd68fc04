"""The regions around a table's headings: titles, units, rows of parameters, data, footnotes."""

import itertools
import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace

from lifecells.errors import LifecellsError
from lifecells.inputs.records import COMMENT, WORDY_HEADINGS, Records, plain_name
from lifecells.inputs.sheets import Cell, Row
from lifecells.inputs.tables.headings import Column, span_of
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
    if (
        data
        and keys
        and not has_numbered_key
        and len(values) > 1
        and all(span_of(records.headings[at]) for at in values)
        and len(keys) == len(key_names) == 1
    ):
        raise LifecellsError(
            f"{records.label}: runs across the page. Give it a row for each {key_names[0]}: "
            "in a spreadsheet, copy it and paste it transposed."
        )
    if not data:
        raise LifecellsError(f"{records.label}: has no rows under its headings.")
    under = above.pop(0)[1] if above and is_note(above[0]) and has_values(above[0]) else []
    comments = [row for row in records if re.match(COMMENT, str(row[1][0]))]
    notes = [
        " ".join(filter(None, map(_text, cells)))
        for _, cells in (*titles, *filter(is_note, above), *below, *comments)
    ]
    for at, heading in enumerate(records.headings):
        texts = dict.fromkeys(_text(cells[at]) for _, cells in data)
        if heading in ("unit", "units") or (
            heading and heading in WORDY_HEADINGS and len(texts) < 3
        ):
            notes += texts if heading != "source" else ()
        elif not any(texts):  # Words beside the headings, with nothing under them.
            notes.append(_text(headings[at]))
    notes = [each for each in (*notes, records.sheet.name) if each]
    width = max(len(headings), len(under))
    columns = _columns(titles[-1][1] if titles else [], headings, under)
    names = {each.position: plain_name(each.heading) for each in columns}
    return Regions(
        replace(records, headings=[names.get(at, "") for at in range(width)]),
        columns,
        [(number, cells + [None] * (width - len(cells))) for number, cells in data],
        notes,
        [key_text(row) for row in filter(is_parameter, above)],
    )


def _columns(over: list[Cell], headings: list[Cell], under: list[Cell]) -> list[Column]:
    """A heading goes on in the row under it. Where either repeats, the row above tells which."""
    width = max(len(headings), len(under))
    top, own, low = (
        [_text(cell) for cell in row] + [""] * (width - len(row)) for row in (over, headings, under)
    )
    groups = [""] * width if under else _group_labels(top, own)
    spread = _group_labels(own, low)
    found = (Column(at, spread[at] or own[at], groups[at], low[at]) for at in range(width))
    return [each for each in found if each.heading]


def _group_labels(labels: list[str], headings: list[str]) -> list[str]:
    """Repeated headings form blocks. A block's one label may stand anywhere over it."""
    repeated = [at for at, each in enumerate(headings) if each and headings.count(each) > 1]
    starts = [at for at in repeated if headings[at] == headings[repeated[0]]]
    found = [""] * len(headings)
    for start, end in itertools.pairwise([*starts, len(headings)]):
        over = [each for each in labels[start:end] if each]
        if len(over) != 1:
            return [""] * len(headings)
        found[start:end] = over * (end - start)
    return found


def _text(cell: Cell) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else " ".join(str(cell).split())
