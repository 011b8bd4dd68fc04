"""Putting input values into the text of a model's CSV files, and leaving all else alone.

A value goes into its own field where it has one. An entry that has none (a new key, or one from
an SOA table, a workbook, a wide or converted table or a file outside the project) becomes a row
`name[key],value` of assumptions.csv, which the reader lays over the table.
"""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from lifecells.errors import LifecellsError
from lifecells.files import csv_text
from lifecells.inputs.basis import ASSUMPTIONS, Basis
from lifecells.inputs.changes import change_records
from lifecells.inputs.numbers import marks_shown
from lifecells.inputs.policy_sources import NO_POLICIES
from lifecells.inputs.records import Records
from lifecells.inputs.sheets import ALIGNED
from lifecells.inputs.tables.reading import long_form_records
from lifecells.inputs.values import Entry, Key, Value, as_typed, entry_name
from lifecells.workbench.text_files import TextFile, lines_of

Reference = tuple[str, Key]  # An input's name, and the key of one of its entries.


def assumptions_file(model: str) -> str:
    return f"inputs/{model}/{ASSUMPTIONS}.csv"


def is_inside(root: Path, file: str) -> bool:
    """Whether the file, after any links, lies in the project."""
    return (root / file).resolve().is_relative_to(root.resolve())


def rewritten_inputs(
    model: str, on_disk: Basis, wanted: Mapping[Reference, Entry | None]
) -> list["CsvFile"]:
    """The files that change when each entry takes its wanted value, or for None is taken out."""
    root, main = on_disk.root, assumptions_file(model)
    files: dict[str, CsvFile] = {}

    def opened(file: str, records: Records) -> CsvFile:
        if file not in files:
            files[file] = CsvFile(root, file, records)
        return files[file]

    for (name, key), entry in wanted.items():
        if entry:
            entry = replace(entry, value=as_typed(entry.value, on_disk.declared[name]))
        if entry and on_disk.declared[name].is_file:
            entry = replace(entry, value=_path_from((root / main).parent, root, str(entry.value)))
        old = on_disk.entries[name].get(key)
        file, row = (old.origin.file, old.origin.row) if old else ("", None)
        is_in_table = old and old.origin.is_copy and row and file != main
        records = _table_records(on_disk, name, file) if is_in_table else None
        if entry and row and records:
            column = name if on_disk.declared[name].by else "value"
            opened(file, records).put(row, records.columns[column], entry)
            continue
        if not (root / main).is_file():
            raise LifecellsError(
                f"{entry_name(name, key)}: cannot be saved, because the workbench writes only CSV "
                f"and there is no {main}. Change the value in the workbook that holds it."
            )
        assumptions = opened(main, change_records(root / main, main))
        own_row = row if file == main and assumptions.names_entry(row, key) else None
        if entry and own_row:
            assumptions.put(own_row, assumptions.records.columns["value"], entry)
        elif entry:
            assumptions.append(entry_name(name, key), entry, on_disk.declared[name].unit)
        elif own_row:
            assumptions.removed.add(own_row)
    return list(files.values())


def _path_from(folder: Path, root: Path, label: str) -> str:
    """A label starts from the project, but a path in a file starts from that file's folder."""
    if label == NO_POLICIES or Path(label).is_absolute():
        return label
    return Path(os.path.relpath(root / label, folder)).as_posix()


def _table_records(basis: Basis, name: str, file: str) -> Records | None:
    path, table = basis.root / file, basis.declared[name].table
    if not (is_inside(basis.root, file) and path.is_file()):
        return None
    sharing = {
        n: each for n, each in basis.declared.items() if n == name or each.table == table != ""
    }
    # A scalar that has a row outside assumptions.csv is from a file of changes.
    is_table = basis.declared[name].by
    records = long_form_records(path, sharing, file) if is_table else change_records(path, file)
    return None if records.sheet.delimiter in ("", ALIGNED) else records


