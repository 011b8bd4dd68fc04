"""Keys as users type them: of one entry, or of a slice such as `mortality[F]`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from lifecells.declarations import Input
from lifecells.errors import LifecellsError, suggestion
from lifecells.inputs.records import plain_name
from lifecells.inputs.tables.keys import Role, class_of, role_of, same_word
from lifecells.inputs.tables.request import listed
from lifecells.inputs.values import Entries, Key, entry_name


@dataclass(frozen=True)
class Slice:
    """The part of a table that has these words among its keys: all of it, if there are none."""

    whole: Input
    words: Mapping[int, int | str]  # By their positions among the keys.

    @property
    def declared(self) -> Input:
        names = enumerate(self.whole.key_names)
        by = tuple(name for at, name in names if at not in self.words)
        return replace(self.whole, by=by, total=None, across="")  # Totals are of the whole.

    def holds(self, key: Key) -> bool:
        return all(key[at] == word for at, word in self.words.items())

    def full_key(self, key: Key) -> Key:
        parts = list(key)
        for at, word in self.words.items():
            parts.insert(at, word)
        return tuple(parts)


@dataclass(frozen=True)
class TableKeys:
    name: str
    inputs: Mapping[str, Input]
    entries: Entries
    earlier: Entries  # As the table was before the present changes.

    @property
    def declared(self) -> Input:
        return self.inputs[self.name]

    def checked(self, key: Key, within: Slice | None = None) -> Key:
        """The key as the table spells it. A new word is a slip, unless the table is open to one."""
        key = within.full_key(key) if within else key
        if len(key) != len(self.declared.key_names):
            raise self._wrong_keys(key)
        parts = (*key, *next(iter(self.entries), ()))
        if key in self.entries or all(isinstance(part, int) for part in parts):
            return key
        return tuple(self._checked_part(at, part) for at, part in enumerate(key))

    def slice(self, words: Key) -> Slice:
        names = enumerate(self.declared.key_names)
        positions = [at for at, name in names if role_of(name) is Role.OTHER]
        if len(positions) < len(words):
            raise self._wrong_keys(words)
        pairs = zip(positions, words, strict=False)
        return Slice(self.declared, {at: self._checked_part(at, word) for at, word in pairs})

    def respelt(self, entries: Entries) -> Entries:
        """A file's `Female` as the `F` that the model already uses for that key."""
        for at, known in enumerate(self._spellings):
            words = {key[at] for key in entries if isinstance(key[at], str)}
            new = {old: each for old in words for each in known if same_word(old, each)}
            if len({new.get(each, each) for each in words}) < len(words) and not words <= set(
                known
            ):
                raise LifecellsError(
                    f"{listed(sorted(words))} cannot be told apart as the model's {listed(known)}. "
                    f"Give each its own table, as in {self.name}[{known[0]}]=FILE#COLUMN."
                )
            if new and not words <= set(known):
                entries = {
                    (*key[:at], new.get(key[at], key[at]), *key[at + 1 :]): entry
                    for key, entry in entries.items()
                }
        return entries

    @cached_property
    def _spellings(self) -> list[list[int | str]]:
        """For each key, the choices of an input of its name, or else the words that it had."""
        return [
            list(self.inputs.get(name, Input("")).choices)
            or list(dict.fromkeys(key[at] for key in self.earlier if isinstance(key[at], str)))
            for at, name in enumerate(self.declared.key_names)
        ]

    def _checked_part(self, at: int, part: int | str) -> int | str:
        others = list(dict.fromkeys(key[at] for key in self.entries))
        known = [*others, *self._spellings[at]]
        same = [each for each in known if plain_name(each) == plain_name(part)]
        same += [each for each in known if same_word(each, part)]
        is_open = self.declared.gaps or not self.earlier or class_of(part) is not None
        may_be_new = isinstance(part, int) or is_open
        if others and not same and (type(part) is not type(others[0]) or not may_be_new):
            raise LifecellsError(
                f"'{self.name}' has no {self.declared.key_names[at]} '{part}'."
                + suggestion(str(part), map(str, others))
            )
        return same[0] if same else part

    def _wrong_keys(self, key: Key) -> LifecellsError:
        form = entry_name(self.name, tuple(part.upper() for part in self.declared.key_names))
        return LifecellsError(f"'{entry_name(self.name, key)}' has the wrong keys. Write {form}.")
