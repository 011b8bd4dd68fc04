"""One input value: read from a cell, checked against its declaration, and its origin."""

import math
import numbers
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from lifecells.declarations import Input
from lifecells.errors import LifecellsError, suggestion
from lifecells.inputs.dates import DateReader, date_bounds, iso_date
from lifecells.inputs.numbers import DecimalMark, looks_like_number, parse_number
from lifecells.inputs.records import plain_name
from lifecells.inputs.sheets import DateCell, Shown, Unreadable

Value = float | int | str
Key = tuple[int | str, ...]
Held = TypeVar("Held")

USER = "user"
LONGEST_PROJECTION = 12_000
_SWITCH_WORDS = {"true": 1, "yes": 1, "on": 1, "false": 0, "no": 0, "off": 0}


@dataclass(frozen=True)
class Origin:
    """Where a value was read, and its source: published, inferred, illustrative or the user's."""

    file: str
    row: int | None = None
    source: str = USER
    reading: str = ""  # What was picked or converted on the way.
    is_copy: bool = True  # The row holds this one value as it stands, so an edit can go there.

    @property
    def place(self) -> str:
        place = self.file if self.row is None else f"{self.file}:{self.row}"
        return f"{place} [{self.reading}]" if self.reading else place

    @property
    def in_words(self) -> str:
        place = self.file if self.row is None else f"{self.file}, row {self.row}"
        return f"{place} [{self.reading}]" if self.reading else place

    def __str__(self) -> str:
        return f"{self.place} ({self.source})"


@dataclass(frozen=True)
class Entry:
    value: Value
    origin: Origin


Entries = dict[Key, Entry]  # A scalar input has the one key ().


def read_value(cell: object, declared: Input, mark: DecimalMark = "typed") -> Value:
    """The cell as a value of the declared kind, within its bounds."""
    if declared.date:
        return read_date(cell, DateReader("", declared))
    _refuse_void(cell)
    if declared.text:
        return unicodedata.normalize("NFC", str(cell))  # A Mac may save ü as u and its dots.
    if declared.choices:
        return _choice(cell, declared.choices)
    if declared.switch:
        return _switch(cell)
    cell = as_shown(cell, declared)
    return checked_number(read_number(cell, mark), declared, typed_as_percent="%" in str(cell))


def read_named(name: str, cell: object, declared: Input, mark: DecimalMark) -> tuple[Value, str]:
    """As `read_value`, with a notice if a date's century had to be chosen."""
    if not declared.date:
        return read_value(cell, declared, mark), ""
    reader = DateReader(name, declared)
    return read_date(cell, reader), reader.notice and f"{name}: {reader.notice}"


def read_date(cell: object, reader: DateReader) -> int:
    if not isinstance(cell, DateCell):
        _refuse_void(cell)
    return reader.read(cell)


def as_typed(value: Held, declared: Input | None) -> Held | str:
    """An input's value as a user would type it: a date in ISO form, and any other as it is."""
    return iso_date(value) if declared and declared.date and isinstance(value, int) else value


def as_shown(cell: object, declared: Input) -> object:
    """A rate that a workbook shows as 0.4% is 0.004, whichever way its format gets there."""
    is_rate = declared.unit == "rate" or declared.kind not in ("", "any")
    return cell.text if isinstance(cell, Shown) and is_rate else cell


def holds_number(declared: Input) -> bool:
    is_words = declared.text or declared.choices
    return not (is_words or declared.switch or declared.date)


def checked_number(number: float, declared: Input, typed_as_percent: bool) -> float | int:
    _check_bounds(number, declared, typed_as_percent)
    if declared.whole:
        if not number.is_integer():
            raise LifecellsError(f"{number:.12g} is not a whole number.")
        return int(number)
    return number


def read_number(cell: object, mark: DecimalMark = "typed") -> float:
    _refuse_void(cell)
    if isinstance(cell, str):
        return parse_number(cell, mark)
    if isinstance(cell, bool) or not isinstance(cell, numbers.Real | Decimal):
        raise LifecellsError(f"{cell} is not a number.")
    try:
        number = float(cell)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise LifecellsError(f"{number} is not a finite number.")
    return number


def read_key(cell: object, mark: DecimalMark = "typed") -> int | str:
    """One key of a table: a whole number or a word."""
    _refuse_void(cell)
    if isinstance(cell, str) and not looks_like_number(cell):
        return cell.strip().strip("'\"")
    number = read_number(cell, mark)
    if not number.is_integer():
        raise LifecellsError(f"{number:.12g} is not a whole number.")
    return int(number)


def entry_name(name: str, key: Key) -> str:
    """`mortality[40]`, as `--set` takes it."""
    return f"{name}[{key_text(key)}]" if key else name


def key_text(key: Key) -> str:
    return ",".join(map(str, key))


def bounds(declared: Input) -> tuple[float | None, float | None]:
    """The declared bounds; a length of time without one still has the limit of a projection."""
    if declared.date:
        return date_bounds(declared)
    is_length = declared.whole and declared.unit in ("years", "months")
    return (
        declared.low,
        LONGEST_PROJECTION if is_length and declared.high is None else declared.high,
    )


def _refuse_void(cell: object) -> None:
    if cell is None or (isinstance(cell, str) and not cell.strip()):
        raise LifecellsError("the cell is empty.")
    if isinstance(cell, Unreadable):
        raise LifecellsError(f"the cell {cell.cause}")
    if isinstance(cell, str) and cell.startswith("#") and cell.upper() == cell:
        raise LifecellsError(f"the cell holds the spreadsheet error {cell}.")


def _choice(cell: object, choices: tuple[str, ...]) -> str:
    for choice in choices:
        if plain_name(choice) == plain_name(cell):
            return choice
    raise LifecellsError(
        f"'{cell}' is not one of {', '.join(choices)}.{suggestion(str(cell), choices)}"
    )


def _switch(cell: object) -> int:
    if plain_name(cell) in _SWITCH_WORDS:
        return _SWITCH_WORDS[plain_name(cell)]
    if looks_like_number(cell) and read_number(cell) in (0, 1):
        return int(read_number(cell))
    raise LifecellsError(f"'{cell}' is neither on (1, true, yes) nor off (0, false, no).")


def _check_bounds(number: float, declared: Input, typed_as_percent: bool) -> None:
    low, high = bounds(declared)
    if low is not None and number < low:
        fault = f"{number:.12g} is below the lowest allowed, {low:.12g}."
    elif high is not None and number > high:
        fault = f"{number:.12g} is above the highest allowed, {high:.12g}."
    else:
        return
    fits_as_percent = (low is None or low <= number / 100) and (high or 0) >= number / 100
    if fits_as_percent and (high or 0) <= 10 and not (declared.whole or typed_as_percent):
        fault += f" If you mean {number:g}%, write {number:g}% or {number / 100:g}."
    raise LifecellsError(fault)
