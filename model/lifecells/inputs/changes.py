"""Requests to give inputs their values: rows of a `name,value` file, and `--set`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from lifecells.errors import Faults, LifecellsError
from lifecells.files import file_hash
from lifecells.inputs.numbers import DecimalMark, looks_like_number
from lifecells.inputs.records import (
    WORDY_HEADINGS,
    Records,
    by_names,
    find_records,
    missing_columns,
)
from lifecells.inputs.sheets import LARGEST_FILE, Row, open_sheets, split_sheet
from lifecells.inputs.values import USER, Key, Origin, read_key


@dataclass(frozen=True)
class Change:
    """A new value for a scalar input, for one entry of a table, or for a whole table.

    A whole table's value is a file, `soa:ID`, `none`, a mapping, or one number for every entry.
    With an operator, the value is the amount by which what is there moves.
    """

    name: str
    key: Key
    value: object
    origin: Origin
    place: str  # For messages.
    mark: DecimalMark = "typed"
    folder: Path = Path()  # What the name of a table's file is relative to.
    unit: str = ""
    group: str = ""
    file_hash: str = ""
    has_other_cells: bool = False  # In columns that are not read, where a key may be hiding.
    operator: str = ""  # The * of `NAME*=1.1`.


def change_of(reference: str, value: object, where: str = "set in Python") -> Change:
    """A change to `NAME` or `NAME[KEY]` that comes from no file."""
    target, operator, value = _split_operator(reference, value)
    name, key = split_reference(target)
    return Change(name, key, value, Origin(where), f"{where} {target}", operator=operator)


def parse_setting(setting: str) -> Change:
    """`NAME=VALUE` or `NAME[KEY]=VALUE`, or either with `*=`, `/=`, `+=` or `-=`."""
    reference, equals, value = setting.partition("=")
    if not equals:
        raise LifecellsError(f"--set {setting}: write NAME=VALUE or 'NAME[KEY]=VALUE'.")
    change = change_of(reference.strip(), value.strip(), "--set")
    return replace(change, origin=Origin("command line"))


def _split_operator(reference: str, value: object) -> tuple[str, str, object]:
    """The operator ends the name or starts the value, and one cell may hold all three."""
    found = re.fullmatch(r"(.+?)\s*([-+*/])(?:=(.*))?", reference.strip())
    if found and not (found[3] and value is not None):
        return found[1], found[2], found[3] or value
    found = re.fullmatch(r"'?([-+*/])=(.+)", value.strip()) if isinstance(value, str) else None
    if found and looks_like_number(found[2]):
        return reference, found[1], found[2]
    return reference, "", value


def split_reference(reference: str) -> tuple[str, Key]:
    keyed = re.fullmatch(r"(.+?)\s*(?:\[(.*)\]|\((.*)\))", reference.strip())
    if keyed is None:
        return reference.strip(), ()
    try:
        return keyed[1], _split_key(keyed[2] or keyed[3] or "")
    except LifecellsError as error:
        raise LifecellsError(f"the key of {reference}: {error}") from None


def change_records(reference: str | Path, label: str = "") -> Records:
    """The rows and columns of a `name,value` file, or of a report table saved as CSV."""
    label = label or str(reference)
    sheets = open_sheets(reference, label, LARGEST_FILE)
    aliases = {"name": ("input", "assumption", "parameter"), "group": ("step",)}
    named = by_names(["name", "value"], ["key", "unit", "source", "group"], aliases)

    def match(headings: list[str], below: Sequence[Row]) -> dict[str, int] | None:
        is_report = headings[:4] == ["table", "row", "column", "value"]
        return {"name": 1, "key": 2, "value": 3} if is_report else named(headings, below)

    records = find_records(sheets, label, [match])
    if records is None:
        raise missing_columns(sheets, label, ["name", "value"])
    return records


def read_changes(
    reference: str | Path, label: str = "", faults: Faults | None = None
) -> list[Change]:
    """The rows of a `name,value` file, in order. Rows' faults go to `faults`, if it is given."""
    records = change_records(reference, label)
    rows = records.all()
    mark = records.decimal_mark(rows, ["value"])
    found = Faults() if faults is None else faults
    path = split_sheet(reference)[0]
    digest = file_hash(path)
    unread = [
        position
        for position, heading in enumerate(records.headings)
        if position not in records.columns.values() and heading not in WORDY_HEADINGS
    ]
    changes = []
    for row, cells in rows:
        cell = {name: cells[position] for name, position in records.columns.items()}
        if cell["name"] is None and cell["value"] is None:
            continue
        with found.at(records.place(row)):
            records.check_alignment(cells)
            if cell["name"] is None:
                raise LifecellsError(f"the value {cell['value']} has no name.")
            target, operator, value = _split_operator(str(cell["name"]), cell["value"])
            name, key = split_reference(target)
            changes.append(
                Change(
                    name,
                    key if cell.get("key") is None else _split_key(str(cell["key"])),
                    value,
                    Origin(records.label, row, str(cell.get("source") or USER)),
                    records.place(row),
                    mark,
                    path.parent,
                    str(cell.get("unit") or ""),
                    str(cell.get("group") or ""),
                    digest,
                    any(cells[position] is not None for position in unread),
                    operator,
                )
            )
    if faults is None:
        found.raise_any()
    return changes


def _split_key(text: str) -> Key:
    return tuple(read_key(part.strip()) for part in re.split("[,;]", text)) if text.strip() else ()
