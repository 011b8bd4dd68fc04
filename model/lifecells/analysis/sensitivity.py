"""Sensitivities: a target's value when each input is moved down and up."""

import itertools
from collections.abc import Iterable, Mapping
from dataclasses import replace

from lifecells.analysis.input_moves import MovableInput, Move, inputs_named
from lifecells.analysis.shocks import Plan, Shock, plans_for
from lifecells.analysis.tornado import Effect, Sensitivities, shown_input
from lifecells.analysis.trials import NoNumber, Outcome, Progress, Trials
from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.basis import Basis
from lifecells.inputs.values import read_value
from lifecells.loading.cells import Cells
from lifecells.loading.nodes import Node, show_value
from lifecells.tables.reports import Reports, node_of
from lifecells.tracing.graph import inputs_behind

__all__ = ["Effect", "Sensitivities", "sensitivity"]

DEFAULT_SHOCK = 0.1
NEGLIGIBLE = 1e-9  # A base this small beside the shocks' effects is nil but for rounding error.
JOINT_ROWS = {
    "together (all down, all up)": ("down", "up"),
    "together (lowest, highest)": ("low", "high"),
}


def sensitivity(
    reports: Reports,
    target: str,
    by: Iterable[str] = (),
    *,
    shock: float | str = DEFAULT_SHOCK,
    steps: Mapping[str, float | str] | None = None,
    together: bool = False,
    progress: Progress | None = None,
) -> Sensitivities:
    """Shock the inputs named, or else all that the target depends on. The model is left as it was.

    Args:
        shock: the share of its value by which an input moves.
        steps: amounts by which single inputs move instead.
    """
    cells = reports.cells
    basis = cells.basis
    trials = Trials(reports, target, progress)
    share, movables, amounts = _read_request(basis, by, shock, steps or {})
    with cells.restoring():
        base = trials.number(basis, "the present inputs")
        plans: list[Plan] = []
        if not movables:
            movables, plans = _traced(cells, node_of(trials.target))
        movables |= {name: movable for name, (movable, _) in amounts.items()}
        if together:
            _refuse_overlap(movables.values())
        for name, movable in movables.items():
            plans += plans_for(movable, share, amounts[name][1] if name in amounts else None)
        if not plans:
            raise LifecellsError(f"{trials.target} depends on no input.")
        runs = sum(bool(plan.down) + bool(plan.up) for plan in plans)
        trials.planned = 1 + runs + 4 * together
        effects = [_effect(trials, basis, base, plan) for plan in plans]
        joint = _together(trials, basis, base, plans, effects) if together else []
    trials.finish()
    notes = []
    if abs(base) <= NEGLIGIBLE * max(each.swing or 0 for each in effects):
        notes.append("The target is nil, so it has no elasticities.")
        effects = [replace(each, elasticity=None) for each in effects]
    effects.sort(key=lambda each: (each.swing is None, -(each.swing or 0), each.input))
    return Sensitivities(trials.subject, base, share, effects, joint, notes)


def _read_request(
    basis: Basis, by: Iterable[str], shock: float | str, steps: Mapping[str, float | str]
) -> tuple[float, dict[str, MovableInput], dict[str, tuple[MovableInput, float]]]:
    faults = Faults()
    share = 0.0
    movables: dict[str, MovableInput] = {}
    amounts: dict[str, tuple[MovableInput, float]] = {}
    with faults.at("the shock"):
        share = _size(shock, Input("", low=0, high=1))
    for name in [by] if isinstance(by, str) else by:
        with faults.at():
            movables |= {str(each): each for each in _to_shock(basis, name)}
    for name, step in steps.items():
        with faults.at(f"the step of {name}"):
            for movable in _to_shock(basis, name):
                if movable.options:
                    raise LifecellsError("a switch or a choice takes no step.")
                declared = Input("", low=0, whole=movable.declared.whole)
                amounts[str(movable)] = movable, _size(step, declared)
    faults.raise_any()
    return share, movables, amounts


def _to_shock(basis: Basis, reference: str) -> list[MovableInput]:
    found = inputs_named(basis, reference)
    if found and all(each.declared.date for each in found):
        raise LifecellsError(f"'{reference}' is a date, so it cannot be shocked. Set another date.")
    return found


def _size(given: float | str, declared: Input) -> float:
    if size := float(read_value(given, declared)):
        return size
    raise LifecellsError("it must be more than nil.")


