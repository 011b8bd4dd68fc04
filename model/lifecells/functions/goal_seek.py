"""`solve`: goal seek as a formula.

`next_trial` is the whole method, and keeps to the vocabulary of formulas. So a workbook lays it out
as cells and numba compiles it, and all three evaluators try the same values in the same order.
"""

from collections.abc import Callable

MOST_TRIALS = 60
NO_LIMIT = 1e15
NO_SOLUTION = "solve finds no solution"


def solve(
    miss: Callable[[float], float], near: float, low: float = -1e15, high: float = 1e15
) -> float:
    """The value at which `miss` is nil, searched for from `near`. An error if none is found."""
    if not low < high:
        raise ValueError("solve needs its low to be below its high")
    x = last_x = older_x = float(min(max(near, low), high))
    last, older, side, span = 0.0, 0.0, x, 0.0
    nearest = None
    for count in range(MOST_TRIALS):
        found = miss(x)
        if isinstance(found, str) or found - found != 0:
            raise ValueError(f"{NO_SOLUTION}: at {x:.10g} the formula gives {found!r}")
        points = x, found, last_x, last, older_x, older
        is_solved, trial, side, span = next_trial(count, *points, side, span, low, high)
        if is_solved:
            return x
        nearest = min(nearest or (abs(found), x, found), (abs(found), x, found))
        x, last_x, last, older_x, older = trial, x, found, last_x, last
    assert nearest is not None
    if side != last_x:
        raise ValueError(f"{NO_SOLUTION}: the formula jumps across nil at {x:.10g}")
    bounds = [f"{word} {each:g}" for word, each in (("above", low), ("below", high))]
    within = " and".join(f" {each}" for each in bounds if not each.endswith(f"{NO_LIMIT:g}"))
    raise ValueError(
        f"{NO_SOLUTION}{within}: the nearest to nil was {nearest[2]:.6g}, at {nearest[1]:.6g}"
    )


def next_trial(
    count: int,
    x: float,
    miss: float,
    last_x: float,
    last_miss: float,
    older_x: float,
    older_miss: float,
    last_side: float,
    last_span: float,
    low: float,
    high: float,
) -> tuple[float, float, float, float]:
    """Whether x will do, and else what to try; with the side and the span, for the next turn.

    The step is to the root of a hyperbola through the last three trials, which is exact for a
    line, and for a ratio of two such as a margin. Once the miss has changed sign, the root lies
    between x and `side`, and a step that leaves that interval or gains little halves it instead.
    """
    width = x - last_x
    slope = (miss - last_miss) / width if width != 0 else 0.0
    older_width = x - older_x
    older_slope = (miss - older_miss) / older_width if older_width != 0 else 0.0
    side = last_x if miss * last_miss < 0 else x if last_side == last_x else last_side
    span = max(last_span, abs(miss)) if count < 2 else last_span
    first = (abs(x) / 10 if x != 0 else 0.01) * (1 if high - x >= x - low or x < high / 2 else -1)
    secant = first if count == 0 else -miss / slope if slope != 0 else -3 * width
    divisor = last_miss * older_slope - older_miss * slope
    curved = miss * (older_miss - last_miss) / divisor if count > 1 and divisor != 0 else secant
    step = curved if curved * secant > 0 and slope != 0 else secant
    reach = 100 * max(abs(x), abs(width)) if count > 0 else abs(first)
    free = x + min(max(step, -reach), reach)
    inside = (
        low + (x - low) / 10 if free <= low else high - (high - x) / 10 if free >= high else free
    )
    gains = count < 2 or abs(miss) < max(abs(last_miss), abs(older_miss)) / 2
    is_close = slope != 0 and abs(secant) <= 1e-12 * abs(x) + 1e-14 * abs(width)
    is_solved = 1.0 if miss == 0 or (is_close and abs(miss) <= 1e-6 * span) else 0.0
    is_safe = side == x or (gains and (inside - x) * (side - inside) > 0)
    trial = inside if is_safe else (x + side) / 2
    return is_solved, trial, side, span
