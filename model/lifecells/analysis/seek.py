"""Goal seek: the value of one input at which a target reaches a goal."""

import math
from dataclasses import dataclass

from lifecells.analysis.display import Display, Record, Result
from lifecells.analysis.input_moves import MovableInput, inputs_named
from lifecells.analysis.roots import Search
from lifecells.analysis.trials import NoNumber, Outcome, Progress, Trials
from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.basis import Basis
from lifecells.inputs.values import read_number
from lifecells.loading.nodes import show_value
from lifecells.tables.reports import Reports, Target
from lifecells.tables.table import Figure

ROUNDING_ERROR = 1e-13


@dataclass(frozen=True, repr=False)
class Solution(Result):
    """`value` is the answer: the input's value or, for a whole table, the multiple of it."""

    input: str
    value: float
    start: float
    target: str
    reached: float
    start_target: float | str
    runs: int

    def __float__(self) -> float:
        return float(self.value)

    def records(self) -> list[Record]:
        return [
            {"name": self.target, "start": self.start_target, "solution": self.reached},
            {"name": self.input, "start": self.start, "solution": self.value},
        ]

    def display(self) -> Display:
        rows = [[show_value(each) for each in record.values()] for record in self.records()]
        return Display("Goal seek", ["", "Start", "Solution"], rows, [])


def seek(
    reports: Reports, target: str, to: float | str, by: str, progress: Progress | None = None
) -> Solution:
    """Raises LifecellsError if there is no solution. The model is left as it was."""
    trials = Trials(reports, target, progress)
    problem = _Problem(trials, _input_to_move(reports.cells.basis, by), _goal(to, trials.target))
    search = Search(problem.miss, problem.start, *problem.limits, whole=problem.whole)
    with reports.cells.restoring():
        root = search.root()
    trials.finish()
    if root is None:
        raise LifecellsError(f"no solution: {problem.failure(search)}")
    reached, first = problem.outcomes[root], problem.outcomes[problem.start]
    assert isinstance(reached, float)
    start_target = first.word if isinstance(first, NoNumber) else first
    return Solution(
        problem.name, root, problem.start, str(trials.target), reached, start_target, trials.done
    )


class _Problem:
    def __init__(self, trials: Trials, movable: MovableInput, goal: float) -> None:
        self.trials = trials
        self.movable = movable
        self.goal = goal
        self.outcomes: dict[float, Outcome] = {}
        self.name = f"the multiple of {movable}" if movable.is_table else str(movable)
        self.whole = movable.declared.whole and not movable.is_table
        self.start = (
            1.0 if movable.is_table else movable.allowed(float(movable.values[movable.key]))
        )

    @property
    def limits(self) -> tuple[float, float]:
        low, high = self.movable.limits
        if self.movable.is_table:
            return 0.0, math.inf
        capped = self.movable.declared.total is not None and low >= 0
        return (
            self.movable.allowed(low) if math.isfinite(low) else low,
            self.movable.allowed(high) if math.isfinite(high) or capped else high,
        )

    def miss(self, point: float) -> float | None:
        """How far the target is above the goal."""
        movable = self.movable
        values = {
            key: movable.allowed(float(value) * point if movable.is_table else point)
            for key, value in movable.values.items()
        }
        label = f"{self.name} = {point:.8g}"
        outcome = self.outcomes[point] = self.trials.run(
            movable.basis, label, [movable.move(values)]
        )
        if isinstance(outcome, NoNumber):
            return None
        first, size = self.outcomes[self.start], abs(self.goal)
        # At a bound the sign cannot change. Elsewhere a target that only tends to nil is not nil.
        if not size and point in self.limits and isinstance(first, float):
            size = abs(first)
        return 0.0 if abs(outcome - self.goal) <= ROUNDING_ERROR * size else outcome - self.goal

    def failure(self, search: Search) -> str:
        target, goal = self.trials.target, show_value(self.goal)
        numbers = {at: each for at, each in self.outcomes.items() if isinstance(each, float)}
        span = f"{self.name} from {show_value(search.low)} to {show_value(search.high)}"
        if not numbers:
            first = self.outcomes[self.start]
            return f"{target} is no number for any value tried of {span}. At the start it {first}"
        if search.jumps:
            left, right = min(search.jumps, key=lambda pair: abs(pair[0] - self.start))
            was, then = show_value(numbers[left]), show_value(numbers[right])
            if self.whole:
                return (
                    f"{self.name} is a whole number, and {target} passes {goal} between two: "
                    f"it is {was} at {left} and {then} at {right}."
                )
            return (
                f"{target} jumps past {goal}, from {was} to {then}, "
                f"where {self.name} is {show_value((left + right) / 2, 7)}."
            )
        if len(set(self.outcomes.values())) == 1:
            return f"{target} stays at {show_value(numbers[self.start])} for {span}."
        nearest = min(numbers, key=lambda at: abs(numbers[at] - self.goal))
        text = (
            f"{target} was not found to reach {goal} for {span}. "
            f"The nearest is {show_value(numbers[nearest])}, at {show_value(nearest)}."
        )
        if search.poles:
            pole = show_value(sum(search.poles[0]) / 2, 7)
            text += f" At {pole} it changes side through infinity, which is not a solution."
        if others := self.outcomes.keys() - numbers.keys():
            point = min(others, key=lambda at: abs(at - nearest))
            text += f" At {show_value(point)} it {self.outcomes[point]}"
        return text if text.endswith(".") else text + "."


def _input_to_move(basis: Basis, reference: str) -> MovableInput:
    movable, *others = inputs_named(basis, reference)
    if others:
        names = ", ".join(each.name for each in (movable, *others))
        raise LifecellsError(f"'{reference}' has several columns: {names}. Name one.")
    obstacle = movable.obstacle or ("is a switch or a choice" if movable.options else "")
    if not obstacle and movable.is_table and not any(movable.values.values()):
        obstacle = "is nil throughout, so no multiple changes it; name one entry"
    if obstacle:
        raise LifecellsError(f"cannot solve for {movable}: it {obstacle}.")
    return movable


def _goal(to: float | str, target: Target) -> float:
    faults, goal = Faults(), 0.0
    with faults.at("the goal"):
        goal = read_number(to)
    faults.raise_any()
    # A figure printed in per cent shows 5% as 5.
    if isinstance(target, Figure) and target.scale < 1 and {"%", "‰"} & set(str(to)):
        return goal / target.scale
    return goal
