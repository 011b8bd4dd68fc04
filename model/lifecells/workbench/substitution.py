"""A formula with its values put in.

The formula is run once more, on cells that are already calculated, with a recorder around each
name and call. So this follows any Python, and knows which branch was taken.
"""

import ast
import copy
import itertools
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from types import GeneratorType
from typing import Any, NamedTuple

from modelx.core.cells import Cells as ModelxCells

from lifecells.loading.cells import Cells
from lifecells.loading.nodes import Node, Place, show_value
from lifecells.workbench.viewer import Json, Viewer, is_number

TERMS_SHOWN = 3
DIGITS = 7
_LOOPS = (ast.GeneratorExp, ast.ListComp)

Part = ast.expr | ast.stmt


class Event(NamedTuple):
    """A part of the formula was run. For a loop, it has finished one term."""

    part: str
    value: Any
    node: Node | None = None


def with_values(viewer: Viewer, node: Node) -> list[Json]:
    """Pieces of text. A value has `value`, a cell's also `node`; a part not run has `skipped`."""
    info = viewer.cells.info(node)
    source = textwrap.dedent(info.source if info else "")
    function = ast.parse(source).body[0] if source.startswith("def ") else None
    if not isinstance(function, ast.FunctionDef):
        return []
    body = function.body[1:] if ast.get_docstring(function) is not None else function.body
    space = viewer.session.space(node.place.path)
    totals = {each.written: each.call for each in (space.totals_of(node.cell) if space else ())}
    try:
        events = _Recorder(viewer.cells, totals).run(source, node)
    except Exception:  # It is Python that cannot be run outside modelx.
        return []
    pieces = _Writer(source, events).pieces(body) if body else []
    for piece in pieces:
        piece["text"] = piece["text"].replace("\n" + " " * body[0].col_offset, "\n")
        if "node" in piece:
            piece["node"] = viewer.name(piece["node"])
    return pieces


def _name(part: Part) -> str:
    """The same for a part in the tree that is run and in the tree that is written out."""
    place = part.lineno, part.col_offset, part.end_lineno, part.end_col_offset
    return f"{type(part).__name__}{place}"


def _is_recorded(part: Part) -> bool:
    if isinstance(part, ast.Name):
        return isinstance(part.ctx, ast.Load)
    return isinstance(part, ast.stmt) or (isinstance(part, ast.Call) and not part.keywords)


class _Recorder(ast.NodeTransformer):
    def __init__(self, cells: Cells, totals: Mapping[str, ast.expr]) -> None:
        """`totals` has the call that stands for each total over policies, by its dump."""
        self.cells, self.totals = cells, totals
        self.events: list[Event] = []

    def run(self, source: str, node: Node) -> list[Event]:
        tree = ast.parse(source)
        function = tree.body[0]
        assert isinstance(function, ast.FunctionDef)
        function.body = [each for old in function.body for each in self.visit(old)]
        function.name, function.returns = "_formula", None
        for argument in function.args.args:
            argument.annotation = None
        space = self.cells.space(node.place)
        names = {**space.refs, **space.spaces, **space.cells}
        for name in {each.id for each in ast.walk(tree) if isinstance(each, ast.Name)} - {*names}:
            other = self.cells.spaces.get(name)
            if other and not other.parameters:  # A rerun reads other spaces on its own changes.
                names[name] = self.cells.space(Place(name, changes=node.place.changes))
        names |= {"_note": self._note, "_call": self._call}
        exec(compile(ast.fix_missing_locations(tree), "formula", "exec"), names)
        self.cells.run(lambda: names["_formula"](*self.cells.modelx_args(node.args)))
        return self.events

    def visit(self, tree: Any) -> Any:
        if isinstance(tree, ast.pattern):
            return tree
        if self.totals and isinstance(call := self.totals.get(ast.dump(tree)), ast.Call):
            total = ast.Name(ast.unparse(call.func), ast.Load())
            return _hook("_call", ast.Constant(_name(tree)), total, *copy.deepcopy(call.args))
        self.generic_visit(tree)
        if not isinstance(tree, Part):
            return tree
        name = ast.Constant(_name(tree))
        if isinstance(tree, ast.stmt):
            return [ast.Expr(_hook("_note", name, ast.Constant(None))), tree]
        if isinstance(tree, _LOOPS):
            tree.elt = _hook("_note", name, tree.elt)
        elif isinstance(tree, ast.Call) and _is_recorded(tree):
            return _hook("_call", name, tree.func, *tree.args)
        elif _is_recorded(tree):
            return _hook("_note", name, tree)
        return tree

    def _note(self, part: str, value: Any) -> Any:
        self.events.append(Event(part, value))
        return value

    def _call(self, part: str, function: Any, *args: Any) -> Any:
        if isinstance(function, ModelxCells):  # Inside one, as in irr(), a call names no node.
            args = tuple(list(each) if isinstance(each, GeneratorType) else each for each in args)
        value = function(*args)
        is_cell = isinstance(function, ModelxCells) and function.is_cached
        node = self.cells.node_of(function.node(*args)) if is_cell else None
        self.events.append(Event(part, self.cells.readable(value), node))
        return value


