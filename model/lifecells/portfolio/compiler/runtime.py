"""What compiled formulas share: the loop over policies, and some searches.

Not imported from here: `cache.load` imports a copy that is named by its content, in which the
declared functions follow.
"""

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np

from lifecells.portfolio.compiler.intrinsics import (
    call_root,
    floor,
    next_tag,
    pointer,
    real,
    reals_at,  # noqa: F401  (for the declared functions)
    word,
)
from lifecells.portfolio.compiler.memory import (
    FAULT,
    FIRST_TEXT,
    ROW_COUNT,
    ROW_WIDTH,
    ROWS,
    TOP,
)

Function = TypeVar("Function", bound=Callable[..., Any])
_EXPONENT = 0x7FF << 52


def compiled(function: Function) -> Function:
    made: Function = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    return made


@compiled
def project(
    memory: Any, setting: Any, rows: Any, order: Any, groups: Any, results: Any, accounts: Any
) -> tuple[int, int, int]:
    """Project policies in this order, as far as one whose years do not fit in `accounts`.

    Gives how many were done, and the first and last year of the one that was not.
    """
    root, scratch, first_year, slots, tags, masks, is_total, weights = setting
    values, faults = results
    (_, years, width), count = accounts.shape, values.shape[1]
    s, sums = pointer(word(memory.ctypes.data)), pointer(word(accounts.ctypes.data))
    for done in range(len(order)):
        policy = order[done]
        changed = 0
        for column in range(len(slots)):
            if s[slots[column]] != rows[policy, column]:
                s[slots[column]] = rows[policy, column]
                changed |= 1 << min(column, 62)
        for each in range(len(tags)):
            if masks[each] & changed:
                s[tags[each]] = next_tag(s[tags[each]])
        s[FAULT], s[TOP] = 0, scratch
        call_root(s, root)
        end = s[TOP] - count  # Each year and its account, and then the values.
        unsound = False
        for at in range(scratch, end):
            unsound |= s[at] & _EXPONENT == _EXPONENT  # A NaN or an infinity.
        for at in range(scratch, end if unsound else scratch):
            if not (math.isfinite(real(s[at])) or s[FAULT]):
                s[FAULT] = -((at - scratch) % width)
        for each in range(0 if s[FAULT] else count):
            values[policy, each] = real(s[end + each])
            if is_total[each] and not (math.isfinite(real(s[end + each])) or s[FAULT]):
                s[FAULT] = -(width + each)
        if s[FAULT]:
            for each in range(faults.shape[1]):
                faults[policy, each] = s[FAULT + each]
            continue
        low, high, at = 2**62, -(2**62), scratch
        while at < end:
            low, high, at = min(low, int(real(s[at]))), max(high, int(real(s[at]))), at + width
        if low < first_year or high >= first_year + years:
            return done, low, high
        at, weight = scratch, weights[policy]
        while at < end:
            line = (groups[policy] * years + int(real(s[at])) - first_year) * width
            sums[line] = word(real(sums[line]) + 1)
            for each in range(1, width):
                sums[line + each] = word(real(sums[line + each]) + weight * real(s[at + each]))
            at += width
    return len(order), 0, 0


_WORDS, _TABLE = numba.int64[::1], numba.int64[:, ::1]
_SETTING = numba.types.Tuple(
    [*[numba.int64] * 3, *[_WORDS] * 3, numba.boolean[::1], numba.float64[::1]]
)
_RESULTS = numba.types.Tuple([numba.float64[:, ::1], _TABLE])
# Now, while `cache.load` can still see to a damaged cache.
project.compile(  # type: ignore[attr-defined]
    (_WORDS, _SETTING, _TABLE, _WORDS, _WORDS, _RESULTS, numba.float64[:, :, ::1])
)


@compiled
def as_key(value: float) -> Any:
    """The bits of a fraction or a text stand for it."""
    return int(value) if value == floor(value) and abs(value) < 2.0**52 else word(value)


@compiled
def same(left: float, right: float) -> Any:
    return left == right or (word(left) == word(right) and word(left) >= FIRST_TEXT)


@compiled
def rank(s: Any, table: int, x: float) -> int:
    """How many of the table's keys, which are in rising order, are not above x."""
    low, high = 0, s[table + ROW_COUNT]
    while low < high:
        middle = (low + high) // 2
        if s[s[table + ROWS] + middle * s[table + ROW_WIDTH]] <= x:
            low = middle + 1
        else:
            high = middle
    return low


def for_numba(constant: Any) -> Any:
    """A constant of a declared function, as numba can read it."""
    return np.array(constant) if isinstance(constant, list | tuple) else constant
