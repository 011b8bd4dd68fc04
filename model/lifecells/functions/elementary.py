"""Powers of e, logarithms and roots."""

import math
from typing import Any

from lifecells.functions.declaration import CodeBuilder, SheetBuilder, declare

_NO_VALUE = "{cell} takes the logarithm or root of a number that has none."


@declare(
    standard=math.exp,
    excel="EXP({x})",
    compiled=lambda code, x: code.inline("math.exp({0})", x, "a number in {cell} is too large."),
    samples=[(1.5,), (-700,), (800,)],
)
def exp(x: float, /) -> float:
    """e to the power of x."""
    return math.exp(x)


def _log_in_excel(sheet: SheetBuilder, x: Any, base: Any = None) -> Any:
    natural = sheet.formula("LN({0})", math.log, x)
    return natural if base is None else sheet.binary("/", natural, _log_in_excel(sheet, base))


def _log_compiled(code: CodeBuilder, x: Any, base: Any = None) -> Any:
    natural = code.inline("math.log({0})", x, _NO_VALUE)
    return natural if base is None else code.binary("/", natural, _log_compiled(code, base))


@declare(
    standard=math.log,
    excel=_log_in_excel,
    compiled=_log_compiled,
    samples=[(2.5,), (0,), (-1,), (8, 2), (8, 1), (8, 0)],
)
def log(x: float, base: float | None = None, /) -> float:
    """The logarithm: natural, unless a base is given."""
    return math.log(x) if base is None else math.log(x, base)


@declare(
    standard=math.sqrt,
    excel="SQRT({x})",
    compiled=lambda code, x: code.inline("math.sqrt({0})", x, _NO_VALUE),
    samples=[(2,), (0,), (-1,)],
)
def sqrt(x: float, /) -> float:
    """The square root."""
    return math.sqrt(x)
