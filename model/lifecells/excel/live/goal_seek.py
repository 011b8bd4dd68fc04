"""`solve`, laid out as a row of cells for each trial."""

import inspect
from collections.abc import Callable
from typing import Any

from lifecells import functions
from lifecells.excel.live import terms
from lifecells.excel.live.closures import Compiler, Evaluator
from lifecells.excel.live.grid import Block, Column, Slot
from lifecells.excel.live.near_ties import NearTies
from lifecells.excel.live.terms import CONTINUOUS, Fails, Fault, Term, arithmetic, comparison
from lifecells.functions.goal_seek import MOST_TRIALS, NO_LIMIT, NO_SOLUTION, next_trial
from lifecells.loading.nodes import Place
from lifecells.translation import expressions as e
from lifecells.translation.reading import read_formula

SHEET = "Goal seek"
FEWEST_TRIALS, SPARE_TRIALS = 10, 4  # Other inputs may need more than those as built.
LONGEST_EXTRAPOLATION = 1000  # Along a line, in steps between its two trials.
_CONSTANT, _LINEAR, _CURVED = range(3)
_KEEP_LINES = ("cell", "+", "-", "SUM", "negative", "same", "shared")


class GoalSeeks:
    def __init__(self, evaluator: Evaluator) -> None:
        self.on = evaluator
        self.blocks: list[Block] = []
        self.checks: dict[Slot, list[Slot]] = {}  # Whether each goal seek of a slot has converged.

    def solve(
        self, miss: Callable[[Any], Any], near: Any, low: Any = -NO_LIMIT, high: Any = NO_LIMIT
    ) -> Term:
        asker = self.on.current
        block = Block(
            SHEET, f"Goal seek for {asker.node}", Place(str(asker.node).removesuffix("()"))
        )
        self.blocks.append(block)
        search = _Search(self.on, block, terms.number(low), terms.number(high))
        found, is_solved = search.run(miss, terms.number(near))
        self.checks.setdefault(asker, []).append(is_solved)
        return terms.either(comparison("==", is_solved, 1), found, terms.failure(NO_SOLUTION))


class _Search:
    def __init__(self, evaluator: Evaluator, block: Block, low: Any, high: Any) -> None:
        self.on, self.block, self.low, self.high = evaluator, block, low, high
        self.columns: dict[str, Column] = {}
        self.method: list[tuple[str, Compiler]] = []
        body = read_formula(inspect.getsource(next_trial)).body
        while isinstance(body, e.Let):
            self.method.append((body.name, Compiler(evaluator, e.Reading("", (), (), body.value))))
            body = body.body

    def run(self, miss: Callable[[Any], Any], near: Any) -> tuple[Slot, Slot]:
        start = terms.apply("MIN", min, (terms.apply("MAX", max, (near, self.low)), self.high))
        x = self._put("x", 0, terms.apply("same", float, (start,)))
        names = self.block.names
        names |= {"abs": abs, "min": functions.min, "max": functions.max}
        names |= {"low": self.low, "high": self.high, "last_span": 0.0}
        names |= {"last_x": x, "older_x": x, "last_side": x, "last_miss": 0.0, "older_miss": 0.0}
        needed = MOST_TRIALS
        solved: Any = 0
        for count in range(MOST_TRIALS + SPARE_TRIALS):
            names |= {"count": count, "x": x, "miss": self._put("miss", count, miss(x))}
            if type(names["miss"].value) is Fault or (count >= MOST_TRIALS and not solved.value):
                break
            if count == 1 and (line := self._along_a_line(x, names["miss"])):
                return line
            self._work_out(count)
            # Once solved, the value is tried again and again, and no step is left to judge by.
            solved = self._put(
                "solved", count, terms.apply("MAX", max, (solved, names["is_solved"]))
            )
            needed = min(needed, count + 1) if solved.value else needed
            if solved.value and count + 1 >= max(needed + SPARE_TRIALS, FEWEST_TRIALS):
                return x, solved
            names |= {"older_x": names["last_x"], "older_miss": names["last_miss"]}
            names |= {"last_x": x, "last_miss": names["miss"]}
            names |= {"last_side": names["side"], "last_span": names["span"]}
            x = self._put(
                "x", count + 1, terms.either(comparison("==", solved, 1), x, names["trial"])
            )
        raise Fails(NO_SOLUTION)

    def _work_out(self, count: int) -> None:
        """Its tests are all near ties, and either way will do."""
        watching, self.on.near_ties = self.on.near_ties, NearTies()
        try:
            for name, formula in self.method:
                found = formula.code([self.block.names["x"], *formula.blank_frame])
                self.block.names[name] = self._put(name, count, found)
        finally:
            self.on.near_ties = watching

    def _along_a_line(self, x: Slot, miss: Slot) -> tuple[Slot, Slot] | None:
        """Two trials are enough if the miss is linear in x, whatever the live inputs are."""
        last_x, last_miss = self.block.names["last_x"], self.block.names["last_miss"]
        rise = arithmetic("-", miss, last_miss)
        if not 0 < abs(miss.value) < LONGEST_EXTRAPOLATION * abs(rise.value):
            return None
        if _degree(miss, {x: _LINEAR}) != _LINEAR:
            return None
        slope = self._put("slope", 1, arithmetic("/", rise, arithmetic("-", x, last_x)))
        root = self._put("x", 2, arithmetic("-", x, arithmetic("/", miss, slope)))
        tests = comparison(">=", root, self.low), comparison("<=", root, self.high)
        is_solved = self._put("solved", 2, arithmetic("*", *tests))
        return (root, is_solved) if is_solved.value else None

    def _put(self, name: str, count: int, formula: Any) -> Slot:
        if name not in self.columns:
            meaning = {"x": "The value tried", "miss": "What should be nil"}.get(name, "Workings")
            self.columns[name] = Column(self.block, name, ("trial",), meaning)
        slot = self.columns[name].put((count,), terms.number(formula))
        slot.inputs |= CONTINUOUS
        self.on.current.reads.append(slot)
        return slot


def _degree(item: Any, known: dict[Any, int]) -> int:
    """How a term depends on the trial. A test that only leads to an error leaves it linear."""
    if not isinstance(item, Term):
        return _CONSTANT
    if item not in known:
        parts = [item.formula] if isinstance(item, Slot) else list(item.parts)
        name = item.operation
        if name == "IF" and any(getattr(each, "operation", "") == "VALUE" for each in parts[1:]):
            parts[0] = True
        degrees = [_degree(each, known) for each in ([] if name in ("key", "input") else parts)]
        highest = max(degrees, default=_CONSTANT)
        if name == "*":
            highest = min(sum(degrees), _CURVED)
        elif name in ("/", "IF"):
            highest = _CURVED if degrees[name == "/"] else highest
        elif name == "range" or (highest and name not in _KEEP_LINES):
            highest = _CURVED
        known[item] = highest
    return known[item]
