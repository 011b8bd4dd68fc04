"""The source of each cell of a space, as modelx is given it."""

import ast

from lifecells.loading.definition import ModelDefinition, SpaceDefinition
from lifecells.loading.known_totals import total_source
from lifecells.loading.lowering import ForModelx, is_rerun, lowered, rewritten
from lifecells.loading.modules import Formula, Requirement, with_quoted_annotations
from lifecells.loading.signatures import arguments, parameter_names, signature
from lifecells.loading.total_syntax import Total
from lifecells.loading.twins import CHANGES, answered_first


def cell_sources(
    space: SpaceDefinition, model: ModelDefinition, is_twin: bool = False
) -> dict[str, str]:
    """A second name is a cell that keeps no values, and so leaves no node in a trace."""
    found, change = {}, ForModelx(space if is_twin else None)
    for name, cell in space.members.items():
        if not isinstance(cell, Formula | Requirement):
            continue
        if name in space.aliases:
            call = f"{cell.name}({arguments(cell)})"
            found[name] = f"def {name}({signature(cell)}):\n    return {call}"
            continue
        if isinstance(cell, Requirement):
            source = given_cell(name, cell.declared.key_names, cell.declared.description)
        elif isinstance(cell, Total):
            own = "".join(f"{each}, " for each in space.parameters)
            place = f"{space.name!r}, ({own}), {CHANGES if is_twin else ()}"
            source = total_source(name, cell.parameters, place)
        else:
            source = lowered(with_quoted_annotations(cell), space, model)
            source = rewritten(source, change) if change.applies_to(cell) else source
        found[name] = answered_first(source) if is_twin else source
    return found


def given_cell(name: str, key_names: tuple[str, ...], description: str) -> str:
    """The formula runs only for a key that has no value."""
    keys = ", ".join(parameter_names(key_names))
    return f"def {name}({keys}):\n    {description!r}\n    raise KeyError({keys})"


def has_reruns(model: ModelDefinition) -> bool:
    cells = (cell for space in model.spaces.values() for cell in space.of_kind(Formula).values())
    nodes = (node for cell in cells if "given" in cell.source for node in ast.walk(cell.tree))
    return any(is_rerun(each, model) for each in nodes)