def _hook(name: str, *args: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), list(args), [])


class _Writer:
    """The text of a formula, with each part that had one value replaced by it."""

    def __init__(self, source: str, events: list[Event]) -> None:
        self.source, self.events = source, events
        self.bytes = source.encode()  # Which is what a tree's columns count.
        lengths = (len(line) + 1 for line in self.bytes.split(b"\n"))
        self.line_starts = [0, 0, *itertools.accumulate(lengths)]
        self.runs: defaultdict[str, list[int]] = defaultdict(list)
        for at, event in enumerate(events):
            self.runs[event.part].append(at)

    def pieces(self, parts: Iterable[Part]) -> list[Json]:
        parts = list(parts)
        position, pieces = self._span(parts[0])[0], list[Json]()
        found = [pair for part in parts for pair in self._replacements(part)]
        for part, replacement in sorted(found, key=lambda pair: self._span(pair[0])):
            start, end = self._span(part)
            if start >= position:
                pieces += [self._text(position, start), *replacement]
                position = end
        return [*pieces, self._text(position, self._span(parts[-1])[1])]

    def _replacements(self, tree: ast.AST) -> Iterator[tuple[Part, list[Json]]]:
        if isinstance(tree, Part) and (replacement := self._replacement(tree)):
            yield tree, replacement
        elif not isinstance(tree, ast.pattern | ast.JoinedStr):
            for child in ast.iter_child_nodes(tree):
                yield from self._replacements(child)

    def _replacement(self, part: Part) -> list[Json]:
        runs = self.runs[_name(part)]
        if isinstance(part, _LOOPS):
            return self._terms(part.elt, runs)
        if not runs and _is_recorded(part):
            return [self._text(*self._span(part)) | {"skipped": True}]
        if len(runs) != 1:
            return []
        _, value, node = self.events[runs[0]]
        if node:
            return [_value(value) | {"node": node}]
        is_plain = is_number(value) or isinstance(value, str | bool)
        if isinstance(part, ast.Name) and is_plain:
            return [_value(repr(value) if isinstance(value, str) else value)]
        return []

    def _terms(self, term: ast.expr, ends: list[int]) -> list[Json]:
        """The first terms of a sum or the like, in place of the loop that made them."""
        pieces: list[Json] = [{"text": "("}]
        for start, end in itertools.pairwise([0, *ends[:TERMS_SHOWN]]):
            pieces += [{"text": ", "}] if start else []
            pieces += _Writer(self.source, self.events[start:end]).pieces([term])
        more = f", … {len(ends):,} terms" if ends[TERMS_SHOWN:] else "" if ends else "no terms"
        return [*pieces, {"text": f"{more})"}]

    def _span(self, part: Part) -> tuple[int, int]:
        end = self.line_starts[part.end_lineno or 0] + (part.end_col_offset or 0)
        return self.line_starts[part.lineno] + part.col_offset, end

    def _text(self, start: int, end: int) -> Json:
        return {"text": self.bytes[start:end].decode()}


def _value(value: Any) -> Json:
    if getattr(value, "ndim", 0):
        return {"text": f"‹{type(value).__name__}›", "value": True}
    is_large = is_number(value) and 1e7 <= abs(value) < 1e15
    text = f"{value:.0f}" if is_large else show_value(value, DIGITS)
    return {"text": f"({text})" if text.startswith("-") else text, "value": True}
