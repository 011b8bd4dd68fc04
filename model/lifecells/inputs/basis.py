"""A basis: the value of every input of a model, each with its origin."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError, suggestion
from lifecells.files import file_hash
from lifecells.inputs.changes import Change, read_changes
from lifecells.inputs.draws import random_table
from lifecells.inputs.numbers import looks_like_number
from lifecells.inputs.records import plain_name
from lifecells.inputs.select_tables import read_soa
from lifecells.inputs.sheets import split_sheet
from lifecells.inputs.tables import check_table, in_order, read_tables
from lifecells.inputs.values import (
    USER,
    Entries,
    Entry,
    Key,
    Origin,
    Value,
    entry_name,
    read_key,
    read_value,
)

ASSUMPTIONS = "assumptions"


@dataclass(frozen=True)
class Basis:
    """Never altered in place, so a failed change loses nothing and an old basis can be put back."""

    declared: Mapping[str, Input]
    entries: Mapping[str, Entries]
    files: Mapping[str, str]  # The SHA-256 of every file that was read, by its label.
    root: Path  # Files below this are labelled relative to it.

    def value(self, name: str, key: Key = ()) -> Value:
        return self.entries[name][key].value

    def name_of(self, typed: str) -> str:
        """The input, or the file of several columns, that a name as typed stands for."""
        known = [*self.declared, *(each.table for each in self.declared.values() if each.table)]
        matches = [name for name in known if plain_name(name) == plain_name(typed)]
        if not matches:
            raise LifecellsError(f"there is no input '{typed}'.{suggestion(typed, known)}")
        return typed if typed in matches else matches[0]

    def changed(self, changes: Iterable[Change], faults: Faults | None = None) -> "Basis":
        """This basis with the changes made, or an error that lists all their faults."""
        faults = faults or Faults()
        draft = _Draft(self, faults)
        for change in changes:
            draft.apply(change)
        return draft.finish()

    def differences(self, old: "Basis") -> Iterator[tuple[str, Key, Value | None, Value | None]]:
        """Name, key, old value and new value of each entry that differs; None is no entry."""
        for name, entries in self.entries.items():
            earlier = old.entries.get(name, {})
            for key in {**earlier, **entries} if entries is not earlier else ():
                was, now = (each[key].value if key in each else None for each in (earlier, entries))
                if was != now:
                    yield name, key, was, now


def read_basis(declared: Mapping[str, Input], folder: Path, root: Path) -> Basis:
    """The basis in a model's folder: `assumptions.csv`, and one file a table."""
    faults = Faults()
    draft = _Draft(Basis(declared, {}, {}, root), faults)
    path = _file_named(folder, ASSUMPTIONS) or folder / f"{ASSUMPTIONS}.csv"
    label = draft.label(path)
    if path.exists():
        # Tables first, so that a row for one entry lands on its table wherever it stands.
        changes = sorted(read_changes(path, label, faults), key=lambda change: bool(change.key))
    else:
        changes = []
    whole = {plain_name(change.name) for change in changes if not change.key}
    unlisted = dict.fromkeys(each.table or name for name, each in declared.items() if each.by)
    for name in unlisted:
        if plain_name(name) not in whole and (file := _file_named(folder, name)):
            draft.apply(Change(name, (), file.name, Origin(label), label, folder=folder))
    for change in changes:
        draft.apply(change)
    for name, each in declared.items():
        if name in draft.entries or name in draft.attempted or each.filled_from:
            continue
        if each.optional:
            draft.entries[name] = {}
        else:
            remedy = f"a file {each.table or name}.csv beside it" if each.by else "a row for it"
            faults.add(
                f"{label}: the input '{name}' ({each.description}) is missing. Add {remedy}."
            )
    return draft.finish()


def _file_named(folder: Path, stem: str) -> Path | None:
    found = [path for suffix in ("csv", "xlsx") if (path := folder / f"{stem}.{suffix}").exists()]
    if len(found) > 1:
        raise LifecellsError(f"{found[0]}: {found[1].name} stands beside it. Keep only one.")
    return found[0] if found else None


