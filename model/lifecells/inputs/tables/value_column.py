"""Which column holds an input's values. One of several that could is never picked."""

import re
from collections.abc import Sequence
from contextlib import suppress

from lifecells.errors import LifecellsError
from lifecells.inputs.numbers import looks_like_number
from lifecells.inputs.records import plain_name
from lifecells.inputs.sheets import Row
from lifecells.inputs.tables.headings import Column, words_of
from lifecells.inputs.tables.keys import class_of
from lifecells.inputs.tables.meaning import (
    NO_RATE,
    SURVIVAL,
    kind_named,
    measure_named,
    scale_named,
)
from lifecells.inputs.tables.request import Request, listed
from lifecells.inputs.values import read_number

_STATISTICS = re.compile(
    r"^(number_of_|no_of_|actual_|expected_)?(deaths|lapses|claims|lives|policies)$"
    r"|^(expos|count$|n$|population$|gestorbene)|^(se|sd|std|stdev|ci|var)(_|$)"
    r"|m\.e\.|error|variance|deviation|confidence"
)
_USUAL_HEADINGS = ("value", "rate", "q", "qx", "q_x", "q(x)")
_PREFERENCE = ("q", "nq", "p", "l", "m", SURVIVAL)


def value_column(
    columns: Sequence[Column], rows: list[Row], request: Request, label: str
) -> Column:
    numeric = [each for each in columns if has_numbers(rows, each)] or list(columns)
    contenders = _contenders(numeric, rows, request) or numeric
    if len(contenders) == 1:
        return contenders[0]
    if len(set(map(str, contenders))) == 1:
        raise LifecellsError(f"{label}: two columns are headed '{contenders[0]}'.")
    usual = [
        each
        for name in (request.name, *_USUAL_HEADINGS)
        for each in contenders
        if each.plain == name
    ]
    named = [each for each in contenders if _measure_of(each, rows, request)] or contenders
    request.refuse_or_assume(
        f"{label}: the columns {listed(contenders)} could each be '{request.name}'. "
        f"Pick one, as in {request.typed(str(named[-1]))}.",
        f"'{usual[0]}' is read" if usual else "",
    )
    return usual[0]


def has_numbers(rows: Sequence[Row], column: Column) -> bool:
    return any(looks_like_number(cells[column.position]) for _, cells in rows)


def _contenders(columns: list[Column], rows: list[Row], request: Request) -> list[Column]:
    """The columns of one life table are one table, so its best measure stands for them all."""
    measures = {each: _measure_of(each, rows, request) for each in columns}
    order = (request.stated.measure, request.expected.measure, *_PREFERENCE)
    best = next((each for each in order if each and each in measures.values()), None)
    leaders = [each for each in columns if measures[each] == best]
    # `Lx`, the years lived, stands beside `lx`.
    leaders = [each for each in leaders if "Lx" not in str(each)] or leaders
    largest = max([request.declared.high or 1, *(_largest(rows, each) for each in leaders)])

    def is_rival(column: Column) -> bool:
        if leaders and request.expected.kind:
            return _largest(rows, column) <= largest or bool(scale_named(plain_name(column)))
        return not leaders or _is_variant(column, leaders)

    return [each for each in columns if each in leaders or (not measures[each] and is_rival(each))]


def _measure_of(column: Column, rows: list[Row], request: Request) -> str:
    """Blank if the heading does not say. Any plain name for the values counts as q."""
    words, kind = plain_name(column), request.expected.kind
    measure = next(
        filter(None, map(measure_named, (words, plain_name(column.unit), column.plain))), ""
    )
    if column.plain in ("value", "rate"):
        return measure or "q"
    if not kind:
        return "q" if measure == "q" else ""
    # `Lapses` may be a number of lapses, or their rate.
    is_rate = kind_named(words) == kind and _largest(rows, column) <= 1
    is_other = kind_named(words) not in ("", kind) and not request.is_plain_heading(str(column))
    if (_STATISTICS.search(words) and not is_rate) or is_other:
        return NO_RATE
    if kind == "lapse" and measure == "q" and not kind_named(words):
        return ""  # Beside other columns, qx is as likely to be the deaths.
    return measure or ("q" if kind_named(words) else "")


def _is_variant(column: Column, leaders: list[Column]) -> bool:
    """`rate_up` beside `rate`, or `female` or `2024` beside anything."""
    names = {word for each in leaders for word in words_of(each.plain)}
    return any(
        word in names or class_of(word) is not None or word.isdecimal()
        for word in words_of(str(column).lower())
    )


def _largest(rows: list[Row], column: Column) -> float:
    sizes = [0.0]
    for _, cells in rows:
        with suppress(LifecellsError):
            sizes.append(abs(read_number(cells[column.position], ".")))
    return max(sizes)
