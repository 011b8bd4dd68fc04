"""A column's heading, and what it says: a duration, a year, the ultimate rates, a sex."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from lifecells.inputs.records import plain_name
from lifecells.inputs.tables.keys import LONGEST_LIFE, Band, read_band, same_word
from lifecells.inputs.tables.meaning import without_meaning

_DURATION = re.compile(
    r"(?:(?:duration|dur\.?|policy_year|year|yr|d|t)_?)?([0-9]+)(?:\.0+)?"
    r"|q_?\[x(?:[_−–][0-9]+)?\]\+?([0-9]*)"
)
_ULTIMATE = re.compile(r"(q_?)?ult.*|q_?\(?x\+[0-9]+\)?")
_ONWARDS = re.compile(r"(durations?_?|dur\.?_?|years?_?)?[0-9]+_?(\+|and_over)")


@dataclass(frozen=True)
class Column:
    position: int
    heading: str
    group: str = ""  # From the row above, as `Males` stands over `qx` and `lx`.
    unit: str = ""  # From the row below.

    def __str__(self) -> str:
        return " ".join(self.texts)

    @property
    def texts(self) -> list[str]:
        return [each for each in (self.group, self.heading, self.unit) if each]

    @property
    def plain(self) -> str:
        return plain_name(re.sub(r"\|(int|float|str)$", "", self.heading))


def duration_of(heading: str) -> int | None:
    """The 2 of `Duration 2`, `2 (per mille)` or `q[x]+2`."""
    found = _DURATION.fullmatch(heading) or _DURATION.fullmatch(without_meaning(heading))
    years = int(found[1] or found[2] or 0) if found else None
    return years if years is not None and years <= LONGEST_LIFE else None


def span_of(heading: str) -> Band | None:
    """A heading that is a key: a duration, or such as `2025`, `2030+` and `3-5`."""
    if (years := duration_of(heading)) is not None:
        return Band(years, years)
    return read_band(re.sub(r"(?<=[0-9])_(?=[0-9])", "-", heading).replace("_", " "))


def is_ultimate(heading: str) -> bool:
    return _ULTIMATE.fullmatch(heading) is not None or is_onwards(heading)


def is_onwards(heading: str) -> bool:
    return _ONWARDS.fullmatch(heading) is not None


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?i)\bnon[\s-]+", "non", text.replace("_", " ")))


def matching(columns: Sequence[Column], pick: str) -> list[Column]:
    """The columns that the user means. The closest reading wins: `lx` is not `Lx`."""

    def has_every_word(column: Column) -> bool:
        words = words_of(str(column))
        found = [any(same_word(wanted, word) for word in words) for wanted in words_of(pick)]
        return bool(found) and all(found)

    tests: list[Callable[[Column], bool]] = [
        lambda each: pick in (*each.texts, str(each)),
        lambda each: plain_name(pick) in (each.plain, *map(plain_name, (*each.texts, each))),
        lambda each: any(same_word(pick, text) for text in each.texts),
        has_every_word,
    ]
    return next((found for test in tests if (found := list(filter(test, columns)))), [])
