"""An input as something to move: a scalar, one entry of a table, or a table as a whole."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from lifecells.declarations import Input
from lifecells.errors import LifecellsError, suggestion
from lifecells.inputs.basis import Basis
from lifecells.inputs.changes import change_of, split_reference
from lifecells.inputs.records import plain_name
from lifecells.inputs.tables.totals import group_of, groups, total_in_words
from lifecells.inputs.values import Entry, Key, Origin, Value, bounds, entry_name

Move = tuple[str, Mapping[Key, Value]]  # An input, and new values for some of its entries.
_TRIAL = Origin("a trial")


@dataclass(frozen=True)
class MovableInput:
    basis: Basis
    name: str
    key: Key = ()

    def __str__(self) -> str:
        return entry_name(self.name, self.key)

    @property
    def declared(self) -> Input:
        return self.basis.declared[self.name]

    @property
    def is_table(self) -> bool:
        return bool(self.declared.by) and not self.key

    @property
    def group(self) -> Key:
        """Which of the table's totals the entry counts towards."""
        return group_of(self.declared, self.key)

    @property
    def values(self) -> dict[Key, Value]:
        entries = self.basis.entries[self.name]
        return {key: entries[key].value for key in (entries if self.is_table else [self.key])}

    @property
    def options(self) -> tuple[Value, ...]:
        """The values allowed, if the input is a switch or a choice."""
        return (0, 1) if self.declared.switch else self.declared.choices

    @property
    def limits(self) -> tuple[float, float]:
        low, high = bounds(self.declared)
        return -math.inf if low is None else low, math.inf if high is None else high

    @property
    def obstacle(self) -> str:
        """Why the input cannot be moved up and down, if it cannot."""
        declared = self.declared
        for table, each in self.basis.declared.items():
            if self.name in (each.seed, each.soa_id):
                return f"only says how the table {table} is filled"
        if declared.text:
            return "is text"
        if declared.date:
            return "is a date"
        if self.is_table and self.options:
            return "is a table of switches or choices; name one entry"
        if self.is_table and declared.draws:
            return "holds random draws"
        if not self.values:
            return "is empty"
        if self.is_table and declared.total is not None:
            return f"{total_in_words(declared)}; name one entry, and the others make room"
        if declared.total is not None and not any(self._others.values()):
            return f"is the only entry in a table that {total_in_words(declared, self.group)}"
        return ""

    def allowed(self, number: float) -> float:
        """The nearest value that the input may take."""
        low, high = self.limits
        if self.declared.total is not None and low >= 0:
            high = min(high, self.declared.total)
        held = min(max(number, low), high)
        if not self.declared.whole:
            return held
        whole = round(held)
        return whole + (whole < low) - (whole > high)

    def move(self, values: Mapping[Key, Value]) -> Move:
        """In a table with a total, the others of that total make room in proportion."""
        if self.declared.total is None:
            return self.name, values
        rest = sum(self._others.values())
        room = rest + float(self.values[self.key]) - float(values[self.key])
        others = {key: max(room / rest, 0) * value for key, value in self._others.items()}
        return self.name, {**others, **values}

    @property
    def _others(self) -> dict[Key, float]:
        entries = self.basis.entries[self.name]
        tied = groups(self.declared, entries)[self.group]
        return {key: float(entries[key].value) for key in tied if key != self.key}


def inputs_named(basis: Basis, reference: str) -> list[MovableInput]:
    """`NAME` or `NAME[KEY]`. The name of a file of several columns stands for each of them."""
    typed, key = split_reference(reference)
    name = basis.name_of(typed)
    if name in basis.declared:
        names = [name]
    else:
        names = [each for each, declared in basis.declared.items() if declared.table == name]
    return [MovableInput(basis, each, _known_key(basis, each, key)) for each in names]


def moved(basis: Basis, moves: Iterable[Move]) -> Basis:
    """A move of a number of random draws also refills their table."""
    counts = {name for each in basis.declared.values() for name in each.counts}
    entries, refills = dict(basis.entries), []
    for name, values in moves:
        entries[name] = entries[name] | {key: Entry(each, _TRIAL) for key, each in values.items()}
        if name in counts:
            refills.append(change_of(name, values[()], "moving"))
    trial = replace(basis, entries=entries)
    return trial.changed(refills) if refills else trial


def _known_key(basis: Basis, name: str, key: Key) -> Key:
    if not key:
        return key
    if not basis.declared[name].by:
        raise LifecellsError(f"'{name}' is not a table, so it takes no key.")
    for known in basis.entries[name]:
        if known == key or _spelling(known) == _spelling(key):
            return known
    wanted = entry_name(name, key)
    is_word = any(isinstance(part, str) for part in key)
    known_names = (entry_name(name, each) for each in basis.entries[name] if is_word)
    raise LifecellsError(f"there is no entry {wanted}.{suggestion(wanted, known_names)}")


def _spelling(key: Key) -> Key:
    return tuple(plain_name(part) if isinstance(part, str) else part for part in key)