class _Draft:
    """A basis in the making, which gathers faults as it goes."""

    def __init__(self, basis: Basis, faults: Faults) -> None:
        self.basis = basis
        self.faults = faults
        self.entries = dict(basis.entries)
        self.files = dict(basis.files)
        self.attempted: set[str] = set()
        self.first_rows: dict[tuple[str, str, Key], int] = {}

    def label(self, path: Path) -> str:
        absolute = Path(os.path.normpath(path.absolute()))
        inside = absolute.is_relative_to(self.basis.root)
        return absolute.relative_to(self.basis.root).as_posix() if inside else str(path)

    def apply(self, change: Change) -> None:
        with self.faults.at(change.place):
            name = self.basis.name_of(change.name)
            inputs = {
                each_name: each
                for each_name, each in self.basis.declared.items()
                if name in (each_name, each.table)
            }
            self.attempted.update(inputs)
            if change.file_hash:
                self.files[change.origin.file] = change.file_hash
            self._refuse_repeat(name, change)
            if name in inputs and (change.key or not inputs[name].by):
                self._set_entry(name, change)
            elif change.key:
                raise LifecellsError(
                    f"'{name}' has several columns: {', '.join(inputs)}. Name one."
                )
            else:
                self._set_tables(inputs, change)

    def finish(self) -> Basis:
        for name, declared in self.basis.declared.items():
            if declared.by and self.entries.get(name) is not self.basis.entries.get(name):
                self.entries[name] = in_order(self.entries[name])
                with self.faults.at():
                    check_table(name, declared, self.entries[name])
        self.faults.raise_any()
        entries = {name: self.entries[name] for name in self.basis.declared}
        return replace(self.basis, entries=entries, files=self.files)

    def _refuse_repeat(self, name: str, change: Change) -> None:
        if (row := change.origin.row) is not None:
            first = self.first_rows.setdefault((change.origin.file, name, change.key), row)
            if first != row:
                raise LifecellsError(
                    f"'{entry_name(name, change.key)}' is given twice, first in row {first}."
                )

    def _set_entry(self, name: str, change: Change) -> None:
        declared = self.basis.declared[name]
        key = self._checked_key(name, change.key)
        column = f", column 'value' ({entry_name(name, key)})" if change.origin.row else ""
        with self.faults.at(change.place + column):
            if change.unit.strip() in ("%", "percent") and "%" not in str(change.value):
                raise LifecellsError(
                    f"the unit is %, so {change.value} is ambiguous. "
                    "Put % after the number, or give a decimal with the unit 'rate'."
                )
            value = read_value(change.value, declared, change.mark)
            if self.entries.get(name) is self.basis.entries.get(name):
                self.entries[name] = dict(self.entries.get(name, {}))
            self.entries[name][key] = Entry(value, change.origin)
            for table, each in self.basis.declared.items():
                if name in each.filled_from and self.entries.keys() >= set(each.filled_from):
                    first, *rest = (int(self.entries[n][()].value) for n in each.filled_from)
                    self.entries[table] = (
                        random_table(table, each, first, rest)
                        if each.draws
                        else read_soa(first, each)
                    )

    def _checked_key(self, name: str, key: Key) -> Key:
        declared = self.basis.declared[name]
        if len(key) != len(declared.key_names):
            form = entry_name(name, tuple(part.upper() for part in declared.key_names))
            raise LifecellsError(f"'{entry_name(name, key)}' has the wrong keys. Write {form}.")
        known = self.entries.get(name, {})
        if key in known or all(isinstance(part, int) for part in (*key, *next(iter(known), ()))):
            return key
        parts = []
        for position, part in enumerate(key):
            others = list(dict.fromkeys(each[position] for each in known))
            same = [other for other in others if plain_name(other) == plain_name(part)]
            may_be_new = isinstance(part, int) or declared.gaps or not self.basis.entries
            if others and not same and (type(part) is not type(others[0]) or not may_be_new):
                raise LifecellsError(
                    f"'{name}' has no {declared.key_names[position]} '{part}'."
                    + suggestion(str(part), map(str, others))
                )
            parts.append(same[0] if same else part)
        return tuple(parts)

    def _set_tables(self, inputs: Mapping[str, Input], change: Change) -> None:
        name, declared = next(iter(inputs.items()))
        value = change.value
        text = str(value).strip() if isinstance(value, str | Path) else ""
        if text.lower() == "none":
            self.entries.update({each: {} for each in inputs})
        elif soa := re.fullmatch(r"soa[: ]\s*([0-9]{1,9})", text, re.IGNORECASE):
            self.entries[name] = read_soa(int(soa[1]), declared)
        elif text and not looks_like_number(text):
            self._read_file(inputs, change.folder / text, change)
        elif len(inputs) > 1 or value is None:
            raise LifecellsError(f"'{change.name}' is a table: give the name of its file.")
        elif hasattr(value, "items"):
            self.entries[name] = {
                self._checked_key(name, _as_key(key)): Entry(
                    read_value(each, declared), change.origin
                )
                for key, each in value.items()
            }
        else:
            entry = Entry(read_value(value, declared, change.mark), change.origin)
            if not self.entries.get(name) or change.has_other_cells:
                raise LifecellsError(f"'{name}' is a table: give its file, or write {name}[KEY].")
            self.entries[name] = dict.fromkeys(self.entries[name], entry)

    def _read_file(self, inputs: Mapping[str, Input], reference: Path, change: Change) -> None:
        path = split_sheet(reference)[0]
        label = self.label(path)
        source = change.origin.source if change.origin.row else USER
        with self.faults.at():
            self.entries.update(read_tables(reference, inputs, label, source))
            self.files[label] = file_hash(path)


def _as_key(key: object) -> Key:
    return tuple(read_key(part) for part in (key if isinstance(key, tuple) else (key,)))
