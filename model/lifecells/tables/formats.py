"""A figure as text, following the Excel number format that its layout gives."""

import math
import re
from functools import cache

from lifecells import functions
from lifecells.functions.dates import FIRST_DATE, LAST_DATE
from lifecells.inputs.dates import MONTHS, calendar_date

_LITERAL = r'"[^"]*"|\\.|\[[^\]]*\]'
_DATE_PART = re.compile(rf"{_LITERAL}|y+|m+|d+", re.IGNORECASE)
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def format_figure(value: object, number_format: str) -> str:
    """Follows the format's decimals, thousands, percent sign and brackets for negatives.

    A format such as `mmm yyyy` shows a date.
    """
    if not isinstance(value, int | float):
        return "" if value is None else str(value)
    if not math.isfinite(value):
        return "n/a"
    if is_date_format(number_format):
        return _format_date(value, number_format) if FIRST_DATE <= value <= LAST_DATE else "n/a"
    positive, _, negative = number_format.partition(";")
    if "0" not in positive:
        return f"{value:.10g}"
    percent = "%" if "%" in positive else ""
    decimals = len(places[1]) if (places := re.search(r"\.([0#]+)", positive)) else 0
    rounded = functions.round(value * 100 if percent else value, decimals)
    text = f"{abs(rounded):{',' if ',' in positive else ''}.{decimals}f}{percent}"
    if rounded >= 0:
        return text
    return f"({text})" if "(" in negative else f"-{text}"


@cache
def is_date_format(number_format: str) -> bool:
    codes = re.sub(_LITERAL, "", number_format).lower()
    return bool(re.search("yy|mmm|dd", codes)) and not re.search("[0#]", codes)


def _format_date(serial: float, number_format: str) -> str:
    date = calendar_date(serial)
    month, weekday = MONTHS[date.month - 1], _DAYS[date.weekday()]
    by_length = {
        "y": [f"{date.year % 100:02}"] * 2 + [str(date.year)] * 2,
        "m": [str(date.month), f"{date.month:02}", month[:3], month],
        "d": [str(date.day), f"{date.day:02}", weekday[:3], weekday],
    }

    def part(found: re.Match[str]) -> str:
        code = found[0]
        if forms := by_length.get(code[0].lower()):
            return forms[min(len(code), 4) - 1]
        return "" if code[0] == "[" else code[1:].removesuffix('"')

    return _DATE_PART.sub(part, number_format.partition(";")[0])
