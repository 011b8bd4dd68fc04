"""The arguments of cells, as Python text."""

import ast
import keyword

from lifecells.loading.modules import Formula, Requirement

_TAKEN = {"KeyError", "ValueError", "__debug__", "value", "min", "int", "Inputs"}


def parameter_names(key_names: tuple[str, ...]) -> tuple[str, ...]:
    """A key may be named `from`, which a parameter may not."""
    names = []
    for key in key_names:
        name = key
        while keyword.iskeyword(name) or name in _TAKEN | (set(key_names) - {key}):
            name += "_"
        names.append(name)
    return tuple(names)


def arguments(cell: Formula | Requirement) -> str:
    if isinstance(cell, Formula):
        return ", ".join(cell.parameters)
    return ", ".join(parameter_names(cell.declared.key_names))


def signature(cell: Formula | Requirement) -> str:
    """The arguments with their defaults, and without their types."""
    if isinstance(cell, Requirement):
        return arguments(cell)
    names = [ast.arg(name) for name in cell.parameters]
    return ast.unparse(ast.arguments([], names, None, [], [], None, cell.tree.args.defaults))
