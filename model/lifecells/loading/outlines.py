"""What a rerun must know of a space before it starts, as plain data that a saved model can hold."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import networkx

from lifecells.declarations import Input
from lifecells.inputs.adjustments import certainty
from lifecells.inputs.dates import iso_date
from lifecells.inputs.tables.meaning import expected_meaning
from lifecells.inputs.values import bounds, holds_number
from lifecells.loading.definition import INPUTS, ModelDefinition
from lifecells.loading.dependencies import Dependencies, Name
from lifecells.loading.modules import DeclaredInput, Formula, Requirement
from lifecells.loading.signatures import parameter_names
from lifecells.reruns.changes import Outline, Rule


class Outlines:
    def __init__(self, model: ModelDefinition) -> None:
        self.model = model
        self.dependencies = Dependencies(model)
        self._outlines: dict[str, Outline] = {}
        self._reads: dict[Name, frozenset[str]] = {}

    def of(self, name: str) -> Outline:
        if name not in self._outlines:
            self._outlines[name] = self._of_inputs() if name == INPUTS else self._outline(name)
        return self._outlines[name]

    @cached_property
    def rules(self) -> dict[str, Rule]:
        inputs = {name: each.declared for name, each in self.model.inputs.items()}
        return {name: _rule(name, each, inputs) for name, each in inputs.items()}

    def rule(self, name: str) -> Rule:
        """Of an input, or of the "Space.cell" that a rerun gives a value."""
        found: Rule = self.of(name.rpartition(".")[0] or INPUTS)["rules"][name]
        return found

    def _of_inputs(self) -> Outline:
        return {
            "name": INPUTS,
            "rules": self.rules,
            "changeable": {},
            "reads": frozenset(self.rules),
        }

    def _outline(self, name: str) -> Outline:
        space = self.model.spaces[name]
        self._find_reads((name, ""))
        cells = {**space.of_kind(Formula), **space.of_kind(Requirement)}
        single = [each for each in cells if self._is_single((name, each))]
        inputs = {n: e.name for n, e in space.members.items() if isinstance(e, DeclaredInput)}
        settable = {n: f"{name}.{e.name}" for n, e in space.members.items() if e.name in single}
        return {
            "name": name,
            "has_parameters": bool(space.parameters),
            "reads": self._reads[name, ""],
            "cells": {each: self._reads[name, each] for each in cells},
            "inputs": inputs,
            "changeable": dict.fromkeys(space.members, "") | settable | inputs,
            "rules": {
                f"{name}.{each}": _rule(each, space.supplied.get(each), {}) for each in single
            },
        }

    def _find_reads(self, start: Name) -> None:
        """The names that each cell could come to read. Cells in a recursion read the same ones."""
        graph = networkx.DiGraph()
        graph.add_node(start)
        queue = [start]
        for name in queue:
            for other in () if name in self._reads else self._next(name):
                queue += [] if other in graph else [other]
                graph.add_edge(name, other)
        groups = networkx.condensation(graph)
        for group in reversed(list(networkx.topological_sort(groups))):
            members = groups.nodes[group]["members"]
            own = [each[1] for each in members if each[0] == INPUTS]
            own += [".".join(each) for each in members if self._is_single(each)]
            below = (self._reads.get(other, ()) for each in members for other in graph[each])
            reads = frozenset(own).union(*below)
            self._reads.update((each, reads) for each in members - self._reads.keys())

    def _next(self, name: Name) -> list[Name]:
        """A cell that hands on a space stands for all of it, which the cell "" does too."""
        if not name[1]:
            return self.dependencies.cells_of(name[0])
        uses = self.dependencies.uses(name)
        return [*uses.names, *((each, "") for each in uses.spaces)]

    def _is_single(self, name: Name) -> bool:
        space = self.model.spaces.get(name[0])
        cell = space.members.get(name[1]) if space else None
        if isinstance(cell, Requirement):
            return not cell.declared.by
        return isinstance(cell, Formula) and not cell.parameters


def _rule(name: str, declared: Input | None, inputs: Mapping[str, Input]) -> dict[str, Any]:
    """With no declaration, any value will do."""
    known = declared or Input("", text=True)
    filled = [each for each, other in inputs.items() if name in other.filled_from]
    fixed = "it is a file" if known.is_file else ""
    if filled:
        fixed = f"it fills the table '{filled[0]}'. Change the table, or use a file of changes"
    if any(other.column_named_by == name for other in inputs.values()):
        fixed = "it names a column"
    meaning = expected_meaning(name, known) if known.by else None
    return {
        "keys": parameter_names(known.key_names),
        "whole": known.whole or known.switch,
        "checks": _checks(known),
        "certain": certainty(name, known),
        "has_total": known.total is not None,
        "meaning": meaning and (len(known.key_names), known.total, meaning.measure, meaning.per),
        "fixed": fixed,
    }


def _checks(declared: Input) -> list[tuple[str, str]]:
    """Each is a test of `value` in the vocabulary of formulas, and what to say if it fails."""
    if declared.choices:
        return [(f"value in {declared.choices!r}", f"is not one of {', '.join(declared.choices)}")]
    if declared.switch:
        return [("value in (0, 1)", "is neither on (1) nor off (0)")]
    if not (holds_number(declared) or declared.date):
        return []
    low, high = bounds(declared)
    shown = iso_date if declared.date else "{:.12g}".format
    found = [("value == int(value)", "is not a whole number")] if declared.whole else []
    if low is not None:
        found.append((f"value >= {low!r}", f"is below the lowest allowed, {shown(low)}"))
    if high is not None:
        found.append((f"value <= {high!r}", f"is above the highest allowed, {shown(high)}"))
    return found