def _traced(cells: Cells, node: Node) -> tuple[dict[str, MovableInput], list[Plan]]:
    """The inputs behind a node, and the data of a saved model, which has no way to be changed."""
    basis = cells.basis
    scalars = {id(entries[()]): name for name, entries in basis.entries.items() if () in entries}
    movables, data = {}, {}
    for each in inputs_behind(cells, node):
        entry = cells.entry(each)
        is_own = entry is basis.entries.get(each.cell, {}).get(each.args)
        if name := each.cell if is_own else scalars.get(id(entry)):
            movables[name] = MovableInput(basis, name)
        else:
            note = "not shocked: it is data of the saved model, not a plain number"
            data[each.cell] = Plan(each.cell, "data", notes=(note,))
    return movables, list(data.values())


def _refuse_overlap(movables: Iterable[MovableInput]) -> None:
    for other, movable in itertools.combinations(movables, 2):
        share_total = movable.declared.total is not None and movable.group == other.group
        if other.name == movable.name and (movable.is_table or other.is_table or share_total):
            raise LifecellsError(f"{other} and {movable} move the same entries, so not together.")


def _effect(trials: Trials, basis: Basis, base: float, plan: Plan) -> Effect:
    shocks = plan.down, plan.up
    down, up = (
        trials.run(basis, f"{plan.name}: {shown_input(each.shown)}", [each.move]) if each else None
        for each in shocks
    )
    points = [
        (shock.relative, outcome)
        for shock, outcome in zip(shocks, (down, up), strict=True)
        if shock and shock.relative is not None and isinstance(outcome, float)
    ]
    elasticity = None
    if points and base:
        (first_change, first), (last_change, last) = [*points, (0.0, base)][:2]
        elasticity = (last - first) / base / (last_change - first_change) + 0.0
    input_down, input_up = (each.shown if each else None for each in shocks)
    row = Effect(plan.name, plan.value, input_down, input_up, elasticity=elasticity)
    return _with_outcomes(row, base, down, up, plan.notes)


def _with_outcomes(
    row: Effect, base: float, down: Outcome | None, up: Outcome | None, notes: Iterable[str]
) -> Effect:
    numbers = [each for each in (down, up) if isinstance(each, float)]
    faults = [
        f"moved {word}, the target {str(each).splitlines()[0].rstrip('.')}"
        for word, each in (("down", down), ("up", up))
        if isinstance(each, NoNumber) and each.failed
    ]
    low, high = (each.word if isinstance(each, NoNumber) else each for each in (down, up))
    swing = max(base, *numbers) - min(base, *numbers) if numbers else None
    return replace(row, down=low, up=high, swing=swing, note="; ".join([*notes, *faults]))


def _together(
    trials: Trials, basis: Basis, base: float, plans: list[Plan], effects: list[Effect]
) -> list[Effect]:
    """All down and all up; then each the way that lowers the target, and the way that raises it."""
    runs: dict[str, list[tuple[Move, float]]] = {"down": [], "up": [], "low": [], "high": []}
    left_out = []
    for plan, effect in zip(plans, effects, strict=True):
        sides: dict[str, tuple[Shock | None, object]] = {
            "down": (plan.down, effect.down),
            "up": (plan.up, effect.up),
        }
        if plan.is_option or any(isinstance(each, str) for each in (effect.down, effect.up)):
            left_out.append(plan.name)
            continue
        found = {
            side: (shock.move, value - base)
            for side, (shock, value) in sides.items()
            if shock and isinstance(value, float)
        }
        ranked = sorted(found.values(), key=lambda each: each[1])
        for side, each in found.items():
            runs[side].append(each)
        runs["low"] += [each for each in ranked[:1] if each[1] < 0]
        runs["high"] += [each for each in ranked[-1:] if each[1] > 0]
    rows = []
    for name, pair in JOINT_ROWS.items():
        down, up = (trials.run(basis, name, [at[0] for at in runs[side]]) for side in pair)
        low, high = (show_value(base + sum(at[1] for at in runs[side]), 6) for side in pair)
        notes = [f"the separate effects, added, would give {low} and {high}"]
        notes += [f"leaves out {', '.join(left_out)}"] if left_out else []
        rows.append(_with_outcomes(Effect(name), base, down, up, notes))
    return rows
