"""What compiled formulas share: the loop over policies, and the named functions.

Not imported from here: `cache.load` imports a copy that is named by its content.
The named functions must give what those of `lifecells.functions` give.
"""

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np

from lifecells.portfolio.compiler.intrinsics import (
    call_root,
    floor,
    multiply_add,
    next_tag,
    pointer,
    real,
    word,
)
from lifecells.portfolio.compiler.memory import (
    FAULT,
    FIRST_TEXT,
    TOP,
)

Function = TypeVar("Function", bound=Callable[..., Any])
_EXPONENT = 0x7FF << 52
_POWERS_OF_TEN = np.array([float(10**power) for power in range(309)])
_RATES = np.array([math.expm1(math.sinh(k / 25) / 5) for k in range(-96, 97)])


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
def rounded(number: float, digits: int) -> Any:
    size, power = abs(number), _POWERS_OF_TEN[min(abs(digits), 308)]
    scaled = size * power if digits >= 0 else size / power
    if not scaled < 1e15:
        return number
    if digits >= 0:
        lost = multiply_add(size, power, -scaled)
    else:
        lost = multiply_add(-scaled, power, size) / power
    whole = floor(scaled)
    beyond_half = scaled - whole - 0.5 + lost
    if -1e-14 * scaled < beyond_half < 0 and scaled < 1e14:
        # Within half a unit of the 15th digit, it counts as a half.
        beyond_half += 0.5 * 10.0 ** (floor(math.log10(scaled)) - 14)
    whole += beyond_half >= 0
    return math.copysign(whole / power if digits >= 0 else whole * power, number)


@compiled
def _value_at(s: Any, start: int, rate: float) -> Any:
    value, end = 0.0, s[TOP]
    factor = 1 + rate if rate < 0 else 1 / (1 + rate)
    for step in range(end - start):
        value = value * factor + real(s[start + step if rate < 0 else end - 1 - step])
    return value


@compiled
def _brackets(s: Any, start: int, wanted: int) -> tuple[int, float, float]:
    """From the highest rate down, how many times the value changes sign, and the last step."""
    count, high, was_positive = 0, math.nan, False
    for step in range(len(_RATES) - 1, -1, -1):
        value = _value_at(s, start, _RATES[step])
        if value:
            count += high == high and was_positive != (value > 0)
            if count == wanted:
                return count, _RATES[step], high
            high, was_positive = _RATES[step], value > 0
    return count, math.nan, math.nan


# Each of these reads the scratch list from `start` on.


@compiled
def _has_nan(s: Any, start: int) -> bool:
    found = False
    for at in range(start, s[TOP]):
        found |= math.isnan(real(s[at]))
    return found


@compiled
def irr_count(s: Any, start: int, further: int, check: int) -> int:
    if _has_nan(s, start):
        s[FAULT] = s[FAULT] or check
    return _brackets(s, start, word(-1))[0]


@compiled
def irr(s: Any, start: int, further: int, check: int) -> float:
    count, low, high = _brackets(s, start, word(1))
    positive_below = _value_at(s, start, low) > 0
    for _ in range(60 * count):
        middle = (low + high) / 2
        if (_value_at(s, start, middle) > 0) == positive_below:
            low = middle
        else:
            high = middle
    return (low + high) / 2


@compiled
def item(s: Any, start: int, position: int, check: int) -> Any:
    return s[start + position]


@compiled
def percentile(s: Any, start: int, share: float, check: int) -> Any:
    count = s[TOP] - start
    if not count or share < 0 or share > 1:
        s[FAULT] = s[FAULT] or check
        return 0.0
    if math.isnan(share) or _has_nan(s, start):
        return math.nan
    gap = count
    while gap > 1:  # Shell's sort, in place: numba takes seconds to compile numpy's.
        gap = gap // 3 + 1 if gap > 2 else 1
        for last in range(start + gap, start + count):
            at = last
            while at >= start + gap and real(s[at - gap]) > real(s[at]):
                s[at - gap], s[at] = s[at], s[at - gap]
                at -= gap
    whole = int(share * (count - 1))
    part, below = share * (count - 1) - whole, real(s[start + whole])
    return below + part * (real(s[start + whole + 1]) - below) if part else below
