"""A basis: the value of every input of a model, each with its origin."""

import itertools
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError, notices, suggestion
from lifecells.files import file_hash
from lifecells.inputs.adjustments import adjusted, sign_doubt
from lifecells.inputs.change_files import read_change_file
from lifecells.inputs.changes import Change, read_changes
from lifecells.inputs.draws import random_table
from lifecells.inputs.numbers import looks_like_number
from lifecells.inputs.policy_sources import NO_POLICIES, PolicySource, file_source, is_frame
from lifecells.inputs.records import plain_name
from lifecells.inputs.sheets import split_sheet
from lifecells.inputs.tables.checks import check_table, in_order
from lifecells.inputs.tables.reading import read_tables
from lifecells.inputs.tables.request import Request, parse_reference
from lifecells.inputs.tables.typed_keys import TableKeys
from lifecells.inputs.values import (
    USER,
    Entries,
    Entry,
    Key,
    Origin,
    Value,
    as_typed,
    entry_name,
    holds_number,
    read_key,
    read_named,
    read_value,
)
from lifecells.reruns.changes import Changes

ASSUMPTIONS = "assumptions"


@dataclass(frozen=True)
class Basis:
    """Never altered in place, so a failed change loses nothing and an old basis can be put back."""

    declared: Mapping[str, Input]
    entries: Mapping[str, Entries]
    files: Mapping[str, str]  # The SHA-256 of every file that was read, by its label.
    root: Path  # Files below this are labelled relative to it.
    # Shared with every basis made from this one, since an analysis makes each change many times.
    notices_given: set[str] = field(default_factory=set, compare=False, repr=False)
    # Inputs that have no value, and are not among `declared`: a fault only for what reads them.
    unsupplied: Mapping[str, Input] = field(default_factory=dict)
    label: str = ""  # Of the model's own file of assumptions.
    change_files: Mapping[str, Changes] = field(default_factory=dict)  # By their inputs.
    policy_files: Mapping[str, PolicySource] = field(default_factory=dict)

    @property
    def inputs(self) -> dict[str, Input]:
        """With or without a value."""
        return {**self.declared, **self.unsupplied}

    def lack_of(self, name: str) -> str:
        each = self.unsupplied[name]
        remedy = f"a file {each.table or name}.csv beside it" if each.by else "a row for it"
        if scalars := [scalar for scalar in each.filled_from if scalar in self.unsupplied]:
            remedy = f"a row for {' and '.join(scalars)}"
        return f"{self.label}: the input '{name}' ({each.description}) is missing. Add {remedy}."

    def supplied(self, given: Mapping[str, Entries]) -> "Basis":
        """With these entries, which must already have been checked."""
        entries, inputs = {**self.entries, **given}, self.inputs
        declared = {name: each for name, each in inputs.items() if name in entries}
        unsupplied = {name: each for name, each in inputs.items() if name not in entries}
        entries = {name: entries[name] for name in declared}
        return replace(self, declared=declared, entries=entries, unsupplied=unsupplied)

    def value(self, name: str, key: Key = ()) -> Value:
        return self.entries[name][key].value

    def name_of(self, typed: str) -> str:
        """The input, or the file of several columns, that a name as typed stands for."""
        known = [*self.inputs, *(each.table for each in self.inputs.values() if each.table)]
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

    def changed_in_part(self, change: Change) -> "Basis":
        """After one of several changes, which are known to be sound together."""
        draft = _Draft(self, Faults())
        draft.apply(change)
        return draft.unchecked()

    def differences(self, old: "Basis") -> Iterator[tuple[str, Key, Value | None, Value | None]]:
        """Name, key, old value and new value of each entry that differs; None is no entry."""
        for name, entries in self.entries.items():
            earlier = old.entries.get(name, {})
            for key in {**earlier, **entries} if entries is not earlier else ():
                was, now = (each[key].value if key in each else None for each in (earlier, entries))
                if was != now:
                    yield name, key, was, now

    def typed_differences(
        self, old: "Basis"
    ) -> Iterator[tuple[str, Key, Value | None, Value | None]]:
        """The same for a reader, with dates in ISO form."""
        for name, key, was, now in self.differences(old):
            yield name, key, as_typed(was, self.declared[name]), as_typed(now, self.declared[name])


