"""A formula with its values put in.

The formula is run once more, on cells that are already calculated, with a recorder around each
name and call. So this follows any Python, and shows only the branch that was taken.
"""

import ast
import textwrap
from collections.abc import Iterator
from typing import Any

from modelx.core.cells import Cells as ModelxCells

from lifecells.loading.cells import Cells
from lifecells.loading.nodes import Node, show_value
from lifecells.workbench.viewer import Json, Viewer, is_number

TERMS_SHOWN = 4
DIGITS = 7
_LOOPS = (ast.GeneratorExp, ast.ListComp)


def with_values(viewer: Viewer, node: Node) -> list[Json]:
    """Pieces of text. A value has `value`, a cell's also `node`; a line not run has `skipped`."""
    info = viewer.cells.info(node)
    source = textwrap.dedent(info.source if info else "")
    function = next(iter(ast.parse(source).body), None) if source.startswith("def ") else None
    if not isinstance(function, ast.FunctionDef):
        return []
    record = _Record(viewer.cells)
    try:
        record.run(source, node)
    except Exception:  # It failed in the model too, or it is Python that cannot be run twice.
        return []
    body = function.body[1:] if ast.get_docstring(function) is not None else function.body
    lines = [line.encode() for line in source.split("\n")]
    starts = [0, 0]
    for line in lines:
        starts.append(starts[-1] + len(line) + 1)
    text = b"\n".join(lines)
    position = starts[body[0].lineno] if body else len(text)
    pieces: list[Json] = []
    for tree, replacement in (pair for each in body for pair in record.replacements(each)):
        start = starts[tree.lineno] + tree.col_offset
        end = starts[tree.end_lineno or 0] + (tree.end_col_offset or 0)
        if start >= position:
            written = text[start:end].decode()
            pieces.append({"text": text[position:start].decode()})
            pieces += replacement or [{"text": written, "skipped": True}]
            position = end
    pieces.append({"text": text[position:].decode()})
    indent = "\n" + " " * (body[0].col_offset if body else 0)
    pieces[0]["text"] = pieces[0]["text"].lstrip(" ")
    for piece in pieces:
        piece["text"] = piece["text"].replace(indent, "\n")
        if "node" in piece:
            piece["node"] = viewer.name(piece["node"])
    return pieces


def _span(tree: ast.expr | ast.stmt) -> tuple[Any, ...]:
    return type(tree).__name__, tree.lineno, tree.col_offset, tree.end_lineno, tree.end_col_offset


class _Record(ast.NodeTransformer):
    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self.values: dict[tuple[Any, ...], list[Any]] = {}
        self.terms: dict[tuple[Any, ...], list[Any]] = {}
        self.nodes: dict[tuple[Any, ...], Node] = {}

    def run(self, source: str, node: Node) -> None:
        tree = ast.parse(source)
        function = tree.body[0]
        assert isinstance(function, ast.FunctionDef)
        function.body = [each for old in function.body for each in self.visit(old)]
        function.name, function.returns = "_formula", None
        for argument in function.args.args:
            argument.annotation = None
        space = self.cells.space(node.place)
        names = {**space.refs, **space.spaces, **space.cells}
        names |= {"_note": self._note, "_term": self._term, "_call": self._call}
        exec(compile(ast.fix_missing_locations(tree), "formula", "exec"), names)
        self.cells.run(lambda: names["_formula"](*node.args))

    def visit(self, tree: Any) -> Any:
        if isinstance(tree, ast.pattern):
            return tree
        if not isinstance(tree, ast.expr | ast.stmt):
            return self.generic_visit(tree)
        span = ast.Constant(_span(tree))  # type: ignore[arg-type]
        is_plain = isinstance(tree, ast.Call) and not tree.keywords
        self.generic_visit(tree)
        if isinstance(tree, ast.stmt):
            return [ast.Expr(_hook("_note", span, ast.Constant(None))), tree]
        if isinstance(tree, _LOOPS):
            tree.elt = _hook("_term", span, tree.elt)
        elif isinstance(tree, ast.Call) and is_plain:
            return _hook("_call", span, tree.func, *tree.args)
        elif isinstance(tree, ast.Name) and isinstance(tree.ctx, ast.Load):
            return _hook("_note", span, tree)
        return tree

    def _note(self, span: tuple[Any, ...], value: Any) -> Any:
        self.values.setdefault(span, []).append(value)
        return value

    def _term(self, span: tuple[Any, ...], value: Any) -> Any:
        self.terms.setdefault(span, []).append(value)
        return value

    def _call(self, span: tuple[Any, ...], function: Any, *args: Any) -> Any:
        value = function(*args)
        is_cell = isinstance(function, ModelxCells) and function.is_cached
        if is_cell and (node := self.cells.node_of(function.node(*args))):
            self.nodes[span] = node
        return self._note(span, value)

    def replacements(self, tree: ast.AST) -> Iterator[tuple[ast.expr | ast.stmt, list[Json]]]:
        """In the order of the text. No pieces means that the part was not run."""
        if isinstance(tree, ast.expr | ast.stmt):
            span = _span(tree)
            values = self.values.get(span, [])
            if isinstance(tree, ast.stmt | ast.Call | ast.Name) and not values and _is_noted(tree):
                yield tree, []
                return
            if isinstance(tree, _LOOPS):
                yield tree, _listed(self.terms.get(span, []))
                return
            if len(values) == 1 and span in self.nodes:
                value = self.cells.readable(values[0])
                yield tree, [_piece(value) | {"node": self.nodes[span]}]
                return
            if len(values) == 1 and isinstance(tree, ast.Name):
                if is_number(values[0]) or isinstance(values[0], str | bool):
                    yield tree, [_piece(values[0], quoted=True)]
                return
        children = [
            each for each in ast.iter_child_nodes(tree) if not isinstance(each, ast.pattern)
        ]
        found = [pair for each in children for pair in self.replacements(each)]
        yield from sorted(found, key=lambda pair: (pair[0].lineno, pair[0].col_offset))


def _is_noted(tree: ast.stmt | ast.Call | ast.Name) -> bool:
    if isinstance(tree, ast.Name):
        return isinstance(tree.ctx, ast.Load)
    return isinstance(tree, ast.stmt) or not tree.keywords


def _hook(name: str, *args: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), list(args), [])


def _piece(value: Any, quoted: bool = False) -> Json:
    if getattr(value, "ndim", 0):
        return {"text": f"‹{type(value).__name__}›", "value": True}
    text = repr(value) if quoted and isinstance(value, str) else show_value(value, DIGITS)
    if is_number(value) and 1e7 <= abs(value) < 1e15:
        text = f"{value:.0f}"
    return {"text": f"({text})" if text.startswith("-") else text, "value": True}


def _listed(terms: list[Any]) -> list[Json]:
    """The terms of a sum or the like, in place of the loop that made them."""
    pieces: list[Json] = [{"text": "("}]
    for at, term in enumerate(terms[:TERMS_SHOWN]):
        pieces += [{"text": ", " if at else ""}, _piece(term)]
    more = f", … {len(terms):,} terms" if terms[TERMS_SHOWN:] else "" if terms else "no terms"
    return [*pieces, {"text": f"{more})"}]
