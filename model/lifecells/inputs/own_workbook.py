"""The way back: the inputs in a workbook that `build` wrote, after someone has edited it.

A hidden sheet records what the workbook was built with, and a fingerprint of every formula.
"""

import base64
import math
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from lifecells.errors import Faults, LifecellsError, notices
from lifecells.files import file_hash
from lifecells.inputs.basis import Basis
from lifecells.inputs.changes import Change, split_reference
from lifecells.inputs.policy_sources import folder_holding
from lifecells.inputs.sheets import Cell, DateCell, Sheet, open_sheets, open_workbook
from lifecells.inputs.values import Entries, Key, Origin, as_typed, entry_name, key_text, read_value

SCALARS, TABLES, LONG_TABLES, RECORD = "Inputs", "Input tables", "Input tables (long)", "_lifecells"
MOST_LISTED = 40
MOST_SINGLE_CHANGES = 200  # To one table. More are made as one change.
_WIDTH = 3  # Characters in a fingerprint.
_NO_FORMULA = "." * _WIDTH
_LONGEST_CELL = 30_000
_DECIMAL = re.compile(rb"[0-9]*\.[0-9]+(E[-+]?[0-9]+)?|[0-9]+E[-+]?[0-9]+|[0-9]{15,}")
_RESPELT = re.compile(rb"\.|E[-+]|00000|TRUE|FALSE")


def fingerprint(formula: str) -> str:
    """Blind to what Excel and LibreOffice respell when they save, such as 1E-06 and TRUE()."""
    text = formula.encode().upper().translate(None, b" '$")
    if _RESPELT.search(text):
        text = text.replace(b"_XLFN.", b"").replace(b"TRUE()", b"1").replace(b"FALSE()", b"0")
        text = text.replace(b"TRUE", b"1").replace(b"FALSE", b"0")
        text = _DECIMAL.sub(lambda number: b"%.11g" % float(number[0]), text)
    return base64.b64encode(zlib.crc32(text).to_bytes(4))[:_WIDTH].decode()


def record_rows(
    basis: Basis,
    shown: Mapping[str, Entries],
    formulas: Mapping[str, dict[int, dict[int, str]]],
    of_policy: Collection[str] = (),
) -> Iterator[tuple[Any, ...]]:
    """`of_policy` names the values of one policy's rows, which are not inputs of the model."""
    yield "about", "lifecells reads this sheet when the workbook is given to --inputs."
    for name, entries in shown.items():
        if name in of_policy:
            yield "policy", name, as_typed(entries[()].value, basis.declared[name])
        elif not basis.declared[name].by:
            yield "scalar", name, entries[()].value
        elif entries or not basis.entries[name]:
            yield "table" if len(entries) == len(basis.entries[name]) else "part of table", name
    for sheet, rows in formulas.items():
        lines = [""] * (max(rows) + 1)
        for row, columns in rows.items():
            prints = [_NO_FORMULA] * (max(columns) + 1)
            for column, formula in columns.items():
                prints[column] = fingerprint(formula)
            lines[row] = "".join(prints)
        text = ";".join(lines)
        for start in range(0, len(text), _LONGEST_CELL):
            yield "formulas", sheet, f":{text[start : start + _LONGEST_CELL]}"


@dataclass
class _Record:
    scalars: dict[str, Cell] = field(default_factory=dict)
    tables: dict[str, bool] = field(default_factory=dict)  # Whether the whole of it is shown.
    of_policy: dict[str, Cell] = field(default_factory=dict)
    formulas: dict[str, str] = field(default_factory=dict)


def own_sheets(path: Path) -> dict[str, Sheet] | None:
    """The sheets of the file, if it is one of our workbooks."""
    if not path.is_file() or not zipfile.is_zipfile(path):
        return None
    sheets = {sheet.name: sheet for sheet in open_sheets(path, str(path), None)}
    is_ours = RECORD in sheets or {"Contents", SCALARS, TABLES} <= sheets.keys()
    return sheets if is_ours else None


