"""One number: its formula, its precedents and dependents, and the inputs behind it."""

import itertools
from typing import Any

from lifecells.declarations import Input
from lifecells.inputs.dates import dates_allowed
from lifecells.inputs.values import Entry, bounds, key_text
from lifecells.loading.cells import CellInfo
from lifecells.loading.definition import INPUTS
from lifecells.loading.nodes import Node, Place
from lifecells.tables.table import Figure
from lifecells.tracing.graph import inputs_among, reach
from lifecells.workbench.formula_text import written_cell
from lifecells.workbench.substitution import with_values
from lifecells.workbench.totals import files_behind
from lifecells.workbench.viewer import Fault, Json, Viewer

MOST_LISTED = 300


def details(viewer: Viewer, at: str) -> Json:
    cells, node = viewer.cells, viewer.node(at)
    info = cells.info(node)
    found: Json = {"node": viewer.name(node), "view": home_of(viewer, node), "precedents": []}
    if info:
        found["description"] = info.description
        if node.place.path in cells.spaces:  # Or it is an input, as a rerun has changed it.
            found["formula"] = _formula(viewer, node, info)
        if len(node.args) != len(info.parameters):
            return found | {"node": f"{node.place}.{node.cell}", "text": "", "bare": True}
    value = viewer.value(node)
    found |= viewer.shown(node, value)
    if isinstance(target := viewer.target(at), Figure):
        found["figure"] = viewer.shown(node, value, target.format, target.scale) | {
            "name": str(target),
            "unit": viewer.session.reports.layout.tables[target.table].unit,
        }
        found["view"] = {"table": target.table}
    if isinstance(value, Fault):
        return found
    if getattr(value, "ndim", 0):
        found["contents"] = str(value)[:5000]
    if entry := cells.entry(node):
        declared = cells.basis.declared.get(node.cell)
        found["entry"] = _origin(entry) | {"input": viewer.input_name(node)}
        if declared:
            found["entry"] |= {"unit": declared.unit, "allowed": _allowed(declared)}
            found["description"] = declared.description
        return found
    precedents = cells.precedents(node)
    return found | {
        "values": with_values(viewer, node),
        "precedents": _listed(viewer, node, _by_cell(viewer, precedents)),
        "files": files_behind(viewer, node),
        "precedentCount": len(precedents),
        "lit": [viewer.name(each) for each in precedents[:20_000]],
    }


def home_of(viewer: Viewer, node: Node) -> Json:
    """The sheet that the node is on. Its own sheet fills in the rest from the node."""
    if viewer.cells.info(node) and node.place.path in viewer.cells.spaces:
        return {"space": node.place.path}
    return {"input": node.cell if node.cell in viewer.cells.basis.declared else ""}


def dependents(viewer: Viewer, at: str, everything: bool = False) -> Json:
    """modelx knows only the dependents that it has calculated, so all of them take a full run."""
    node = viewer.node(at)
    figures = list(viewer.session.reports.all_figures()) if everything else []
    viewer.values([node, *(figure.node for figure in figures)])
    found = viewer.cells.dependents(node)
    result: Json = {"items": _listed(viewer, node, _by_cell(viewer, found)), "count": len(found)}
    if everything:
        ahead = _reach(viewer, node, viewer.cells.dependents)
        moved = [figure for figure in figures if figure.node in ahead]
        titles = viewer.session.reports.layout.tables
        result["tables"] = [
            {"title": titles[table].title, "count": len(group), "first": str(group[0])}
            for table, run in itertools.groupby(moved, lambda figure: figure.table)
            if (group := list(run))
        ]
    return result


def inputs_behind(viewer: Viewer, at: str) -> Json:
    """By name, each with the entries that were read."""
    cells, node = viewer.cells, viewer.node(at)
    cells.evaluate(node)
    leaves = inputs_among(cells, _reach(viewer, node, cells.precedents))
    groups = []
    for name, run in itertools.groupby(leaves, lambda each: each.cell):
        nodes = list(run)
        items = _listed(viewer, node, nodes)
        span = f"{key_text(nodes[0].args)} to {key_text(nodes[-1].args)}"
        groups.append({"name": name, "count": len(nodes), "span": span, "items": items})
    return {"groups": groups, "count": len(leaves)}


def _reach(viewer: Viewer, start: Node, neighbours: Any) -> dict[Node, list[Node]]:
    def patiently(node: Node) -> list[Node]:
        viewer.tick(0, 0, "Tracing")
        return list(neighbours(node))

    return reach([start], patiently)


def _by_cell(viewer: Viewer, nodes: list[Node]) -> list[Node]:
    """Each cell's nodes together, and amounts before the terms and ages that only shape them."""
    runs: dict[tuple[str, str], list[Node]] = {}
    for node in nodes:
        runs.setdefault((node.place.path, node.cell), []).append(node)
    ordered = sorted(runs.values(), key=lambda run: not isinstance(viewer.value(run[0]), float))
    return [node for run in ordered for node in run]


def _listed(viewer: Viewer, near: Node, nodes: list[Node]) -> list[Json]:
    cells, items = viewer.cells, []
    for node in nodes[:MOST_LISTED]:
        info, entry = cells.info(node), cells.entry(node)
        declared = cells.basis.declared.get(node.cell) if entry else None
        item = viewer.shown(node, viewer.value(node)) | {
            "label": node.call.removesuffix("()") if entry else node.call,
            "place": ""
            if node.place == near.place or node.place == Place(INPUTS)
            else str(node.place),
            "description": (declared or info or Input("")).description,
        }
        items.append(item | ({"entry": _origin(entry)} if entry else {}))
    return items


def _origin(entry: Entry) -> Json:
    return {"place": entry.origin.in_words, "source": entry.origin.source}


def _formula(viewer: Viewer, node: Node, info: CellInfo) -> Json:
    spaces = viewer.cells.spaces
    sharing = [
        name
        for name, space in viewer.cells.shown_spaces.items()
        if node.cell in space.cells and space.cells[node.cell].file == info.file
    ]
    source = info.source
    if viewer.session.can_edit:
        source = written_cell(viewer.session.cells.definition, info.file, node.cell) or source
    return {
        "space": node.place.path,
        "cell": node.cell,
        "source": source.strip(),
        "file": info.file,
        "line": info.line,
        "inherited": info.file != spaces[node.place.path].file,
        "sharing": sharing,
        "partOf": viewer.session.part_of(node.place.path, node.cell),
    }


def _allowed(declared: Input) -> str:
    low, high = bounds(declared)
    if declared.choices:
        return "one of " + ", ".join(declared.choices)
    if declared.date:
        return dates_allowed(declared)
    if declared.switch:
        return "1 (on) or 0 (off)"
    limits = [
        f"{word} {each:g}" for word, each in (("from", low), ("up to", high)) if each is not None
    ]
    return " ".join(["a whole number"] * declared.whole + limits)
