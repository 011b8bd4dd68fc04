"""The nodes of reruns: which run answers for each, and its formula there."""

from collections.abc import Callable
from typing import Any

from lifecells.errors import LifecellsError, suggestion
from lifecells.inputs.basis import Basis
from lifecells.loading.cells import CellInfo
from lifecells.loading.definition import INPUTS
from lifecells.loading.nodes import Node, Place
from lifecells.loading.outlines import Outlines
from lifecells.loading.rerun_checks import checked_changes, effective
from lifecells.reruns.changes import Changes, Layer, changed_formula, narrowed, of_cell


def at_home(node: Node, outlines: Outlines) -> Node:
    """The same value, in the run that has only the changes which reach it."""
    place = node.place
    if not place.changes:
        return node
    if place.name == INPUTS:
        kept = narrowed(place.changes, frozenset([node.cell]))
    else:
        kept = of_cell(place.changes, node.cell, outlines.of(place.name))
    return node._replace(place=place._replace(changes=kept))


def changed_as(node: Node) -> str:
    """The name under which its rerun gives this node a value in place of its own; else ""."""
    name = node.cell if node.place.name == INPUTS else f"{node.place.name}.{node.cell}"
    steps = (step for _, layer in node.place.changes for step in layer)
    return name if any(step[0] == name for step in steps) else ""


def changed_info(node: Node, outlines: Outlines) -> CellInfo:
    name = changed_as(node)
    rule = {**outlines.rule(name), "checks": [], "whole": False}
    heading, value, _ = changed_formula(name, rule, node.place.changes).split("\n")
    source = f"{heading}\n{value.replace('value =', 'return', 1)}"
    return CellInfo(node.cell, rule["keys"], "As changed for this rerun.", source, "", 0)


def typed_changes(
    place: Place, basis: Basis, outlines: Outlines, policy: Callable[..., Layer]
) -> Changes:
    """The changes that a target's `given` calls stand for."""
    changes: Changes = ()
    for label, steps in place.changes:
        if label and label[0] in basis.policy_files:
            changes += (policy(*label),)
            continue
        parts: list[Any] = [_groups(label, basis), ()] if label else [[]]
        for name, _, operator, value, source in steps:
            name = name if place.name != INPUTS else basis.name_of(name)
            table = outlines.of(place.name).get("inputs", {}).get(source, source)
            if source and table in basis.declared and basis.declared[table].by:
                parts[-1].append((name, operator, value, table))
            else:  # A bare word is text, since shells eat quotation marks.
                parts[-1].append((name, "=" if source else operator, source or value, ""))
        changes = checked_changes(place.name, changes, parts, outlines)
    return effective(place.name, changes, outlines)


def _groups(label: tuple[str, ...], basis: Basis) -> Changes:
    name, *wanted = label
    if name not in basis.change_files:
        hint = suggestion(name, basis.change_files)
        raise LifecellsError(f"'{name}' is not an input that is a file of changes.{hint}")
    groups = {layer[0][1]: layer for layer in basis.change_files[name]}
    for each in set(wanted) - groups.keys():
        raise LifecellsError(f"{name} has no group '{each}'.{suggestion(each, groups)}")
    return tuple(groups[each] for each in wanted or groups)
