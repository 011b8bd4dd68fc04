"""A column of cells as values. The shared reader decides what every cell means.

It is asked once for each shape of number, such as `111,111.11`, rather than once for each cell.
"""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.inputs.numbers import DecimalMark, marks_shown, parse_number
from lifecells.inputs.sheets import Cell, Unreadable
from lifecells.inputs.values import Value, bounds, read_value
from lifecells.portfolio.mapping import option, plain_code
from lifecells.portfolio.policies.batches import Array, cell_of, text_bytes

LARGEST_WHOLE = 10**15
_ORNAMENTS = " ',.$£€¥R\u00a0\u202f"


def holds_words(declared: Input) -> bool:
    return declared.text or bool(declared.choices)


def holds_whole_numbers(declared: Input) -> bool:
    return declared.whole or declared.switch


def column_marks(column: Array) -> set[str]:
    """The decimal marks that its numbers show."""
    if not pa.types.is_string(column.type) or _all_digits(column):
        return set()
    return marks_shown(_shapes(column).unique().to_pylist())


def read_column(column: Array, declared: Input, mark: DecimalMark) -> tuple[Array, dict[int, str]]:
    """The values, and the cause of the fault at each position that has none."""
    read = partial(read_value, declared=declared, mark=mark)
    if holds_words(declared) or declared.switch or declared.date:
        return _one_by_one(as_text(column), declared, read)
    numbers = _plain_numbers(column, mark)
    low, high = bounds(declared)
    is_good = np.isfinite(numbers)
    is_good &= numbers >= (-np.inf if low is None else low)
    is_good &= numbers <= (np.inf if high is None else high)
    if declared.whole:
        is_good &= (numbers == np.floor(numbers)) & (np.abs(numbers) <= LARGEST_WHOLE)
    faults = {}
    if (rest := np.flatnonzero(~is_good)).size:
        values, found = _one_by_one(column.take(rest), declared, read)
        numbers[rest] = values.to_numpy()
        faults = {int(rest[position]): cause for position, cause in found.items()}
    return pa.array(numbers.astype(np.int64) if declared.whole else numbers), faults


def read_coded(
    column: Array, name: str, declared: Input, mark: DecimalMark, codes: Mapping[str, Value]
) -> tuple[Array, dict[int, str]]:
    """As `read_column`, for cells that hold a code, or already hold what a code stands for."""
    meant = {plain_code(each): each for each in (*codes.values(), *declared.choices)}

    def read(cell: Cell) -> Value:
        if (code := plain_code(cell)) in codes:
            return codes[code]
        if cell is None or isinstance(cell, Unreadable):
            return read_value(cell, declared)  # Which says what is wrong with it.
        with suppress(LifecellsError):
            if (value := plain_code(read_value(cell, declared, mark))) in meant:
                return meant[value]
        raise LifecellsError(
            f"'{cell}' is not one of the codes {', '.join(filter(None, codes))}. "
            f"Say what it stands for with {option('--code', f'{name}:{cell}=VALUE')}."
        )

    return _one_by_one(as_text(column), declared, read)


def as_text(column: Array) -> Array:
    if pa.types.is_floating(column.type):
        whole = pc.and_(pc.equal(pc.floor(column), column), pc.less(pc.abs(column), 1e18))
        digits = pc.if_else(whole, column, None).cast(pa.int64()).cast(pa.string())
        return pc.coalesce(digits, pc.if_else(pc.is_nan(column), None, column).cast(pa.string()))
    return column.cast(pa.string())


def _one_by_one(
    column: Array, declared: Input, read: Callable[[Cell], Value]
) -> tuple[Array, dict[int, str]]:
    coded = column.dictionary_encode(null_encoding="encode")
    values: list[Value] = []
    causes = {}
    for code, cell in enumerate(coded.dictionary.to_pylist()):
        try:
            value = read(cell_of(cell))
            if isinstance(value, int) and abs(value) > LARGEST_WHOLE:
                raise LifecellsError(f"{value:.12g} is too large a whole number.")
        except LifecellsError as error:
            value, causes[code] = "" if holds_words(declared) else 0, str(error)
        values.append(value)
    codes = coded.indices.to_numpy()
    faults = {int(at): causes[codes[at]] for at in np.flatnonzero(np.isin(codes, list(causes)))}
    number = pa.int64() if holds_whole_numbers(declared) else pa.float64()
    return pa.array(values, pa.string() if holds_words(declared) else number).take(codes), faults


def _plain_numbers(column: Array, mark: DecimalMark) -> Any:
    """NaN where a cell needs a closer reading."""
    if pa.types.is_string(column.type) and not _all_digits(column):
        shapes = _shapes(column).dictionary_encode()
        listed = shapes.dictionary.to_pylist()
        plain = [_is_plain(shape, mark) for shape in listed]
        if not all(plain):
            column = pc.if_else(pa.array(plain).take(shapes.indices), column, None)
        used = "".join(shape for shape, is_plain in zip(listed, plain, strict=True) if is_plain)
        for old, new in _replacements(mark):
            column = pc.replace_substring(column, old, new) if old in used else column
    return column.cast(pa.float64(), safe=False).to_numpy(False) + 0.0


def _all_digits(column: Array) -> bool:
    ends, content = text_bytes(column)
    return bool(np.all(content - np.uint8(ord("0")) < 10) and np.all(np.diff(ends) <= 15))


def _shapes(column: Array) -> Array:
    """Every digit as 1, except a 0 that starts a run of digits: `0.250` is not ambiguous."""
    ends, content = text_bytes(column)
    is_digit = content - np.uint8(ord("0")) < 10
    follows_digit = np.concatenate([[False], is_digit])
    follows_digit[ends] = False
    is_leading_zero = (content == ord("0")) & ~follows_digit[:-1]
    shapes = np.where(is_digit & ~is_leading_zero, np.uint8(ord("1")), content)
    texts = pa.StringArray.from_buffers(len(column), pa.py_buffer(ends), pa.py_buffer(shapes))
    return pc.if_else(column.is_valid(), texts, None) if column.null_count else texts


def _replacements(mark: DecimalMark) -> list[tuple[str, str]]:
    point = "," if mark == "," else "."
    dropped = [(each, "") for each in _ORNAMENTS if each != point]
    return [*dropped, (",", ".")] if point == "," else dropped


@lru_cache(maxsize=4096)
def _is_plain(shape: str, mark: DecimalMark) -> bool:
    """Whether dropping separators and currency signs leaves the number that the reader sees."""
    bare = shape
    for old, new in _replacements(mark):
        bare = bare.replace(old, new)
    if not re.fullmatch(r"-?[01]+(\.[01]+)?([eE][-+]?[01]{1,2})?", bare):
        return False
    try:
        # Nil would agree wherever the point stood, but then it is nil for every cell of the shape.
        return parse_number(shape, mark) == float(bare)
    except LifecellsError:
        return False
