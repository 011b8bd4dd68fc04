"""Numbers as people type them and spreadsheets save them."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

from lifecells.errors import LifecellsError

# "typed" is text with no file around it: a point is decimal, and 1,250 is still ambiguous.
DecimalMark = Literal[".", ",", "typed", "unknown"]

LONGEST_NUMBER = 64
_SIGNS = str.maketrans("−–‐‑－\u00a0\u202f\u2009’ʼ", "-----   ''")
_CURRENCY = r"(?:(?:US|AU|A|C|NZ|HK)?\$|[£€¥₹]|R|Fr\.?|CHF|EUR|GBP|USD|ZAR|AUD|CAD)"
_WRITTEN = re.compile(
    rf"""(?P<sign>[+-]?)\ *{_CURRENCY}?\ *(?P<open>\(?)\ *{_CURRENCY}?\ *(?P<inner_sign>[+-]?)
    (?P<digits>[.,]?[0-9](?:[0-9.,'\ ]*[0-9])?\.?)(?:[eE](?P<exponent>[+-]?[0-9]{{1,3}}))?
    \ *(?P<per>[%‰]?)\ *{_CURRENCY}?\ *(?P<close>\)?)\ *(?P<outer_per>%?)\ *{_CURRENCY}?""",
    re.VERBOSE,
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_DOTTED_DATE = re.compile(r"[0-9]{1,4}\.[0-9]{1,2}\.[0-9]{1,4}")
# Threes, or India's twos before a last three; one separator throughout.
_GROUPED = re.compile(
    r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(\1[0-9]{3})*|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}"
)


def parse_number(text: str, mark: DecimalMark = "typed") -> float:
    """The number that the text stands for, given what its file shows of its decimal mark."""
    written = _match(text)
    if written is None:
        raise LifecellsError(f"'{_shortened(text)}' is not a number.")
    digits = written["digits"]
    decimal_mark: str
    if _is_ambiguous(written):
        separator = digits[-4]
        if mark == "unknown" or (mark == "typed" and separator == ","):
            whole, rest = digits.split(separator)
            raise LifecellsError(
                f"'{text.strip()}' is ambiguous. "
                f"Write {whole}{rest} or {whole}{separator}{rest}0, whichever you mean."
            )
        decimal_mark = "." if mark == "typed" else mark
    else:
        decimal_mark = _own_mark(digits)
    whole, _, fraction = digits.partition(decimal_mark) if decimal_mark else (digits, "", "")
    if not re.fullmatch("[0-9]*", fraction) or not (
        re.fullmatch("[0-9]*", whole) or _GROUPED.fullmatch(whole)
    ):
        raise LifecellsError(f"'{text.strip()}' is not a number: its digits are oddly grouped.")
    shift = {"": 0, "%": 2, "‰": 3}[written["per"] or written["outer_per"]]
    negative = "-" in (written["sign"], written["inner_sign"]) or bool(written["open"])
    # Shifting the exponent, not dividing by 100, makes 4.5% the very same number as 0.045.
    exponent = int(written["exponent"] or 0) - shift
    number = float(f"{re.sub('[^0-9]', '', whole) or 0}.{fraction}0e{exponent}")
    if not math.isfinite(number):
        raise LifecellsError(f"'{text.strip()}' is too large a number.")
    return -number if negative and number else number


def unambiguous(text: str, mark: DecimalMark) -> str:
    """The number written so that it means the same away from the file that showed its mark."""
    written = _match(text)
    if written is None or not _is_ambiguous(written) or mark not in (".", ","):
        return text
    digits = written["digits"]
    return text.replace(digits, f"{digits}0" if mark in digits else digits.replace(digits[-4], ""))


def looks_like_number(cell: object) -> bool:
    if isinstance(cell, str):
        return _match(cell) is not None
    return isinstance(cell, int | float | Decimal) and not isinstance(cell, bool)


def marks_shown(cells: Iterable[object]) -> set[str]:
    """The decimal marks that the unambiguous numbers among these cells show."""
    marks = set()
    for cell in cells:
        written = _match(cell) if isinstance(cell, str) else None
        if written is None or _is_ambiguous(written) or _DOTTED_DATE.fullmatch(written["digits"]):
            continue
        digits = written["digits"]
        if mark := _own_mark(digits):
            marks.add(mark)
        elif "," in digits or "." in digits:
            marks.add("." if "," in digits else ",")
    return marks


def decimal_mark(marks: set[str], delimiter: str) -> DecimalMark:
    """A file's decimal mark, from the marks that its numbers show and from its delimiter."""
    if marks == {"."}:
        return "."
    if marks == {","}:
        # A comma-separated file is rarely continental, so one quoted 0,08 does not settle 1.250.
        return "unknown" if delimiter == "," else ","
    return "typed" if delimiter == "," and not marks else "unknown"


def _match(text: str) -> re.Match[str] | None:
    cleaned = " ".join(text.translate(_SIGNS).split()).removeprefix("'")
    written = _WRITTEN.fullmatch(cleaned) if len(cleaned) <= LONGEST_NUMBER else None
    if written is None or bool(written["open"]) != bool(written["close"]):
        return None
    signs = written["sign"] + written["inner_sign"] + written["open"]
    return None if len(signs) > 1 or (written["per"] and written["outer_per"]) else written


def _is_ambiguous(written: re.Match[str]) -> bool:
    # Nobody groups the thousands of a percentage or of a mantissa.
    scaled = written["per"] or written["outer_per"] or written["exponent"]
    return not scaled and _EITHER_WAY.fullmatch(written["digits"]) is not None


def _own_mark(digits: str) -> str:
    """The last point or comma is the decimal mark, unless it repeats and so groups thousands."""
    separators = [character for character in digits if character in ".,"]
    return separators[-1] if separators and separators.count(separators[-1]) == 1 else ""


def _shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= 40 else text[:37] + "..."