def read_basis(declared: Mapping[str, Input], folder: Path, root: Path) -> Basis:
    """The basis in a model's folder: `assumptions.csv`, and one file a table."""
    faults = Faults()
    draft = _Draft(Basis(declared, {}, {}, root), faults)
    path = _file_named(folder, ASSUMPTIONS) or folder / f"{ASSUMPTIONS}.csv"
    label = draft.label(path)
    widths = {plain_name(name): len(each.key_names) for name, each in declared.items()}

    files = {plain_name(name) for name, each in declared.items() if each.changes}

    def stage(change: Change) -> tuple[bool, bool, bool, int]:
        """Tables, then their slices, then moves of either, then single entries: so each row lands
        on its table wherever it stands. Files of changes come last, as they rest on all those."""
        is_entry = 0 < len(change.key) == widths.get(plain_name(change.name))
        return plain_name(change.name) in files, is_entry, bool(change.operator), len(change.key)

    changes = sorted(read_changes(path, label, faults), key=stage) if path.exists() else []
    whole = {plain_name(change.name) for change in changes if not (change.key or change.operator)}
    unlisted = dict.fromkeys(each.table or name for name, each in declared.items() if each.by)
    for name in unlisted:
        if plain_name(name) not in whole and (file := _file_named(folder, name)):
            draft.apply(Change(name, (), file.name, Origin(label), label, folder=folder))
    for name, each in declared.items():
        if each.optional and each.by and not each.filled_from:
            draft.entries.setdefault(name, {})
    for change in changes:
        draft.apply(change)
    return replace(draft.finish(), label=label)


def _file_named(folder: Path, stem: str) -> Path | None:
    found = [path for suffix in ("csv", "xlsx") if (path := folder / f"{stem}.{suffix}").exists()]
    if len(found) > 1:
        raise LifecellsError(f"{found[0]}: {found[1].name} stands beside it. Keep only one.")
    return found[0] if found else None


