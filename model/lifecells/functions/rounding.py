"""Rounding: to the nearest, down and up."""

import math
from typing import Any

from lifecells.functions.declaration import CodeBuilder, SheetBuilder, declare

_POWERS_OF_TEN = [float(10**power) for power in range(309)]


def product_error(left: float, right: float) -> float:
    """What rounding takes from left * right, by Dekker's splitting into halves of 26 bits."""
    left_high, right_high = _high_half(left), _high_half(right)
    left_low, right_low = left - left_high, right - right_high
    error = left_high * right_high - left * right + left_high * right_low + left_low * right_high
    return error + left_low * right_low


def _high_half(number: float) -> float:
    small = number / 2.0**28  # So that the spreading cannot overflow.
    spread = small * 134_217_729.0
    return (spread - (spread - small)) * 2.0**28


def rounded_in_binary(number: float, digits: int) -> float:
    """As `round`, without the module decimal, which numba lacks."""
    size, power = abs(number), _POWERS_OF_TEN[min(abs(digits), 308)]
    scaled = size * power if digits >= 0 else size / power
    if not scaled < 1e15:
        return number
    units = math.floor(scaled)
    beyond_half = scaled - units - 0.5
    if abs(beyond_half) < 1e-13 * scaled:  # Near enough for the rounding of `scaled` to matter.
        if digits >= 0:
            beyond_half += product_error(size, power)
        else:
            beyond_half += (size - scaled * power - product_error(scaled, power)) / power
    if -1e-14 * scaled < beyond_half < 0 and scaled < 1e14:
        # Within half a unit of the 15th digit, it counts as a half.
        beyond_half += 0.5 * 10.0 ** (math.floor(math.log10(scaled)) - 14.0)
    units += beyond_half >= 0
    return math.copysign(units / power if digits >= 0 else units * power, number)


def _round_in_excel(sheet: SheetBuilder, number: Any, digits: Any = None) -> Any:
    if digits is None:
        return sheet.formula("ROUND({0},0)", round, sheet.present(number))
    return sheet.formula("ROUND({0},{1})", round, number, sheet.present(digits))


def _round_compiled(code: CodeBuilder, number: Any, digits: Any = None) -> Any:
    if digits is None:
        return code.truncated(code.numba(number, 0))
    return code.numba(number, code.truncated(digits))


@declare(
    excel=_round_in_excel,
    numba=rounded_in_binary,
    compiled=_round_compiled,
    samples=[(2.5,), (-2.5,), (2.665, 1), (0.125, 2), (1250, -2)],
)
def round(number: float, digits: int | None = None) -> float:
    """Rounds as a spreadsheet does: halves go away from zero, judged on 15 significant digits."""
    import decimal

    if digits is not None and number - number != 0:  # Not a number, or infinite.
        return number
    unit = decimal.Decimal(1).scaleb(-int(digits or 0))
    context = decimal.Context(prec=400, rounding=decimal.ROUND_HALF_UP)
    rounded = context.quantize(decimal.Decimal(f"{number:.15g}"), unit)
    return int(rounded) if digits is None else float(rounded)


@declare(
    standard=math.floor,
    excel=lambda sheet, x: sheet.cut("INT({0})", math.floor, x),
    compiled=lambda code, x: code.truncated(code.inline("floor({0})", x)),
    samples=[(2.5,), (-2.5,), (3,), (-0.25,), (1e12 + 0.5,)],
)
def floor(x: float, /) -> int:
    """The greatest whole number that is not above x."""
    return math.floor(x)


@declare(
    standard=math.ceil,
    excel=lambda sheet, x: sheet.cut("-INT(-{0})", math.ceil, x),
    compiled=lambda code, x: code.truncated(code.inline("(-floor(-{0}))", x)),
    samples=[(2.5,), (-2.5,), (3,), (-0.25,), (1e12 + 0.5,)],
)
def ceil(x: float, /) -> int:
    """The least whole number that is not below x."""
    return math.ceil(x)