def read_own_workbook(
    path: Path, sheets: dict[str, Sheet], basis: Basis, faults: Faults
) -> list[Change]:
    """The inputs that differ from the basis. They are listed, and so are overtyped formulas."""
    record = _read_record(sheets)
    given = _given(path, sheets, basis, faults)
    for name, built in record.of_policy.items():
        for change in given.pop(name, {}).values():
            if (change.value.iso if isinstance(change.value, DateCell) else change.value) != built:
                notices.warning(
                    f"warning: {change.place}: the edit of {name} is not read. "
                    "Change a policy in its own file."
                )
    for name in (record.scalars.keys() | record.tables.keys()) - given.keys():
        if name in basis.declared and not basis.declared[name].optional:
            faults.add(f"{path}: '{name}' is no longer on the sheets of inputs. Put it back.")
    changes = [
        change
        for name, rows in given.items()
        if name not in basis.declared or not basis.declared[name].by
        for change in list(rows.values())[: None if name in basis.declared else 1]
        if _differs(change, basis)
    ]
    try:
        refilled = basis.changed(changes)
    except LifecellsError:
        return changes  # The caller reports their faults.
    for name, declared in basis.declared.items():
        if not declared.by or (name not in given and name not in record.tables):
            continue
        seeds = [each for each in declared.filled_from if each in record.scalars]
        if any(record.scalars[each] != refilled.value(each) for each in seeds):
            notices.info(f"{path}: {name} is filled afresh, and its rows are not read.")
        else:
            is_whole = record.tables.get(name, True)
            changes += _table_changes(path, name, given.get(name, {}), refilled, is_whole, faults)
    digest = file_hash(path)
    changes = [replace(change, file_hash=digest) for change in changes]
    if not faults.found:
        _list_changes(path, basis, changes)
        _warn_of_overtyping(path, record.formulas)
    return changes


def recorded_inputs(sheets: dict[str, Sheet]) -> list[str]:
    record = _read_record(sheets)
    return [*record.scalars, *record.tables]


def _read_record(sheets: dict[str, Sheet]) -> _Record:
    record = _Record()
    for _, cells in sheets[RECORD].rows() if RECORD in sheets else ():
        kind, name, value = [*cells, None, None][:3]
        if kind == "scalar":
            record.scalars[str(name)] = value
        elif kind == "policy":
            record.of_policy[str(name)] = value
        elif kind in ("table", "part of table"):
            record.tables[str(name)] = kind == "table"
        elif kind == "formulas":
            record.formulas[str(name)] = record.formulas.get(str(name), "") + str(value)[1:]
    return record


def _given(
    path: Path, sheets: dict[str, Sheet], basis: Basis, faults: Faults
) -> dict[str, dict[Key, Change]]:
    """Rows are known by their names and keys, so they may be sorted, added and deleted."""
    given: dict[str, dict[Key, Change]] = {}
    keys = {name: {key_text(key): key for key in each} for name, each in basis.entries.items()}
    for sheet in (sheets[name] for name in (SCALARS, TABLES, LONG_TABLES) if name in sheets):
        label = f"{path}, sheet '{sheet.name}'"
        needed = ["Name", "Value"] if sheet.name == SCALARS else ["Name", "Key", "Value"]
        rows = sheet.rows()
        headings = next((cells for _, cells in rows if set(needed) <= set(cells)), None)
        if headings is None:
            faults.add(f"{label}: has lost its headings {', '.join(needed)}. Put them back.")
            continue
        for row, cells in rows:
            cell = {
                each: [*cells, *[None] * len(headings)][headings.index(each)] for each in needed
            }
            place = f"{label}, row {row}"
            with faults.at(place):
                if cell["Name"] is None:
                    if any(each is not None for each in cell.values()):
                        raise LifecellsError("the row has no name.")
                    continue
                name, text = str(cell["Name"]), "" if cell.get("Key") is None else str(cell["Key"])
                if name not in basis.declared:
                    name = _known_name(name, basis)
                key = keys.get(name, {}).get(text)
                key = split_reference(f"{name}[{text}]")[1] if key is None else key
                if first := given.setdefault(name, {}).get(key):
                    raise LifecellsError(
                        f"'{entry_name(name, key)}' is given twice, "
                        f"first in row {first.origin.row}."
                    )
                if sheet.name != SCALARS and not key:
                    raise LifecellsError(f"'{name}' has no key.")
                origin = Origin(f"{path}#{sheet.name}", row)
                folder = path.parent
                if name in basis.declared and basis.declared[name].is_file:
                    folder = folder_holding(cell["Value"], basis.root, folder)
                given[name][key] = Change(name, key, cell["Value"], origin, place, folder=folder)
    return given