class _Draft:
    """A basis in the making, which gathers faults as it goes."""

    def __init__(self, basis: Basis, faults: Faults) -> None:
        self.basis = basis
        self.inputs = basis.inputs
        self.faults = faults
        self.entries = dict(basis.entries)
        self.files = dict(basis.files)
        self.change_files = dict(basis.change_files)
        self.policy_files = dict(basis.policy_files)
        self.first_rows: dict[tuple[str, str, Key, str], int] = {}
        self.notices: list[str] = []
        self.edited: set[str] = set()
        self.replaced: set[str] = set()  # Tables given whole, other than by their SOA id's input.

    def label(self, path: Path) -> str:
        absolute = Path(os.path.normpath(path.absolute()))
        inside = absolute.is_relative_to(self.basis.root)
        return absolute.relative_to(self.basis.root).as_posix() if inside else str(path)

    def apply(self, change: Change) -> None:
        with self.faults.at(change.place):
            name = self.basis.name_of(change.name)
            inputs = {
                each_name: each
                for each_name, each in self.inputs.items()
                if name in (each_name, each.table)
            }
            if change.file_hash:
                self.files[change.origin.file] = change.file_hash
            self._refuse_repeat(name, change)
            if name not in inputs and (change.key or change.operator):
                raise LifecellsError(
                    f"'{name}' has several columns: {', '.join(inputs)}. Name one."
                )
            declared = inputs.get(name) or next(iter(inputs.values()))
            is_bare = looks_like_number(change.value) and "%" not in str(change.value)
            if is_bare and change.unit.strip() in ("%", "percent"):
                raise LifecellsError(
                    f"the unit is %, so {change.value} is ambiguous. "
                    "Put % after the number, or give a decimal with the unit 'rate'."
                )
            if len(change.key) < len(declared.key_names):
                self._set_tables(inputs, change)
            elif declared.changes and not (change.key or change.operator):
                self._set_change_file(name, change)
            elif declared.policies and not (change.key or change.operator):
                self._set_policy_file(name, change)
            else:
                self._set_entry(name, change)
            self.edited.update(inputs)

    def finish(self) -> Basis:
        for name, declared in self.inputs.items():
            if declared.by and self.entries.get(name) is not self.basis.entries.get(name):
                self.entries[name] = in_order(self.entries[name])
                with self.faults.at():
                    check_table(name, declared, self.entries[name])
        self.faults.raise_any()
        for notice in [*self.notices, *self._half_replaced()]:
            if notice and notice not in self.basis.notices_given:
                self.basis.notices_given.add(notice)
                notices.warning(notice)
        return self.unchecked()

    def unchecked(self) -> Basis:
        bare = replace(self.basis, declared=self.inputs, unsupplied={}, entries={})
        bare = replace(bare, change_files=self.change_files, policy_files=self.policy_files)
        return replace(bare, files=self.files).supplied(self.entries)

    def _set_policy_file(self, name: str, change: Change) -> None:
        given: Any = change.value
        if is_frame(given):
            source = PolicySource(f"the DataFrame for {name}", frame=given.copy())
        elif (text := str(read_value(given, self.inputs[name])).strip()).lower() == NO_POLICIES:
            source = PolicySource(NO_POLICIES)
        else:
            reference = change.folder / text
            source = file_source(reference, self.label(split_sheet(reference)[0]))
        self.policy_files[name] = source
        self.entries[name] = {(): Entry(source.label, change.origin)}

    def _set_change_file(self, name: str, change: Change) -> None:
        text = str(read_value(change.value, self.inputs[name])).strip()
        for _, steps in self.change_files.pop(name, ()):
            for *_, row in steps:
                del self.inputs[row], self.entries[row]
        rows: list[Change] = []
        if text.lower() != "none":
            path, sheet = split_sheet(change.folder / text)
            rows = read_changes(change.folder / text, self.label(path))
            self.files[self.label(path)] = file_hash(path)
            text = self.label(path) + (f"#{sheet}" if sheet else "")
        self.entries[name] = {(): Entry(text, change.origin)}
        with self.faults.at():  # A file's faults name their own places.
            file = read_change_file(name, rows, self.unchecked())
            self.inputs |= file.declared
            self.entries |= file.entries
            self.files |= file.files
            self.change_files[name] = file.layers

    def _half_replaced(self) -> Iterator[str]:
        """Select rates of one table must not meet the ultimate rates of another unremarked."""
        declared = self.inputs
        for name, other in itertools.product(sorted(self.replaced), declared):
            is_pair = declared[name].soa_id and declared[name].soa_id == declared[other].soa_id
            if is_pair and other not in self.replaced and self.entries.get(other):
                own, left = (
                    {e.origin.file for e in self.entries[n].values()} for n in (name, other)
                )
                if left.isdisjoint(own) and min(left).startswith("SOA table"):
                    yield f"{name} is replaced, but {other} still comes from {min(left)}."

    def _refuse_repeat(self, name: str, change: Change) -> None:
        if (row := change.origin.row) is not None:
            target = (change.origin.file, name, change.key, change.operator)
            first = self.first_rows.setdefault(target, row)
            if first != row:
                raise LifecellsError(
                    f"'{entry_name(name, change.key)}' is given twice, first in row {first}."
                )

    def _set_entry(self, name: str, change: Change) -> None:
        declared = self.inputs[name]
        key = self._keys(name).checked(change.key)
        column = f", column 'value' ({entry_name(name, key)})" if change.origin.row else ""
        with self.faults.at(change.place + column):
            present = {key: each} if (each := self.entries.get(name, {}).get(key)) else {}
            if change.operator:
                if not self.basis.entries:
                    raise LifecellsError("here, give the value itself. Only a table can be moved.")
                entry = self._adjusted(name, present, change)[key]
            else:
                entry = self._entry(name, change.value, change)
                is_first = not self.basis.entries or not holds_number(declared)
                doubt = "" if is_first else sign_doubt(name, present, change, is_table=False)
                if doubt and change.origin.row is None:
                    raise LifecellsError(doubt)
                if doubt:  # Stored files have always been able to write a plus sign.
                    self.notices.append(f"{change.place}: {doubt} It is taken as the new value.")
            if self.entries.get(name) is self.basis.entries.get(name):
                self.entries[name] = dict(self.entries.get(name, {}))
            self.entries[name][key] = entry
            self._refill_from(name)

    def _entry(self, name: str, cell: object, change: Change) -> Entry:
        value, notice = read_named(name, cell, self.inputs[name], change.mark)
        self.notices.append(notice)
        return Entry(value, change.origin)

    def _refill_from(self, scalar: str) -> None:
        for name, each in self.inputs.items():
            if scalar in each.filled_from and self.entries.keys() >= set(each.filled_from):
                if name in self.edited:
                    undone = f"this fills '{name}' afresh, and undoes the change to it above."
                    if self.basis.entries:
                        raise LifecellsError(f"{undone} Put '{scalar}' first.")
                    self.notices.append(f"{scalar}: {undone}")
                first, *rest = (int(self.entries[n][()].value) for n in each.filled_from)
                if each.draws:
                    self.entries[name] = random_table(name, each, first, rest)
                else:
                    self.entries.update(self._read({name: each}, f"soa:{first}", None))
                    self.replaced.discard(name)

    def _adjusted(self, name: str, entries: Entries, change: Change) -> Entries:
        moved, notice = adjusted(name, self.inputs[name], entries, change)
        self.notices.append(notice)
        return moved

    def _keys(self, name: str) -> TableKeys:
        now, before = (each.get(name, {}) for each in (self.entries, self.basis.entries))
        return TableKeys(name, self.inputs, now, before)

    def _set_tables(self, inputs: Mapping[str, Input], change: Change) -> None:
        """The whole of a table, or its slice for a word such as the F of `mortality[F]`."""
        name = next(iter(inputs))
        keys = self._keys(name)
        part = keys.slice(change.key)
        present = {key: each for key, each in keys.entries.items() if part.holds(key)}
        kept = {key: each for key, each in keys.entries.items() if key not in present}
        value = change.value
        text = str(value).strip() if isinstance(value, str | Path) else ""
        if change.operator:
            self.entries[name] = keys.entries | self._adjusted(name, present, change)
        elif text.lower() == "none":
            self.entries.update(dict.fromkeys(inputs, kept))
        elif text and not looks_like_number(text):
            self.replaced.update(inputs)
            wanted = {name: part.declared} if change.key else inputs
            for each, entries in self._read(wanted, text, change).items():
                filled = {part.full_key(key): entry for key, entry in entries.items()}
                self.entries[each] = kept | keys.respelt(filled)
        elif len(inputs) > 1 or value is None:
            raise LifecellsError(f"'{change.name}' is a table: give the name of its file.")
        elif hasattr(value, "items"):
            self.entries[name] = kept | {
                keys.checked(_as_key(key), part): self._entry(name, each, change)
                for key, each in value.items()
            }
        elif doubt := sign_doubt(name, present, change, is_table=True):
            raise LifecellsError(doubt)
        else:
            entry = self._entry(name, value, change)
            if not present or change.has_other_cells:
                raise LifecellsError(f"'{name}' is a table: give its file, or write {name}[KEY].")
            self.entries[name] = keys.entries | dict.fromkeys(present, entry)

    def _read(
        self, inputs: Mapping[str, Input], text: str, change: Change | None
    ) -> dict[str, Entries]:
        reference = parse_reference(text, change.folder if change else Path())
        label = self.label(reference.path) if reference.path else text
        source = change.origin.source if change and change.origin.row else USER
        unit, is_own = change.unit if change else "", not self.basis.entries
        request = Request(
            reference, *next(iter(inputs.items())), label, source, unit, is_own, self.notices
        )
        if reference.path is None:
            return read_tables(request, inputs)
        with self.faults.at():  # A file's faults name their own places.
            tables = read_tables(request, inputs)
            self.files[label] = file_hash(reference.path)
            return tables
        return {}


def _as_key(key: object) -> Key:
    return tuple(read_key(part) for part in (key if isinstance(key, tuple) else (key,)))
