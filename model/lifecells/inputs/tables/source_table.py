"""A table as its source has it, on its way to an input."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from lifecells.inputs.tables.meaning import Meaning
from lifecells.inputs.values import Key, Value, key_text


class Figure(NamedTuple):
    value: Value
    row: int | None = None
    column: str = ""  # Its heading, as the file spells it.
    source: str = ""  # If the row has its own.
    has_scale: bool = False  # It was typed with % or ‰, so it is a decimal already.
    years: int | None = 1  # The width of its band of ages; None for an open end.


Figures = dict[Key, Figure]


@dataclass
class SourceTable:
    """The keys are in the input's order, but are numbered as the source numbers them."""

    label: str
    figures: Figures = field(default_factory=dict)
    meaning: Meaning = field(default_factory=Meaning)  # What the source itself settles.
    notes: list[str] = field(default_factory=list)  # Titles and footnotes.
    other_headings: list[str] = field(default_factory=list)
    duration_heading: str = ""
    is_wide: bool = False  # A key runs across the top.
    has_bands: bool = False
    picked: list[str] = field(default_factory=list)  # What the user chose.
    readings: list[str] = field(default_factory=list)  # What we did, beyond copying numbers.
    doubts: list[str] = field(default_factory=list)

    @property
    def headings(self) -> list[str]:
        return list(dict.fromkeys(each.column for each in self.figures.values() if each.column))

    def place(self, key: Key, figure: Figure) -> str:
        if figure.row is None:
            return f"{self.label}, at {key_text(key)}"
        return f"{self.label}, row {figure.row}, column '{figure.column}'"

    def change_values(self, rule: Callable[[float], float], how: str) -> None:
        self.figures = {
            key: each._replace(value=rule(float(each.value))) for key, each in self.figures.items()
        }
        self.readings.append(how)


def with_part(key: Key, position: int, part: int) -> Key:
    return (*key[:position], part, *key[position + 1 :])
