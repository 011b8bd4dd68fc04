"""What a table in the SOA's formats holds: its kind, and its parts with their true axes.

The collection's labels are not enough. Some content types and axis names are wrong, so the names
of the tables and the ranges of their keys have a say too.
"""

import re
from dataclasses import dataclass, replace

from lifecells.inputs.records import plain_name
from lifecells.inputs.tables.keys import FIRST_CALENDAR_YEAR
from lifecells.inputs.tables.meaning import kind_named
from lifecells.inputs.tables.source_table import Figures
from lifecells.inputs.tables.xtbml import Part, PublishedTable

_CONTENT_TYPES = {
    "mortality": r"mortality|cso|group life|life table",
    "lapse": r"termination voluntary|persistency",
    "improvement": r"projection scale",
    "factors": r"selection factors",
}
# What its name shows a table to be, whatever its content type says.
_MISLABELLED = (
    ("mortality", r"\bfactors\b", "factors"),
    ("mortality", r"remarriage", "remarriage rates"),
    ("improvement", r"trend factors", "parameters of a trend"),
)


@dataclass(frozen=True)
class Rates:
    """A part, or several that continue each other, with its axes named as an input's keys are."""

    axes: tuple[str, ...]
    figures: Figures
    description: str
    is_scaled: bool

    @property
    def is_select(self) -> bool:
        return self.axes == ("age", "duration")

    @property
    def is_yearly(self) -> bool:
        is_short = re.search(
            r"\bmonthly\b[^.]*\b(mortality|incidence) rates", self.description, re.I
        )
        return not is_short and set(self.axes).isdisjoint(("day", "week", "month"))

    def along(self, axis: int = 0) -> list[int]:
        return sorted({int(key[axis]) for key in self.figures})


def kind_of(table: PublishedTable) -> str:
    """One of an `Input`'s kinds, or else other words; blank if the file does not say."""
    labelled = _labelled_kind(table)
    for kind, words, true_kind in _MISLABELLED:
        if labelled == kind and re.search(words, table.name.lower()):
            return true_kind
    return labelled


def _labelled_kind(table: PublishedTable) -> str:
    if not table.content_type:
        return kind_named(plain_name(table.name)).removesuffix("other")
    content = table.content_type.lower()
    kinds = (kind for kind, words in _CONTENT_TYPES.items() if re.search(words, content))
    return next(kinds, f"'{table.content_type}'")


def described(table: PublishedTable, rates: Rates) -> str:
    kind, content = kind_of(table), f"'{table.content_type}'"
    though = "" if kind == _labelled_kind(table) else "though labelled "
    label = f" ({though}{content})" if table.content_type and kind != content else ""
    return f"{kind or 'rates'}{label} by {' and '.join(rates.axes)}"


def measure_of(table: PublishedTable, rates: Rates) -> str:
    if kind_of(table) != "mortality":
        return "q"
    ages, first = rates.along(), float(next(iter(rates.figures.values())).value)
    is_life_table = table.content_type.lower() == "life table" or "birth_year" in rates.axes
    if is_life_table and first >= 1:
        return "l"
    has_steps = len(table.parts) > 1 or ages[-1] - ages[0] >= len(ages)
    return "nq" if "abridged" in table.name.lower() and has_steps else "q"


def parts_of(table: PublishedTable) -> list[Rates]:
    parts = [
        Rates(_axes(part, table), dict(part.figures.items()), part.description, part.is_scaled)
        for part in table.parts
    ]
    if [each.axes for each in parts] == [("age",), ("age",)]:
        # A select period of one year is often stored by age alone.
        first = table.parts[0]
        if len(first.axis_names) == 2 or "select age" in first.description.lower():
            one_year: Figures = {(*key, 1): each for key, each in first.figures.items()}
            parts[0] = replace(parts[0], axes=("age", "duration"), figures=one_year)
    return parts


def _axes(part: Part, table: PublishedTable) -> tuple[str, ...]:
    is_generational = "generation table" in table.name.lower()
    width = len(next(iter(part.figures)))
    axes = []
    for at in range(width):
        name = plain_name([*part.axis_names, "", ""][at]).removesuffix("s")
        keys = [key[at] for key in part.figures]
        if min(keys) >= FIRST_CALENDAR_YEAR:
            name = "birth_year" if is_generational else "year"
        elif is_generational or (width == 1 and "minimum attained age" in part.description.lower()):
            name = "age"
        elif name.startswith("du"):  # Some spell it Duation.
            name = "duration"
        elif not name:
            name = "duration" if at or (kind_of(table) == "lapse" and min(keys) == 1) else "age"
        axes.append(name)
    return tuple(axes)


def joined(parts: list[Rates]) -> list[Rates]:
    """The format wants even steps of age, so a table with uneven steps comes in several parts."""
    whole = parts[:1]
    for part in parts[1:]:
        last = whole[-1]
        title, other = (
            re.sub(r"Abridged |Minimum.*", "", each.description).strip() for each in (last, part)
        )
        is_alike = bool(title) and title == other and last.axes == part.axes
        if is_alike and part.axes[0] == "age" and last.along()[-1] < part.along()[0]:
            whole[-1] = replace(last, figures=last.figures | part.figures)
        else:
            whole.append(part)
    return whole
