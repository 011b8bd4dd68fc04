"""Inputs with no value, and required cells that no space has written: all told at once."""

from lifecells.inputs.basis import Basis
from lifecells.loading.definition import INPUTS, ModelDefinition
from lifecells.loading.dependencies import Dependencies, Name
from lifecells.loading.modules import Requirement
from lifecells.loading.nodes import Node

MOST_READERS_SHOWN = 3


def missing_faults(model: ModelDefinition, basis: Basis, chain: list[Node]) -> list[str]:
    """Nothing, unless the chain of calls from the node asked for ends at something missing."""
    missing: list[Name] = [(INPUTS, name) for name in basis.unsupplied]
    for space in model.spaces.values():
        missing += [] if space.is_hidden else [(space.name, n) for n in space.of_kind(Requirement)]
    called = [(node.place.name, node.cell) for node in chain]
    if not called or called[-1] not in missing:
        return []
    readers = Dependencies(model).readers(called)
    needed = [each for each in missing if each in readers]
    faults = [_lack(model, basis, each) + _who(readers[each]) for each in needed]
    if others := [_titled(each) for each in missing if each not in readers]:
        faults.append(f"Also missing, though {chain[0]} does not need them: {', '.join(others)}.")
    return faults


def _lack(model: ModelDefinition, basis: Basis, name: Name) -> str:
    if name[0] == INPUTS:
        return basis.lack_of(name[1])
    space = model.spaces[name[0]]
    required = space.of_kind(Requirement)[name[1]]
    form = f"{required.name}({', '.join(required.declared.key_names)})"
    return (
        f"{space.file}: write the cell {form} ({required.declared.description}), "
        f"which {required.place} requires."
    )


def _who(readers: list[Name]) -> str:
    shown = ", ".join(map(_titled, readers[:MOST_READERS_SHOWN]))
    more = len(readers) - MOST_READERS_SHOWN
    return f" It is needed by {shown}{f' and {more} more' if more > 0 else ''}." if shown else ""


def _titled(name: Name) -> str:
    return name[1] if name[0] == INPUTS else ".".join(name)
