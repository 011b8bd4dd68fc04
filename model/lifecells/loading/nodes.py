"""Names for single numbers of a model, such as `Policy[40].reserve(5)`."""

import ast
import math
import numbers
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from lifecells.errors import LifecellsError
from lifecells.reruns.changes import Changes, Layer, describe
from lifecells.reruns.syntax import table_steps


class Place(NamedTuple):
    """A space with its parameters filled in. Only saved modelx models nest their spaces, or
    take an item of an item, as in `Scenario[1][2]`, which has no name of its own."""

    name: str
    args: tuple[Any, ...] = ()
    parent: "Place | None" = None
    changes: Changes = ()  # Of a rerun.

    def __str__(self) -> str:
        own = f"{self.name}[{_listed(self.args)}]" if self.args else self.name
        own += describe(self.changes) if self.changes else ""
        return f"{self.parent}{'.' * bool(self.name)}{own}" if self.parent else own

    def item(self, args: tuple[Any, ...]) -> "Place":
        return Place("", args, self) if self.args else self._replace(args=args)

    @property
    def path(self) -> str:
        """The name of the space, whatever its parameters."""
        return f"{self.parent.path}.{self.name}".removesuffix(".") if self.parent else self.name


@dataclass(frozen=True)
class TableName:
    """A table as an argument, such as the `mortality` of `rate_at(mortality, 40)`."""

    name: str
    place: Place

    def __repr__(self) -> str:
        return f"{self.place}.{self.name}" if self.place.changes else self.name


class Node(NamedTuple):
    """A cell with its arguments filled in: one value of the model."""

    place: Place
    cell: str
    args: tuple[Any, ...] = ()

    def __str__(self) -> str:
        return f"{self.place}.{self.call}"

    @property
    def call(self) -> str:
        return f"{self.cell}({_listed(self.args)})"


@lru_cache(maxsize=2**14)  # A build reads the target of each figure several times.
def parse_node(text: str) -> tuple[Place | None, str, tuple[Any, ...], dict[str, Any]]:
    """The space, if one is named, the cell, and its arguments by position and by name.

    A bare word is text, since shells eat quotation marks: `Plan[a]` is `Plan['a']`.
    """
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text.strip(), mode="eval").body
        args: tuple[Any, ...] = ()
        named = {}
        if isinstance(tree, ast.Call):
            args = tuple(map(_argument, tree.args))
            named = {str(keyword.arg): _argument(keyword.value) for keyword in tree.keywords}
            tree = tree.func
        elif isinstance(tree, ast.Subscript):
            args, tree = _index(tree.slice), tree.value
        hash((args, *named.values()))
        if isinstance(tree, ast.Name):
            return None, tree.id, args, named
        if isinstance(tree, ast.Attribute):
            return _place(tree.value), tree.attr, args, named
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        pass
    raise LifecellsError(
        f"'{text}' is not a target. Write a cell, as in Space[40].cell(5), "
        "or a figure of a table, as in table[row,column]."
    )


def show_value(value: object, digits: int = 10) -> str:
    """A value on one line, to so many significant digits."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return "n/a" if math.isnan(value) else f"{float(value) + 0.0:.{digits}g}"
    text = " ".join(str(value).split())
    return text if len(text) <= 80 else text[:77] + "..."


def _place(tree: ast.expr) -> Place:
    match tree:
        case ast.Call(ast.Attribute(owner, "given"), files, keywords):
            place = _place(owner)
            return place._replace(changes=(*place.changes, *_typed_layers(files, keywords)))
    args: tuple[Any, ...] = ()
    if isinstance(tree, ast.Subscript):
        args, tree = _index(tree.slice), tree.value
    elif isinstance(tree, ast.Call) and not tree.keywords:
        args, tree = tuple(map(_argument, tree.args)), tree.func
    hash(args)
    if isinstance(tree, ast.Name):
        return Place(tree.id, args)
    if isinstance(tree, ast.Attribute):
        return Place(tree.attr, args, _place(tree.value))
    if args:
        return _place(tree).item(args)
    raise ValueError(tree)


def _typed_layers(files: list[ast.expr], keywords: list[ast.keyword]) -> Iterator[Layer]:
    """As typed: a model has yet to say which words are tables, and what its files hold."""
    for file in files:
        call = file if isinstance(file, ast.Call) else ast.Call(file, [], [])
        yield (ast.unparse(call.func), *(str(_argument(group)) for group in call.args)), ()
    steps = []
    for each in keywords:
        for sign, operand, word in table_steps(each.value, str) or [("=", each.value, "")]:
            value = ast.literal_eval(operand) if operand else 0
            if each.arg is None or not isinstance(value, int | float | str):
                raise ValueError(each)
            steps.append((each.arg, (), sign, value, word))
    yield from [((), tuple(steps))] if steps else []


def _index(tree: ast.expr) -> tuple[Any, ...]:
    return tuple(map(_argument, tree.elts if isinstance(tree, ast.Tuple) else [tree]))


def _argument(tree: ast.expr) -> Any:
    if isinstance(tree, ast.Attribute):
        return TableName(tree.attr, _place(tree.value))
    value = tree.id if isinstance(tree, ast.Name) else ast.literal_eval(tree)
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _listed(args: tuple[Any, ...]) -> str:
    return ", ".join(repr(each) if isinstance(each, str) else str(each) for each in args)
