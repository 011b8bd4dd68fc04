"""The links between a saved model's cells. modelx's record has gaps at the uncached ones."""

import ast
import inspect
import textwrap
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from modelx.core.base import Interface
from modelx.core.cells import Cells as ModelxCells
from modelx.core.errors import DeletedObjectError
from modelx.core.model import Model
from modelx.core.space import BaseSpace


class Reference(NamedTuple):
    owner: Any  # The model or a space.
    name: str
    value: Any


def read_by(
    cells: Any, args: tuple[Any, ...], run: Callable[[Callable[[], Any]], Any]
) -> tuple[list[Any], list[Reference]]:
    """modelx's nodes, and the references that hold data, read directly or by uncached cells."""
    nodes = []
    references: list[Reference] = []
    for each in cells.precedents(*args) if cells.is_cached else _probed(cells, args, run):
        if each.args is None and isinstance(each.obj, ModelxCells):
            references += _named_references(each.obj)
        elif hasattr(each.obj, "formula"):
            nodes.append(each)
        else:
            references.append(Reference(each.obj.parent, each.obj.name, each.value))
    return nodes, [each for each in references if _is_data(each)]


def clear_calculated(space: Any) -> bool:
    """Clear all but the values that were given in the space, and say whether there are any."""
    space.clear_cells(recursive=False)
    kept = [len(cells) > 0 for cells in space.cells.values()]
    kept += map(clear_calculated, space.spaces.values())
    for item in space.itemspaces.values():
        with suppress(DeletedObjectError):  # It went with a value that it was made from.
            kept.append(clear_calculated(item))
            if not kept[-1]:
                space.clear_at(*item.argvalues)
    return any(kept)


def _probed(cells: Any, args: tuple[Any, ...], run: Callable[[Callable[[], Any]], Any]) -> Any:
    """modelx puts what an uncached cell reads down to its cached caller, so give it one."""
    space = cells.model.new_space()
    try:
        probe = space.new_cells("probe", "def probe():\n    return [call()]")
        space.call = partial(cells, *args)
        run(probe)
        return probe.precedents()
    finally:
        delattr(cells.model, space.name)


def _named_references(cells: Any) -> Iterator[Reference]:
    """Those that the formula names, as `rate` or as `Basis.rate`."""
    try:
        tree = ast.parse(textwrap.dedent(cells.formula.source or ""))
    except SyntaxError:
        return

    def member(tree: ast.AST) -> tuple[Any, str]:
        """The space in which a name is looked up, if that can be told, and the name."""
        if isinstance(tree, ast.Name) and tree.id not in cells.parameters:
            return cells.parent, tree.id
        if isinstance(tree, ast.Attribute):
            owner = tree.value
            while isinstance(owner, ast.Subscript | ast.Call):  # An item has its space's.
                owner = owner.func if isinstance(owner, ast.Call) else owner.value
            outer, name = member(owner)
            if outer is not None:
                space = {**outer.refs, **outer.spaces}.get(name)
                if isinstance(space, BaseSpace | Model):
                    return space, tree.attr
        return None, ""

    for owner, name in map(member, ast.walk(tree)):
        if owner is not None and name in owner.refs:
            value = owner.refs[name]
            is_global = name in cells.model.refs and cells.model.refs[name] is value
            yield Reference(cells.model if is_global else owner, name, value)


def _is_data(reference: Reference) -> bool:
    _, name, value = reference
    is_plumbing = isinstance(value, Interface) or name in ("_self", "_space", "_model")
    return not (is_plumbing or inspect.ismodule(value) or callable(value))
