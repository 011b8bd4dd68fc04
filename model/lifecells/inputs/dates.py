"""Dates as people type them and systems export them. A date's value is Excel's serial number."""

import datetime
import numbers
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.functions.dates import FIRST_DATE, LAST_DATE

DAY_FIRST, MONTH_FIRST = ORDERS = ("day-first", "month-first")
ISO_FORMAT = "yyyy-mm-dd"
MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
LAST_SHORT_YEAR = 2049  # As Windows has it.
# A smaller number is more likely an age or a year, and a larger one 251231.
SERIALS = range(2_200, 100_000)

_DAY_NIL = datetime.date(1899, 12, 30).toordinal()
_MONTH_NUMBERS = {
    word.lower(): at for at, name in enumerate(MONTHS, 1) for word in (name, name[:3])
} | {"sept": 9}
_TIME = re.compile(
    r"(?:,? |t|(?<=[0-9]{4}):)(?P<clock>[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?"
    r"(?: ?[ap]m)?) ?(?:z|utc|[-+][0-9]{2}(?::?[0-9]{2})?)?$"
)
_MIDNIGHT = re.compile(r"[0:.,]+|(12|00?)[0:.,]+ ?am")
_DAY, _NAME = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?", r"(?P<month>[a-z]{3,9})"
_YEAR, _GAP = r"(?P<year>[0-9]{4}|[0-9]{2})", r"[-/., ]{1,2}"
_EITHER_ORDER = re.compile(rf"(?P<one>[0-9]{{1,2}}){_GAP}(?P<other>[0-9]{{1,2}}){_GAP}{_YEAR}")
_ONE_ORDER = [
    re.compile(rf"(?P<year>[0-9]{{4}}){_GAP}(?P<month>[0-9]{{1,2}}|[a-z]{{3,9}}){_GAP}{_DAY}"),
    re.compile(r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})(?:[.,]0+)?"),
    re.compile(rf"{_DAY}(?:{_GAP})?{_NAME}(?:{_GAP})?{_YEAR}"),
    re.compile(rf"{_NAME}{_GAP}{_DAY}{_GAP}{_YEAR}"),
]
_BIRTH = re.compile(r"(?<![a-z])(birth(date)?|dateofbirth|born|dob)(?![a-z])")


def calendar_date(serial: float) -> datetime.date:
    return datetime.date.fromordinal(int(serial) + _DAY_NIL)


def iso_date(serial: float) -> str:
    return calendar_date(serial).isoformat()


def date_bounds(declared: Input) -> tuple[float, float]:
    return max(declared.low or 0, FIRST_DATE), min(declared.high or LAST_DATE, LAST_DATE)


def dates_allowed(declared: Input) -> str:
    low, high = date_bounds(declared)
    return f"a date from {iso_date(low)}" + (f" to {iso_date(high)}" if high < LAST_DATE else "")


def orders_possible(cell: object) -> dict[str, tuple[int, int, int]]:
    """For a date such as 03/04/2025: its year, month and day in each order that gives a date."""
    found = _EITHER_ORDER.fullmatch(_TIME.sub("", _plain(cell)))
    if found is None:
        return {}
    one, other, year = map(int, found.groups())
    readings = {DAY_FIRST: (year, other, one), MONTH_FIRST: (year, one, other)}
    return {
        order: (year, month, day)
        for order, (_, month, day) in readings.items()
        if _serial(year if year > 99 else 2000 + year, month, day) is not None
    }


def column_order(cells: Iterable[tuple[int, object]], stated: str = "") -> tuple[str, str]:
    """The order of a column's days and months or, with none, the cell that needs one, if any.

    Each cell comes after the number of its row.
    """
    shown: dict[str, str] = {}
    doubtful = ""
    for row, cell in cells:
        readings = orders_possible(cell)
        if len(readings) == 1:
            shown.setdefault(next(iter(readings)), f"'{cell}' in row {row}")
        elif len(set(readings.values())) == 2:
            doubtful = doubtful or f"'{cell}' in row {row}"
    if len(shown) == 2:
        raise LifecellsError(
            f"{shown[DAY_FIRST]} has the day first, but {shown[MONTH_FIRST]} has the month first. "
            "Write all its dates in one way, such as 2025-12-31."
        )
    order = next(iter(shown), stated)
    if stated not in ("", order):
        raise LifecellsError(f"dates are said to be {stated}, but {shown[order]} is {order}.")
    return order, "" if order else doubtful


