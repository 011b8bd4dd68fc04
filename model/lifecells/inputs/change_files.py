"""An input that is a file of changes, for reruns. Each of its rows becomes an input of its own.

So a changed value traces to its row, stands among a workbook's inputs, and can itself be changed:
the row `interest_rate` of `closing_basis` is the input `closing_basis_interest_rate`.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Protocol, Self

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.inputs.changes import Change
from lifecells.inputs.tables.checks import in_order
from lifecells.inputs.tables.typed_keys import TableKeys
from lifecells.inputs.values import Entries, Entry, entry_name, read_number
from lifecells.reruns.changes import Changes, Step

_AMOUNTS = {"*": "multiple", "/": "divisor", "+": "addition", "-": "deduction"}
_OF_A_VALUE = ("unit", "low", "high", "whole", "switch", "choices", "text", "date")


class Changeable(Protocol):
    @property
    def inputs(self) -> Mapping[str, Input]: ...
    @property
    def entries(self) -> Mapping[str, Entries]: ...
    @property
    def files(self) -> Mapping[str, str]: ...
    def name_of(self, typed: str) -> str: ...
    def changed(self, changes: list[Change]) -> Self: ...
    def changed_in_part(self, change: Change) -> Self: ...


@dataclass
class ChangeFile:
    files: Mapping[str, str]  # The SHA-256 of those read so far, with the tables that it names.
    layers: Changes = ()  # One for each group, in the order of their first rows.
    declared: dict[str, Input] = field(default_factory=dict)
    entries: dict[str, Entries] = field(default_factory=dict)


def read_change_file(name: str, changes: list[Change], basis: Changeable) -> ChangeFile:
    """The rows must be such as `walk` would take for this basis."""
    file = ChangeFile(basis.changed(changes).files)
    groups: dict[str, tuple[str, list[Step]]] = {}
    last_group: dict[str, int] = {}
    for change in changes:
        before, basis = basis, basis.changed_in_part(change)
        title = " ".join(change.group.split()) or entry_name(basis.name_of(change.name), change.key)
        steps = groups.setdefault(title.casefold(), (title, []))[1]
        position = list(groups).index(title.casefold())
        for step, declared, entries in _steps(change, before, basis):
            changed, key, operator, _, _ = step
            if basis.inputs[changed].is_file:
                raise LifecellsError(f"{change.place}: a file of changes cannot change another.")
            if position < last_group.get(changed, 0):
                raise LifecellsError(
                    f"{change.place}: a later group has already changed '{changed}'. "
                    f"Move this row up, to the others of '{title}'."
                )
            last_group[changed] = position
            words = [name, changed, *(str(part) for _, part in key), _AMOUNTS.get(operator, "")]
            own = re.sub(r"\W", "_", "_".join(filter(None, words)))
            while own in file.declared or own in basis.inputs:
                own += "_again"
            description = f"In {name}: {declared.description}"
            file.declared[own] = replace(declared, description=description)
            file.entries[own] = entries
            steps.append((changed, key, operator, 0, own))
    file.layers = tuple(((name, title), tuple(steps)) for title, steps in groups.values())
    return file


def declared_as_value(declared: Input, description: str) -> Input:
    """A scalar input that takes the values which this one, or an entry of it, does."""
    return Input(description, **{option: getattr(declared, option) for option in _OF_A_VALUE})


def _steps(
    change: Change, before: Changeable, after: Changeable
) -> Iterator[tuple[Step, Input, Entries]]:
    """A row may change several inputs: a file of columns, or the tables that a number fills."""
    named = before.name_of(change.name)
    for name, entries in after.entries.items():
        if entries is before.entries.get(name):
            continue
        declared = after.inputs[name]
        keys = TableKeys(name, after.inputs, entries, before.entries.get(name, {}))
        typed = change.key if name == named else ()
        is_entry = name == named and len(typed) == len(declared.key_names)
        key = tuple(enumerate(keys.checked(typed)) if is_entry else keys.slice(typed).words.items())
        if change.operator and name == named:
            amount = Entry(read_number(change.value, change.mark), change.origin)
            what = f"{_AMOUNTS[change.operator]} of {entry_name(name, typed)}"
            yield (name, key, change.operator, 0, ""), Input(what), {(): amount}
        elif is_entry:
            entry = entries[tuple(part for _, part in key)]
            yield (
                (name, key, "=", 0, ""),
                declared_as_value(declared, declared.description),
                {(): entry},
            )
        else:
            part = {k: each for k, each in entries.items() if all(k[at] == p for at, p in key)}
            plain = replace(declared, table="", column="", soa_id="", draws="", optional=True)
            plain = replace(plain, total=None, across="") if key else plain
            yield (name, key, "table", 0, ""), plain, in_order(part)
