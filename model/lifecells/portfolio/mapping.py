"""Another system's headings and codes, as a layout or a command maps them to a model's."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from lifecells.errors import LifecellsError
from lifecells.inputs.dates import ORDERS
from lifecells.inputs.records import plain_name

NONE = "none"  # In place of a heading: the file has no such column.
Codes = dict[str, str]  # The value for each plain code.


@dataclass(frozen=True)
class ColumnMapping:
    """By the plain name of a model's column, of `id` or `count`, or of a column to group by."""

    headings: dict[str, str] = field(default_factory=dict)
    codes: dict[str, Codes] = field(default_factory=dict)
    dates: str = ""  # The order of dates such as 03/04/2025, if the user has said.

    def __post_init__(self) -> None:
        if self.dates not in ("", *ORDERS):
            raise LifecellsError(f"dates are {' or '.join(ORDERS)}, not {self.dates!r}.")

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.headings, *self.codes]))

    def renamed(self, names: Mapping[str, str]) -> "ColumnMapping":
        found = ColumnMapping(dates=self.dates)
        for name, heading in self.headings.items():
            _put(found.headings, names.get(name, name), heading, f"the column '{name}'")
        for name, codes in self.codes.items():
            for code, value in codes.items():
                found._add_code(names.get(name, name), code, value)
        return found

    def under(self, other: "ColumnMapping") -> "ColumnMapping":
        """As one, with the other's word wherever both have one."""
        codes = {name: self.codes.get(name, {}) | each for name, each in other.codes.items()}
        headings, dates = self.headings | other.headings, other.dates or self.dates
        return replace(self, headings=headings, codes=self.codes | codes, dates=dates)

    def _add_heading(self, name: object, heading: object) -> None:
        if not isinstance(heading, str | int | None) or heading == "" or not plain_name(name):
            raise LifecellsError(f"the heading of '{name}' cannot be {heading!r}.")
        text = NONE if heading is None or plain_name(heading) == NONE else str(heading).strip()
        _put(self.headings, plain_name(name), text, f"the column '{name}'")

    def _add_code(self, name: str, code: object, value: object) -> None:
        if not isinstance(value, str | int | float) or not str(value).strip():
            raise LifecellsError(f"the code '{code}' of '{name}' cannot stand for {value!r}.")
        codes = self.codes.setdefault(name, {})
        _put(codes, plain_code(code), str(value).strip(), f"the code '{code}' of '{name}'")


def mapping_of(columns: Any, codes: Any, dates: str | None = None) -> ColumnMapping:
    """From the tables of a layout, or the arguments of `Model.run`."""
    found = ColumnMapping(dates=dates or "")
    for name, heading in _items(columns, "give the heading of each column by its name"):
        found._add_heading(name, heading)
    for name, values in _items(codes, "give the codes of each column by its name"):
        for code, value in _items(values, f"give the value of each code of '{name}'"):
            found._add_code(plain_name(name), code, value)
    return found


def parse_mapping(
    columns: Iterable[str] | None, codes: Iterable[str] | None, dates: str | None = None
) -> ColumnMapping:
    """From the options --column, --code and --dates."""
    found = ColumnMapping(dates=dates or "")
    for text in columns or ():
        name, _, heading = text.partition("=")
        if not (name.strip() and heading.strip()):
            raise LifecellsError(f"--column {text}: write NAME=HEADING, as in age=AGE_AT_ENTRY.")
        found._add_heading(name, heading)
    for text in codes or ():
        if not (parts := re.fullmatch(r"([^:=]+):([^=]*)=(.+)", text)):
            raise LifecellsError(f"--code {text}: write NAME:CODE=VALUE, as in sex:1=M.")
        found._add_code(plain_name(parts[1]), parts[2], parts[3])
    return found


def plain_code(code: object) -> str:
    """A code as we compare them: `1.0` is `1` and `m` is `M`. `1,000` may be a thousand."""
    text = unicodedata.normalize("NFKC", "" if code is None else str(code)).strip().casefold()
    if number := re.fullmatch(r"(-?[0-9]+)[.,](?!000$)([0-9]*?)0*", text):
        return f"{number[1]}.{number[2]}".rstrip(".")
    return text


def option(flag: str, text: str) -> str:
    """As it must be typed. Double quotation marks suit every shell."""
    return f"{flag} {text}" if re.fullmatch(r"[\w=:.-]+", text) else f'{flag} "{text}"'


def column_option(name: str, heading: str) -> str:
    return option("--column", f"{name}={heading}")


def _items(table: Any, advice: str) -> Iterable[tuple[Any, Any]]:
    if table is not None and not isinstance(table, Mapping):
        raise LifecellsError(f"{table!r} is not a table of names and values: {advice}.")
    return (table or {}).items()


def _put(table: dict[str, str], key: str, value: str, what: str) -> None:
    if table.setdefault(key, value) != value:
        raise LifecellsError(f"{what} is mapped twice, to '{table[key]}' and to '{value}'.")