def _known_name(typed: str, basis: Basis) -> str:
    try:
        return basis.name_of(typed)
    except LifecellsError:
        return typed  # Reported once, when the change is made.


def _differs(change: Change, basis: Basis) -> bool:
    """A workbook keeps 15 digits."""
    entry = basis.entries.get(change.name, {}).get(change.key)
    if entry is None or isinstance(change.value, bool):
        return True
    if isinstance(change.value, DateCell):
        return change.value.iso != as_typed(entry.value, basis.declared[change.name])
    if isinstance(change.value, int | float) and not isinstance(entry.value, str):
        return not math.isclose(change.value, entry.value, rel_tol=1e-14, abs_tol=0)
    return change.value != entry.value


def _table_changes(
    path: Path, name: str, rows: dict[Key, Change], basis: Basis, is_whole: bool, faults: Faults
) -> list[Change]:
    changes = {key: change for key, change in rows.items() if _differs(change, basis)}
    entries = basis.entries[name]
    gone = entries.keys() - rows.keys() if is_whole else set()
    if not gone and len(changes) <= MOST_SINGLE_CHANGES:
        return list(changes.values())
    declared = basis.declared[name]
    values = {key: as_typed(e.value, declared) for key, e in entries.items() if key not in gone}
    for key, change in changes.items():
        with faults.at(f"{change.place} ({entry_name(name, key)})"):
            values[key] = as_typed(read_value(change.value, declared), declared)
    return [Change(name, (), values, Origin(str(path)), f"{path}, table '{name}'")]


def _list_changes(path: Path, basis: Basis, changes: list[Change]) -> None:
    try:
        differences = list(basis.changed(changes).typed_differences(basis))
    except LifecellsError:
        return  # The caller reports their faults.
    lines = [
        f"{entry_name(name, key)}: {_shown(was)} -> {_shown(now)}"
        for name, key, was, now in differences
    ]
    count = f"{len(lines):,} input{'' if len(lines) == 1 else 's'} changed"
    notices.info(f"{path}: {count}" + _listing(lines))


def _warn_of_overtyping(path: Path, recorded: dict[str, str]) -> None:
    from openpyxl.utils import get_column_letter

    if not recorded:
        return
    book = open_workbook(path, str(path), formulas=True)
    found = []
    for name, text in recorded.items():
        if name not in book.sheetnames:
            found.append(f"the sheet '{name}' was renamed or deleted")
            continue
        book[name].reset_dimensions()
        rows = book[name].iter_rows(values_only=True)
        for row, prints in enumerate(text.split(";"), 1):
            cells = next(rows, ())
            for column, start in enumerate(range(0, len(prints), _WIDTH)):
                expected = prints[start : start + _WIDTH]
                cell = cells[column] if column < len(cells) else None
                cell = getattr(cell, "text", cell)  # An array formula is an object.
                if expected != _NO_FORMULA and not _is_formula(cell, expected):
                    address = f"'{name}'!{get_column_letter(column + 1)}{row}"
                    found.append(f"{address} is now {'empty' if cell is None else _shown(cell)}")
    if found:
        notices.warning(
            f"warning: {path}: {len(found):,} formula{' was' if len(found) == 1 else 's were'} "
            "overtyped or moved. Only the inputs are read, so the workbook's figures may differ "
            f"from the model's{_listing(found)}"
        )


def _is_formula(cell: object, expected: str) -> bool:
    return isinstance(cell, str) and cell.startswith("=") and fingerprint(cell) == expected


def _listing(lines: list[str]) -> str:
    more = [f"... and {len(lines) - MOST_LISTED:,} more"] if len(lines) > MOST_LISTED else []
    return ":\n  " + "\n  ".join(lines[:MOST_LISTED] + more) if lines else "."


def _shown(value: object) -> str:
    if value is None:
        return "no entry"
    return f"{value:.12g}" if isinstance(value, float) else str(value)[:60]
