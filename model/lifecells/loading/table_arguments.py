"""Tables as arguments: a modelx cell in a formula, and a `TableName` in a node."""

import ast
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from modelx.core.cells import Cells as ModelxCells

from lifecells.errors import LifecellsError, suggestion
from lifecells.functions.declaration import DECLARED, Table, kinds_taken
from lifecells.loading.definition import INPUTS, ModelDefinition
from lifecells.loading.modules import Formula
from lifecells.loading.nodes import Node, Place, TableName

Arguments = tuple[Any, ...]


def with_table_names(args: Arguments, place_of: Callable[[Any], Place]) -> Arguments:
    """Arguments as modelx holds them, for a node."""
    return _replaced(args, ModelxCells, lambda table: TableName(table.name, place_of(table.parent)))


def with_tables(args: Arguments, space: Callable[[Place], Any]) -> Arguments:
    """A node's arguments, for modelx."""
    return _replaced(args, TableName, lambda table: space(table.place).cells[table.name])


def _replaced(args: Arguments, kind: type, change: Callable[[Any], Any]) -> Arguments:
    for each in args or ():
        if type(each) is kind or type(each) is tuple:
            break
    else:
        return args
    changed = (change(each) if type(each) is kind else each for each in args)
    return tuple(_replaced(each, kind, change) if type(each) is tuple else each for each in changed)


def with_words_as_tables(
    node: Node, model: ModelDefinition, with_changes: Callable[[Place], Place]
) -> Node:
    """In a target, a word names a table where the formulas take one, and is text elsewhere."""
    space = model.spaces.get(node.place.name)
    if space is None or not any(
        type(each) in (str, TableName) for each in (*node.place.args, *node.args)
    ):
        return node

    def typed(args: Arguments, names: Iterable[str], users: tuple[str, ...]) -> Arguments:
        wanted = _taken_as_tables(users)
        pairs = zip(names, args, strict=True)
        return tuple(
            table(each) if name in wanted or type(each) is TableName else each
            for name, each in pairs
        )

    def table(word: Any) -> TableName:
        place = with_changes(word.place) if type(word) is TableName else Place(INPUTS)
        word = word.name if type(word) is TableName else word
        tables = [name for name, each in model.inputs.items() if each.declared.by]
        if word not in tables or place.name != INPUTS:
            hint = suggestion(str(word), tables)
            raise LifecellsError(f"{node}: the model has no table '{word}'.{hint}")
        return TableName(word, place)

    place, cell = node.place, space.members[node.cell]
    if any(type(each) in (str, TableName) for each in place.args):
        place = place._replace(args=typed(place.args, space.parameters, space.parameter_readers))
    if not isinstance(cell, Formula):
        return node._replace(place=place)
    return Node(place, node.cell, typed(node.args, cell.parameters, (cell.source,)))


@cache
def _taken_as_tables(sources: tuple[str, ...]) -> frozenset[str]:
    """The names that formulas annotate as `Table`, call, or give to a function of a table."""
    found = set()
    for node in ast.walk(ast.parse("\n".join(sources))):
        match node:
            case ast.arg(name, ast.Name("Table")):
                found.add(name)
            case ast.Call(ast.Name(name), arguments):
                kinds = kinds_taken(DECLARED[name].python) if name in DECLARED else []
                pairs = zip(kinds, arguments, strict=False)
                found |= {name, *(ast.unparse(each) for kind, each in pairs if kind is Table)}
    return frozenset(found)


def tables_as_values(function: ast.FunctionDef) -> set[int]:
    """The ids of the expressions that may be a table with no brackets: those that are passed,
    chosen for a local name or, if the cell is annotated to give a table, returned."""
    gives_table = function.returns is not None and "Table" in ast.unparse(function.returns)
    pending: list[ast.expr] = []
    for node in ast.walk(function):
        match node:
            case ast.Call(_, arguments, keywords):
                pending += [*arguments, *(each.value for each in keywords)]
            case ast.Attribute(value) | ast.comprehension(iter=ast.Tuple() | ast.List() as value):
                pending.append(value)
            case ast.Subscript(slice=value):
                pending.append(value)
            case ast.Assign(value=ast.IfExp() as value) | ast.AnnAssign(value=ast.IfExp() as value):
                pending.append(value)
            case ast.Return(ast.expr() as value) if gives_table:
                pending.append(value)
    for each in pending:
        if isinstance(each, ast.IfExp):
            pending += [each.body, each.orelse]
        elif isinstance(each, ast.Tuple | ast.List):
            pending += each.elts
    return set(map(id, pending))