class CsvFile:
    """Changes to single fields, gathered and then made in the file's own dialect."""

    def __init__(self, root: Path, label: str, records: Records) -> None:
        self.file = TextFile(label, (root / label).read_bytes(), records.sheet.encoding)
        self.records = records
        self.delimiter = records.sheet.delimiter
        self.rows = dict(records.all())
        numeric = [at for name, at in records.columns.items() if name not in _WORDY]
        marks = marks_shown(cells[at] for cells in self.rows.values() for at in numeric)
        self.has_decimal_comma = marks == {","} or (not marks and self.delimiter == ";")
        self.has_plain_point = marks == {"."} and self.delimiter == ","
        self.fields: dict[int, dict[int, str]] = {}
        self.added: list[dict[int, str]] = []
        self.removed: set[int] = set()

    def names_entry(self, row: int | None, key: Key) -> bool:
        """Whether the row gives this one entry, and not one number for a whole table."""
        if row not in self.rows:
            return False
        cell = {name: self.rows[row][at] for name, at in self.records.columns.items()}
        return not key or cell.get("key") is not None or str(cell["name"])[-1] in "])"

    def put(self, row: int, position: int, entry: Entry) -> None:
        fields = self.fields.setdefault(row, {})
        fields[position] = self._written(entry.value, "%" in str(self.rows[row][position]))
        self._put_source(fields, entry)

    def append(self, name: str, entry: Entry, unit: str) -> None:
        columns = self.records.columns
        fields = {columns["name"]: csv_text(name), columns["value"]: self._written(entry.value)}
        if "unit" in columns and unit != "%":
            fields[columns["unit"]] = csv_text(unit)
        self._put_source(fields, entry)
        self.added.append(fields)

    def text(self) -> str:
        text = self.file.text
        lines = lines_of(text)
        for row in sorted({*self.fields, *self.removed}, reverse=True):
            start = sum(map(len, lines[: row - 1]))
            fields, end = self._split(text, start)
            if row in self.removed:
                text = text[:start] + re.sub(r"\A(\r\n|\r|\n)", "", text[end:])
            else:
                text = text[:start] + self._joined(fields, self.fields[row]) + text[end:]
        for added in self.added:
            text += "" if text.endswith(("\n", "\r")) else self.file.line_end
            text += self._joined([""] * len(self.records.headings), added) + self.file.line_end
        return text

    def _put_source(self, fields: dict[int, str], entry: Entry) -> None:
        """A table that takes its source from assumptions.csv gets a column to say otherwise in."""
        position = self.records.columns.get("source")
        if position is None and "name" in self.records.columns and "value" in self.records.columns:
            return  # Such a file's values are the user's already.
        if position is None:
            position = len(self.records.headings)
            self.fields[self.records.header_row] = {position: "source"}
        fields[position] = csv_text(entry.origin.source)

    def _written(self, value: Value, as_percent: bool = False) -> str:
        if isinstance(value, str):
            if csv_text(value) != value:
                raise LifecellsError(f"'{value}': a spreadsheet would take this for a formula.")
            return value
        text = f"{Decimal(repr(value)).scaleb(2 if as_percent else 0).normalize():f}"
        if not self.has_plain_point and re.fullmatch(r"-?[1-9][0-9]{0,2}\.[0-9]{3}", text):
            text += "0"  # Or it could be read as thousands.
        return text.replace(".", "," if self.has_decimal_comma else ".") + "%" * as_percent

    def _split(self, text: str, start: int) -> tuple[list[str], int]:
        """The fields of the row that starts here, exactly as written, and where it ends."""
        bare = rf"[^{re.escape(self.delimiter)}\r\n]*"
        pattern = re.compile(rf'(?: *"(?:[^"]|"")*")?{bare}')
        fields = []
        while found := pattern.match(text, start):
            fields.append(found[0])
            start = found.end() + 1
            if not text.startswith(self.delimiter, found.end()):
                break
        return fields, start - 1

    def _joined(self, fields: list[str], changes: dict[int, str]) -> str:
        fields = fields + [""] * (max(changes) + 1 - len(fields))
        for position, new in changes.items():
            old = fields[position].strip()
            if old.startswith('"') or re.search(rf'["\r\n{re.escape(self.delimiter)}]', new):
                new = '"' + new.replace('"', '""') + '"'
            fields[position] = fields[position].replace(old, new, 1) if old else new
        return self.delimiter.join(fields)


_WORDY = ("name", "key", "unit", "source", "group")
