"""Finding where a costly function is nil, when it may also jump, soar or have no value."""

import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import suppress

FARTHEST = 1e12  # An input with no bound is tried this far, or a million times its start.
MOST_WHOLE_NUMBERS = 150  # A range of whole numbers up to this long may be tried in full.
GRID_STEPS = 16
EDGE_HALVINGS = 30
MOST_REFINEMENTS = 4  # Of edges, and of dips.
MOST_BREAKS = 6


class _NoValue(Exception):
    """Stops a SciPy routine that has stepped where the function has no value."""


class Search:
    """Tries points until two neighbours differ in sign, and then closes in between them.

    Attributes:
        tried: the function at each point tried; None where it has no value.
        jumps, poles: pairs of close points across which the sign changes without passing nil.
    """

    def __init__(
        self,
        function: Callable[[float], float | None],
        start: float,
        low: float,
        high: float,
        *,
        whole: bool,
    ) -> None:
        self.function = function
        self.start = start
        self.whole = whole
        # A whole number is often a count, and a vast one would take very long to evaluate.
        far = 100 * max(abs(start), 10) if whole else max(FARTHEST, 1e6 * abs(start))
        self.low = low if math.isfinite(low) else -far
        self.high = high if math.isfinite(high) else far
        self.step = max(abs(start) / 20 or min(high - low, 1) / 100, 1 if whole else 1e-9)
        self.tried: dict[float, float | None] = {}
        self.jumps: list[tuple[float, float]] = []
        self.poles: list[tuple[float, float]] = []

    def root(self) -> float | None:
        for point in self._points():
            self._at(point)
            if (found := self._close_in()) is not None:
                return found
            if len(self.jumps) + len(self.poles) >= MOST_BREAKS:
                break
        return None

    def _at(self, point: float) -> float | None:
        point = self._allowed(point)
        if point not in self.tried:
            self.tried[point] = self.function(point)
        return self.tried[point]

    def _value(self, point: float) -> float:
        if (value := self._at(point)) is None:
            raise _NoValue
        return value

    def _allowed(self, point: float) -> float:
        held = float(min(max(point, self.low), self.high))
        return round(held) if self.whole else held

    def _size(self, point: float) -> float:
        value = self.tried[self._allowed(point)]
        return math.inf if value is None else abs(value)

    def _points(self) -> Iterator[float]:
        """The cheap and likely places first."""
        yield self.start
        yield from self._outwards()
        if self.jumps:
            return
        width = self.high - self.low
        if self.whole and width <= MOST_WHOLE_NUMBERS:
            yield from sorted(range(int(self.low), int(self.high) + 1), key=self._distance)
            return
        yield from self._towards_edges()
        if width < FARTHEST:
            yield from (self.low + width * each / GRID_STEPS for each in range(1, GRID_STEPS))
        yield from [(left + right) / 2 for left, right in self._neighbours()]
        yield from self._towards_edges()
        yield from self._into_dips()

    def _outwards(self) -> Iterator[float]:
        """Ever longer steps to both bounds, first on the side that is nearer to nil."""
        sides = {1: self._ladder(self.high), -1: self._ladder(self.low)}
        reached = dict.fromkeys(sides, self.start)
        while sides:
            side = min(sides, key=lambda at: (self._size(reached[at]), self._distance(reached[at])))
            if (point := next(sides[side], None)) is None:
                del sides[side]
            else:
                reached[side] = point
                yield point

    def _ladder(self, bound: float) -> Iterator[float]:
        distance = self.step
        for growth in itertools.chain([2] * 7, [4] * 3, itertools.repeat(30)):
            if distance >= self._distance(bound):
                break
            yield self.start + math.copysign(distance, bound - self.start)
            distance *= growth
        yield bound

    def _towards_edges(self) -> Iterator[float]:
        """A root may lie just before the function stops having a value."""
        edges = [
            sorted(pair, key=self._size)
            for pair in self._neighbours()
            if (self.tried[pair[0]] is None) != (self.tried[pair[1]] is None)
        ]
        for inside, outside in sorted(edges, key=lambda at: self._size(at[0]))[:MOST_REFINEMENTS]:
            for _ in range(EDGE_HALVINGS):
                if abs(outside - inside) < 1e-7 * max(abs(inside), self.step):
                    break
                middle = self._allowed((inside + outside) / 2)
                yield middle
                is_outside = self.tried[middle] is None
                inside, outside = (inside, middle) if is_outside else (middle, outside)

    def _into_dips(self) -> Iterator[float]:
        """Where the function turns back between two points, it may have crossed nil twice."""
        from scipy.optimize import minimize_scalar

        points = sorted(self.tried)
        dips = [
            (left, middle, right)
            for left, middle, right in zip(points, points[1:], points[2:], strict=False)
            if self._size(middle) < min(self._size(left), self._size(right)) * (1 - 1e-9)
        ]
        for left, middle, right in sorted(dips, key=lambda at: self._size(at[1]))[
            :MOST_REFINEMENTS
        ]:
            with suppress(_NoValue):
                minimize_scalar(
                    lambda point, sign: sign * self._value(point),
                    args=(math.copysign(1, self._value(middle)),),
                    bounds=(left, right),
                    method="bounded",
                    options={"xatol": 1e-8 * (right - left), "maxiter": 40},
                )
            yield middle

    def _close_in(self) -> float | None:
        """The root among the points tried, or between two of them, that is nearest the start."""
        while True:
            if exact := [point for point, value in self.tried.items() if value == 0]:
                return min(exact, key=self._distance)
            breaks = self.jumps + self.poles
            brackets = [
                (left, right)
                for left, right in self._crossings()
                if not any(start <= left and right <= end for start, end in breaks)
            ]
            if not brackets or len(breaks) >= MOST_BREAKS:
                return None
            left, right = min(brackets, key=lambda pair: min(map(self._distance, pair)))
            with suppress(_NoValue):
                if (found := self._between(left, right)) is not None:
                    return found

    def _between(self, left: float, right: float) -> float | None:
        if self.whole:
            if right - left > 1:
                self._at((left + right) // 2)
            else:
                self.jumps.append((left, right))
            return None
        from scipy.optimize import brentq

        point = float(brentq(self._value, left, right, xtol=1e-14 * self.step, maxiter=500))
        if self._size(point) == 0:
            return point
        pair = min(self._crossings(), key=lambda each: abs(sum(each) / 2 - point))
        gap = abs(self._value(pair[1]) - self._value(pair[0]))
        # Across a root the gap shrinks with the interval. At a jump it stays; at a pole it grows.
        near = 1e-6 * max(abs(point), self.step)
        before, after = (
            self._value(point) if (value := self._at(each)) is None else value
            for each in (point - near, point + near)
        )
        if gap <= abs(after - before) / 10:
            return point
        (self.poles if gap > abs(after - before) * 10 else self.jumps).append(pair)
        return None

    def _crossings(self) -> Iterator[tuple[float, float]]:
        for left, right in self._neighbours():
            first, second = self.tried[left], self.tried[right]
            if first is not None and second is not None and (first > 0) != (second > 0):
                yield left, right

    def _neighbours(self) -> list[tuple[float, float]]:
        return list(itertools.pairwise(sorted(self.tried)))

    def _distance(self, point: float) -> float:
        return abs(point - self.start)
