"""Walking the links between nodes."""

from collections.abc import Callable, Iterable

from lifecells.loading.cells import Cells
from lifecells.loading.nodes import Node
from lifecells.tables.reports import Reports
from lifecells.tables.table import Figure

Links = dict[Node, list[Node]]


def reach(starts: Iterable[Node], neighbours: Callable[[Node], list[Node]]) -> Links:
    """Every node that can be reached, nearest first, each with its neighbours."""
    links: Links = {}
    queue = list(dict.fromkeys(starts))
    queued = set(queue)
    for node in queue:
        links[node] = neighbours(node)
        queue += [each for each in links[node] if each not in queued]
        queued.update(links[node])
    return links


def inputs_behind(cells: Cells, node: Node) -> list[Node]:
    """The single input values that the node was calculated from."""
    cells.evaluate(node)
    return inputs_among(cells, reach([node], cells.precedents))


def inputs_among(cells: Cells, nodes: Iterable[Node]) -> list[Node]:
    """The nodes that are inputs: by name, and a table's entries in the table's order."""
    found = [node for node in nodes if cells.entry(node)]
    ranks = {
        (name, key): rank
        for name in {node.cell for node in found}
        for rank, key in enumerate(cells.basis.entries.get(name, ()))
    }
    return sorted(found, key=lambda node: (node.cell, ranks.get((node.cell, node.args), 0)))


def figures_by_node(reports: Reports) -> dict[Node, list[Figure]]:
    """Evaluate every table, since modelx knows only the dependents that have been calculated."""
    shown: dict[Node, list[Figure]] = {}
    for figure in reports.all_figures():
        reports.cells.evaluate(figure.node)
        shown.setdefault(figure.node, []).append(figure)
    return shown
