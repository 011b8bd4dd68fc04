"""A request for a table: `FILE#COLUMN#sex=F` or `soa:ID#N`, and the input that is to be filled."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from lifecells.declarations import KINDS, Input
from lifecells.errors import LifecellsError
from lifecells.inputs.numbers import looks_like_number, parse_number
from lifecells.inputs.records import plain_name
from lifecells.inputs.tables.keys import ROW_NUMBER, Role, role_of
from lifecells.inputs.tables.meaning import MEASURE_NAMES, Meaning, expected_meaning

MOST_CHOICES_SHOWN = 12
_STATED: dict[str, Mapping[str, object]] = {
    "kind": {each: each for each in KINDS},
    "measure": {form: each for each in MEASURE_NAMES for form in (each, f"{each}x")},
    "ages": {"entry": "entry", "issue": "entry", "attained": "attained"},
    "durations_from": {"0": 0, "1": 1},
}


@dataclass(frozen=True)
class Reference:
    """Where a table is, and what the user says of it after `#`."""

    text: str  # As typed, for messages that say what to add to it.
    path: Path | None = None
    soa_id: int | None = None
    picks: tuple[str, ...] = ()  # A sheet, a column or a part.
    filters: Mapping[str, str] = field(default_factory=dict)  # The rows to keep, by heading.
    stated: Meaning = field(default_factory=Meaning)

    @property
    def has_selectors(self) -> bool:
        return bool(self.picks or self.filters) or self.stated != Meaning()


def parse_reference(text: str, folder: Path = Path()) -> Reference:
    if soa := re.fullmatch(r"soa[: ]\s*([0-9]{1,9})\s*(?:#(.*))?", text, re.IGNORECASE):
        return _with_selectors(Reference(text, soa_id=int(soa[1])), soa[2] or "")
    # The name of a file or a folder may itself hold a #.
    ends = [len(text), *reversed([found.start() for found in re.finditer("[#!]", text)])]
    end = next((at for at in ends if _is_file(folder / text[:at].rstrip())), None)
    if end is None:
        named = re.match(r"(.+?\.[a-z]{3,4})[#!]", text, re.IGNORECASE)
        end = named.end(1) if named else len(text)
    return _with_selectors(Reference(text, folder / text[:end].rstrip()), text[end + 1 :])


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


def _with_selectors(reference: Reference, selectors: str) -> Reference:
    picks: list[str] = []
    filters: dict[str, str] = {}
    stated: dict[str, Any] = {}
    for piece in selectors.split("#"):
        for selector in re.split(r"[,;&](?=[^,;&]*=)", piece) if piece.strip() else ():
            name, equals, value = (part.strip() for part in selector.partition("="))
            option = plain_name(name)
            if not equals:
                picks.append(name)
            elif option in (*stated, *map(plain_name, filters)):
                raise LifecellsError(f"{reference.text}: '{name}' is given twice.")
            elif plain_name(value) in _STATED.get(option, ()):
                stated[option] = _STATED[option][plain_name(value)]
            elif option == "per" and looks_like_number(value) and parse_number(value) > 0:
                stated[option] = parse_number(value)
            else:
                filters[name] = value
    return replace(reference, picks=tuple(picks), filters=filters, stated=Meaning(**stated))


@dataclass(frozen=True)
class Request:
    reference: Reference
    name: str
    declared: Input
    label: str  # Of the file, for messages and origins.
    source: str
    unit: str = ""  # As the row that names the table has it.
    is_own: bool = False  # The table is part of the model, and not a change to it.
    notices: list[str] = field(default_factory=list)

    @cached_property
    def expected(self) -> Meaning:
        return expected_meaning(self.name, self.declared)

    @property
    def stated(self) -> Meaning:
        return self.reference.stated

    @property
    def key_names(self) -> list[str]:
        return [name for name in self.declared.key_names if name != ROW_NUMBER]

    def axis(self, role: Role) -> int | None:
        """Where the first key that counts such a thing stands."""
        roles = [role_of(name) for name in self.declared.key_names]
        return roles.index(role) if role in roles else None

    @property
    def duration_axis(self) -> int | None:
        """Beside an age, a key of any name is a duration if the input says where it starts."""
        axis = self.axis(Role.DURATION)
        if axis is None and self.declared.durations_from is not None:
            others = [role_of(name) is not Role.AGE for name in self.declared.key_names]
            return len(others) - 1 - others[::-1].index(True) if any(others) else None
        return axis

    @property
    def is_of_format_1(self) -> bool:
        """Such a project's inputs state no kind, and its own tables must go on opening."""
        return self.is_own and not self.declared.kind

    def refuse_or_assume(self, fault: str, assumption: str) -> None:
        """`assumption` is how a project of format 1 has always read such a table, if it could."""
        if not (self.is_of_format_1 and assumption):
            raise LifecellsError(fault)
        self.notices.append(f"{fault} Until then, {assumption}.")

    def is_plain_heading(self, heading: str) -> bool:
        """The input's own name says nothing against it, whatever words that holds."""
        own = (self.name, self.declared.column, "value", "values")
        return plain_name(heading) in map(plain_name, own)

    def typed(self, *selectors: str) -> str:
        """What to type to add one or another of these selectors."""
        return " or ".join(f'"{self.reference.text}#{each}"' for each in selectors)


def listed(choices: Iterable[object]) -> str:
    shown = [f"'{each}'" for each in dict.fromkeys(choices)]
    if len(shown) > MOST_CHOICES_SHOWN:
        shown[MOST_CHOICES_SHOWN - 2 : -1] = ["..."]
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else "".join(shown)