@dataclass
class DateReader:
    """Reads the values of one input, and remembers whether it had to choose a century."""

    name: str
    declared: Input
    order: str = ""
    notice: str = ""

    def read(self, cell: object) -> int:
        text = _plain(cell)
        if time := _TIME.search(text):
            text = text[: time.start()]
        serial = self._written(text, cell)
        if time and not _MIDNIGHT.fullmatch(time["clock"]):
            # 23:00 may be the next day's midnight, in another time zone.
            raise LifecellsError(f"'{cell}' has a time of day. Give the date alone.")
        low, high = date_bounds(self.declared)
        if serial < low:
            why = " Excel counts earlier days wrongly." if low == FIRST_DATE else ""
            raise LifecellsError(f"'{cell}' is before the earliest allowed, {iso_date(low)}.{why}")
        if serial > high:
            raise LifecellsError(f"'{cell}' is after the latest allowed, {iso_date(high)}.")
        return serial

    def _written(self, text: str, cell: object) -> int:
        for form in _ONE_ORDER:
            if found := form.fullmatch(text):
                name = found["month"]
                month = int(name) if name.isdigit() else _MONTH_NUMBERS.get(name, 0)
                return self._in_century(found["year"], month, int(found["day"]), cell)
        if (found := _EITHER_ORDER.fullmatch(text)) and (readings := orders_possible(text)):
            if self.order in readings or len(set(readings.values())) == 1:
                _, month, day = readings.get(self.order) or next(iter(readings.values()))
                return self._in_century(found["year"], month, day, cell)
            either = (self._in_century(found["year"], *e[1:], cell) for e in readings.values())
            raise LifecellsError(
                f"'{cell}' is ambiguous. Write {' or '.join(map(iso_date, either))}, "
                "whichever you mean."
            )
        found = re.fullmatch(r"([1-9][0-9]{3,4})([.,]0{1,2})?", text)
        if found and int(found[1]) in SERIALS:
            return int(found[1])
        raise _not_a_date(cell)

    def _in_century(self, year: str, month: int, day: int, cell: object) -> int:
        years = [int(year)] if len(year) == 4 else [1900 + int(year), 2000 + int(year)]
        dates = [serial for each in years if (serial := _serial(each, month, day)) is not None]
        if not dates:
            raise _not_a_date(cell)
        low, high = date_bounds(self.declared)
        allowed = [each for each in dates if low <= each <= high] or dates[-1:]
        if len(allowed) == 1:
            return allowed[0]
        if _BIRTH.search(f"{self.name} {self.declared.description}".lower()):
            is_later = calendar_date(allowed[1]) <= datetime.date.today()
            rule = "a birth with a two-digit year is taken to be in the last 100 years"
        else:
            is_later = years[1] <= LAST_SHORT_YEAR
            rule = f"two-digit years are taken as {LAST_SHORT_YEAR - 99} to {LAST_SHORT_YEAR}"
        self.notice = self.notice or (
            f"{rule}, so '{cell}' is {iso_date(allowed[is_later])}. "
            "For another century, write four digits."
        )
        return allowed[is_later]


def _plain(cell: object) -> str:
    """Dates of Python, pandas, numpy and workbooks all print in ISO form."""
    if isinstance(cell, numbers.Real | Decimal):
        return str(cell).removesuffix(".0")
    text = unicodedata.normalize("NFKC", str(cell)).lower()
    return " ".join(re.sub("[‐‑–−]", "-", text).split()).strip("'")


def _serial(year: int, month: int, day: int) -> int | None:
    with suppress(ValueError):
        return datetime.date(year, month, day).toordinal() - _DAY_NIL
    return None


def _not_a_date(cell: object) -> LifecellsError:
    return LifecellsError(f"'{str(cell)[:40]}' is not a date. Write it as in 2025-12-31.")
