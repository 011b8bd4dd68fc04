"""How far down and up each kind of input is moved."""

import math
from dataclasses import dataclass

from lifecells.analysis.input_moves import MovableInput, Move
from lifecells.inputs.values import Key, Value, as_typed, entry_name
from lifecells.loading.nodes import show_value


@dataclass(frozen=True)
class Shock:
    move: Move
    shown: Value  # The input's new value; for a whole table, words such as "x 1.1".
    relative: float | None  # The change as a share of the input, where that has a meaning.


@dataclass(frozen=True)
class Plan:
    """The runs for one input. A side is None where the input cannot move that way."""

    name: str
    value: Value
    down: Shock | None = None
    up: Shock | None = None
    notes: tuple[str, ...] = ()
    is_option: bool = False


def plans_for(movable: MovableInput, share: float, step: float | None) -> list[Plan]:
    """Move by a share of the value, or by a given step. Each other choice has its own plan."""
    value = "table" if movable.is_table else movable.values[movable.key]
    if movable.obstacle:
        value = as_typed(value, movable.declared)
        return [Plan(str(movable), value, notes=(f"not shocked: it {movable.obstacle}",))]
    if movable.options:
        return [_option(movable, value, other) for other in movable.options if other != value]
    notes = []
    if step is None and not any(movable.values.values()):
        step = share / 10 if _is_rate(movable) else 1
        notes.append(f"nil, so moved by {step:g} and not by a share")
    sides: list[Shock | None] = []
    for sign, word in ((-1, "down"), (1, "up")):
        wanted = {
            key: _shocked(float(each), sign * share, step and sign * step, movable.declared.whole)
            for key, each in movable.values.items()
        }
        values = {key: movable.allowed(each) for key, each in wanted.items()}
        if values == movable.values:
            notes.append(f"at a bound, so not moved {word}")
            sides.append(None)
            continue
        if held := [key for key in values if values[key] != wanted[key]]:
            which = f"{_listed(movable, held)} " if movable.is_table else ""
            notes.append(f"{which}moved {word} only to a bound")
        sides.append(_shock(movable, values, sign * share, step and sign * step))
    if movable.declared.total is not None:
        notes.append("the other entries make room in proportion")
    return [Plan(str(movable), value, sides[0], sides[1], tuple(notes))]


def _option(movable: MovableInput, value: Value, other: Value) -> Plan:
    shock = Shock(movable.move({movable.key: other}), other, None)
    name = str(movable) if movable.declared.switch else f"{movable}={other}"
    down, up = (shock, None) if other == 0 else (None, shock)
    return Plan(name, value, down, up, is_option=True)


def _shocked(value: float, share: float, step: float | None, whole: bool) -> float:
    change = value * share if step is None else step
    if whole and change:
        change = math.copysign(max(round(abs(change)), 1), change)
    return value + change


def _shock(
    movable: MovableInput, values: dict[Key, float], share: float, step: float | None
) -> Shock:
    move = movable.move(values)
    if not movable.is_table:
        old, new = float(movable.values[movable.key]), values[movable.key]
        return Shock(move, new, new / old - 1 if old else None)
    if step is not None:
        return Shock(move, f"{'plus' if step > 0 else 'less'} {show_value(abs(step), 6)}", None)
    return Shock(move, f"x {show_value(1 + share, 6)}", share)


def _listed(movable: MovableInput, keys: list[Key]) -> str:
    first, last = (entry_name(movable.name, key) for key in (keys[0], keys[-1]))
    return first if len(keys) == 1 else f"{len(keys):,} entries, from {first} to {last},"


def _is_rate(movable: MovableInput) -> bool:
    declared = movable.declared
    return not declared.whole and (declared.unit in ("rate", "share") or movable.limits[1] <= 1)
