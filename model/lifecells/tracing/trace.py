"""Making a trace: the folded tree of formulas and values, with everything that it reaches."""

import ast
import textwrap
from collections.abc import Hashable
from functools import cache

from lifecells.errors import counted
from lifecells.inputs.values import as_typed, key_text
from lifecells.loading.cells import Cells
from lifecells.loading.definition import INPUTS
from lifecells.loading.nodes import Node, Place
from lifecells.tables.reports import Reports, Target, node_of
from lifecells.tables.table import Figure
from lifecells.tracing.display import Leaf, Step, Trace
from lifecells.tracing.folding import Branch, fold
from lifecells.tracing.graph import figures_by_node, inputs_among, reach
from lifecells.tracing.totals import TracedTotals

__all__ = ["Leaf", "Step", "Trace", "formula_body", "leaf", "trace"]


def trace(
    reports: Reports,
    target: Target,
    depth: int | None = None,
    dependents: bool = False,
    policy: str | None = None,
) -> Trace:
    cells, start = reports.cells, node_of(target)
    value = reports.value(target)
    shown = figures_by_node(reports) if dependents else {}
    totals = TracedTotals(cells, policy)
    links = reach([start], cells.dependents if dependents else totals.precedents)
    totals.require_policy()

    def kind_of(node: Node) -> Hashable:
        info = cells.info(node)
        return (info.file, info.line, node.cell) if info else (node.place.path, node.cell)

    root = _step(cells, fold(start, links, kind_of), start, depth, shown, totals)
    if isinstance(target, Figure):
        layout = reports.layout.tables[target.table]
        formula = str(start) + ("" if target.scale == 1 else f" / {target.scale:g}")
        title = layout.title + (f" ({layout.unit})" if layout.unit else "")
        root = Step(str(target), value, title, formula, reports.layout.file, children=(root,))
    if dependents:
        ahead = (each for node, figures in shown.items() if node in links for each in figures)
        order = {table: rank for rank, table in enumerate(reports.layout.tables)}
        figures = sorted(ahead, key=lambda figure: order[figure.table])
        return Trace(root, figures={str(figure): reports.value(figure) for figure in figures})
    return Trace(root, [leaf(cells, node) for node in inputs_among(cells, links)])


def leaf(cells: Cells, node: Node) -> Leaf:
    entry = cells.entry(node)
    assert entry is not None
    value = as_typed(entry.value, cells.basis.declared.get(node.cell))
    return Leaf(node.cell, key_text(node.args), value, str(entry.origin))


@cache
def formula_body(source: str) -> str:
    """A formula without its first line and docstring; of a lone `return`, the expression."""
    source = textwrap.dedent(source)
    try:
        function = ast.parse(source).body[0]
    except (SyntaxError, IndexError):
        return source
    if not isinstance(function, ast.FunctionDef):
        return source
    body = function.body[1:] if ast.get_docstring(function) is not None else function.body
    if len(body) == 1 and isinstance(body[0], ast.Return) and body[0].value:
        return " ".join((ast.get_source_segment(source, body[0].value) or "").split())
    lines = source.split("\n")[body[0].lineno - 1 :] if body else []
    return textwrap.dedent("\n".join(lines)).strip()


def _step(
    cells: Cells,
    branch: Branch,
    above: Node,
    depth: int | None,
    shown: dict[Node, list[Figure]],
    totals: TracedTotals,
) -> Step:
    node = branch.node
    info, entry = cells.info(node), cells.entry(node)
    is_near = (
        node.place == Place(INPUTS)
        or entry is not None
        or (node.place == above.place and node != above)
    )
    notes = _notes(branch, shown.get(node, []))
    children = []
    if depth != 0:
        further = None if depth is None else depth - 1
        children = totals.steps(node) if branch.is_open and not shown else []
        children += [_step(cells, e, node, further, shown, totals) for e in branch.children]
    elif branch.children:
        notes.append("goes on below this depth")
    description = formula = source = ""
    if entry:
        declared = cells.basis.declared.get(node.cell)
        description = declared.description if declared and branch.is_open else ""
        source = str(entry.origin)
    elif info and branch.is_open:
        description, formula = info.description, formula_body(info.source)
        source = f"{info.file}:{info.line}" if info.file else ""
    return Step(
        node.call if is_near else str(node),
        leaf(cells, node).value if entry else cells.readable(cells.evaluate(node)),
        description,
        formula,
        source,
        "; ".join(notes),
        entry is not None,
        tuple(children),
    )


def _notes(branch: Branch, figures: list[Figure]) -> list[str]:
    notes = ["by way of cells not shown"] if branch.is_indirect else []
    if branch.others:
        last = branch.others[-1]
        name = last.call if last.place == branch.node.place else str(last)
        notes.append(f"and {len(branch.others):,} more like it, to {name}")
    if branch.recursion:
        steps = len(branch.recursion)
        notes.append(f"and so on to {branch.recursion[-1].call}, {counted(steps, 'step')} away")
    if figures:
        notes.append("shown as " + ", ".join(map(str, figures)))
    return notes
