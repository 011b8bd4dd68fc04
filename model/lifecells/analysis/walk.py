"""Analysis of change: a target's movement from one basis to another, step by step."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path

from lifecells.analysis.trials import Progress, Trials
from lifecells.analysis.waterfall import Step, Walk
from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.basis import Basis
from lifecells.inputs.changes import Change, change_of
from lifecells.inputs.overrides import read_overrides
from lifecells.inputs.values import Key, entry_name
from lifecells.loading.nodes import show_value
from lifecells.tables.reports import Reports

__all__ = ["Step", "Walk", "walk"]

MOST_ORDER_FREE_STEPS = 12  # Each further step doubles the runs.
MOST_CHANGES_TOLD = 3


def walk(
    reports: Reports,
    target: str,
    to: str | Path | Mapping[str, object] | Iterable[Change],
    *,
    order_free: bool = False,
    progress: Progress | None = None,
) -> Walk:
    """Move to the basis in a file, a mapping or a list of changes. The model is left as it was."""
    trials = Trials(reports, target, progress)
    route = _Route(reports.cells.basis, _read(to, reports.cells.basis))
    count = len(route.names)
    if order_free and count > MOST_ORDER_FREE_STEPS:
        raise LifecellsError(
            f"an order-free walk takes at most {MOST_ORDER_FREE_STEPS} steps, since each doubles "
            f"the runs, and this one has {count:,}. Join some with a column 'group'."
        )
    # A set of steps is the bits of a number. In Gray's order, neighbours differ by one step only,
    # so modelx recalculates least.
    in_order = [(1 << done) - 1 for done in range(count + 1)]
    wanted = [each ^ (each >> 1) for each in range(1 << count)] if order_free else in_order
    bases = [route.basis(each) for each in in_order]
    trials.planned = len(wanted)
    with reports.cells.restoring():
        known = dict(zip(in_order, bases, strict=True))
        values = {
            each: Fraction(trials.number(known.get(each) or route.basis(each), route.label(each)))
            for each in wanted
        }
    trials.finish()
    steps, value = [], values[0]
    for at, name in enumerate(route.names):
        before, after = in_order[at : at + 2]
        effect = _shapley(values, at, count) if order_free else values[after] - values[before]
        value += effect
        steps.append(Step(name, float(effect), float(value), _told(bases[at], bases[at + 1])))
    return Walk(trials.subject, float(values[0]), float(value), steps, order_free)


class _Route:
    """Changes gathered into steps. A group stands where its first row does."""

    def __init__(self, start: Basis, changes: list[Change]) -> None:
        self.start = start
        positions: dict[tuple[bool, str], int] = {}
        self.names: list[str] = []
        self.changes: list[tuple[int, Change]] = []
        for change in changes:
            group = " ".join(change.group.split())
            name = group or self._own_step(change)
            position = positions.setdefault((bool(group), name.casefold()), len(positions))
            self.names += [name] if position == len(self.names) else []
            self.changes.append((position, change))

    def basis(self, steps: int) -> Basis:
        """Always in the file's order, so that all the steps give what `--inputs` would."""
        try:
            return self.start.changed(each for at, each in self.changes if steps >> at & 1)
        except LifecellsError as error:
            raise LifecellsError(
                f"with {self.label(steps)}, the inputs are not a valid basis. "
                "Give rows that belong together one name in a column 'group'.",
                *error.faults,
            ) from None

    def label(self, steps: int) -> str:
        names = [f"'{name}'" for at, name in enumerate(self.names) if steps >> at & 1]
        if len(names) > 1 and steps.bit_length() == len(names):
            return f"the steps up to {names[-1]}"
        return f"only {', '.join(names)} changed" if names else "the opening inputs"

    def _own_step(self, change: Change) -> str:
        """Entries of a table with a total cannot move one at a time."""
        name = self.start.name_of(change.name)
        is_tied = name in self.start.declared and self.start.declared[name].total is not None
        step = name if is_tied else entry_name(name, change.key)
        return (
            f"{step} {change.operator}= {change.value}" if change.operator and not is_tied else step
        )


def _read(to: str | Path | Mapping[str, object] | Iterable[Change], basis: Basis) -> list[Change]:
    faults = Faults()
    if isinstance(to, str | Path):
        changes = read_overrides(to, basis, faults)
    elif isinstance(to, Mapping):
        changes = [change_of(name, value) for name, value in to.items()]
    else:
        changes = list(to)
    basis.changed(changes, faults)
    if not changes:
        place = f"{to}: " if isinstance(to, str | Path) else ""
        raise LifecellsError(f"{place}there are no changes to walk through.")
    return changes


def _shapley(values: Mapping[int, Fraction], step: int, count: int) -> Fraction:
    """In exact fractions, so that the effects leave nothing over."""
    bit = 1 << step
    effects = (
        (values[others | bit] - value) / (count * math.comb(count - 1, others.bit_count()))
        for others, value in values.items()
        if not others & bit
    )
    return sum(effects, Fraction())


def _told(before: Basis, after: Basis) -> str:
    changed: dict[str, list[tuple[Key, object, object]]] = {}
    for name, key, was, now in after.typed_differences(before):
        changed.setdefault(name, []).append((key, was, now))
    parts = []
    for name, entries in changed.items():
        if len(entries) > MOST_CHANGES_TOLD:
            parts.append(f"{name}: {len(entries):,} entries")
        else:
            parts += [
                f"{entry_name(name, key)}: {_shown(was)} to {_shown(now)}"
                for key, was, now in entries
            ]
    return "; ".join(parts) or "no change"


def _shown(value: object) -> str:
    return "none" if value is None else show_value(value)
