"""Telling dates from ages and terms, so that one is never taken for the other."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from lifecells.inputs.records import plain_name
from lifecells.inputs.sheets import Cell, Unreadable
from lifecells.portfolio.plan import Column

# A year is the least of the numbers that dates are written as: 2025, 46022, 251231, 20251231.
FIRST_YEAR = 1900
_PERIOD = re.compile(r"(^|_)(age|term|duration)(_(at_\w+|if|y|m|years|months|mth|next|last))*$")
_DATE_HEADING = re.compile(
    r"(^|_)(dt|dob)(_|$)|(?<!up)date(?![a-z])|^date|birth|(entry|issue|start)_?(year|month)"
)
_DATE = re.compile(
    r"[0-9]{1,4}([-/. ])([0-9]{1,2}|[A-Za-z]{3,9})\1[0-9]{2,4}([ T][0-9:.]+Z?)?"
    r"|(19|20)[0-9]{2}(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])"
)


def is_period(column: Column) -> bool:
    """Whether it holds an age or a length of time, in years or months."""
    declared, names = column.declared, [plain_name(column.id), plain_name(column.name)]
    if declared.text or declared.choices or declared.date:
        return False
    if declared.unit not in ("", "years", "months"):
        return False
    is_calendar = any(re.search(r"(^|_)(year|month|date)(_|$)", name) for name in names)
    return any(map(_PERIOD.search, names)) or bool(declared.unit and not is_calendar)


def holds_dates(heading: str, cells: Iterable[Cell]) -> bool:
    dates = [
        "a date" in cell.cause if isinstance(cell, Unreadable) else bool(_DATE.fullmatch(str(cell)))
        for cell in cells
    ]
    return bool(_DATE_HEADING.search(heading)) or (bool(dates) and all(dates))


def could_give(heading: str, column: Column) -> bool:
    """Whether the column could be worked out from these dates: a birth gives only an age."""
    is_age = "age" in plain_name(f"{column.id}_{column.name}").split("_")
    return is_period(column) and (is_age or not re.search("birth|dob", heading))


def dates_among(values: Any, column: Column) -> dict[int, str]:
    """The faults of a column of ages or terms whose input has no highest value to catch them."""
    if column.declared.high is not None or not is_period(column):
        return {}
    numbers = values.to_numpy()
    return {
        int(at): f"{numbers[at]:.12g} looks like a date, not an age or a length of time."
        for at in np.flatnonzero(numbers >= FIRST_YEAR)
    }
