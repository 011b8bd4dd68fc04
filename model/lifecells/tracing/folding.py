"""A graph of nodes as a tree short enough to read.

Each formula is opened once, where it is nearest to the start. Its other nodes are shown closed,
and runs of them are folded into one line. A formula or an input that is reached only through
closed nodes hangs under the nearest one shown, so none is left out.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from lifecells.loading.nodes import Node
from lifecells.tracing.graph import Links

LONGEST_RUN_SHOWN = 3


@dataclass
class Branch:
    node: Node
    is_open: bool = False
    is_indirect: bool = False  # Reached through nodes that are not shown.
    others: list[Node] = field(default_factory=list)  # Siblings of the same cell, folded into it.
    recursion: list[Node] = field(default_factory=list)  # The nodes of its own cell beyond it.
    children: list["Branch"] = field(default_factory=list)


def fold(start: Node, links: Links, kind_of: Callable[[Node], Hashable]) -> Branch:
    """`links` must be in the order that `reach` gives."""
    root = Branch(start, is_open=True)
    opened = {kind_of(start)}
    anchors = {start: root}  # For each node, the branch that shows it or the nearest one above it.

    def open_below(top: Branch) -> None:
        queue = [top]
        for branch in queue:
            runs: dict[Hashable, list[Node]] = {}
            for each in links[branch.node]:
                runs.setdefault(kind_of(each), []).append(each)
            for kind, run in runs.items():
                shown = run if len(run) <= LONGEST_RUN_SHOWN else run[:1]
                for node in shown:
                    child = Branch(node, is_open=kind not in opened, others=run[len(shown) :])
                    opened.add(kind)
                    if _same_cell(node, branch.node):
                        child.recursion = _recursion(node, links)
                    branch.children.append(child)
                    queue += [child] if child.is_open else []
                    for each in (node, *child.others):
                        anchors.setdefault(each, child)

    open_below(root)
    for node, neighbours in links.items():
        if kind_of(node) not in opened:
            opened.add(kind_of(node))
            hidden = Branch(node, is_open=True, is_indirect=True)
            anchors[node].children.append(hidden)
            anchors[node] = hidden
            open_below(hidden)
        for each in neighbours:
            anchors.setdefault(each, anchors[node])
    return root


def _recursion(start: Node, links: Links) -> list[Node]:
    chain: list[Node] = []
    while further := [
        each for each in links[chain[-1] if chain else start] if _same_cell(each, start)
    ]:
        chain.append(further[0])
    return chain


def _same_cell(node: Node, other: Node) -> bool:
    return node.cell == other.cell and node.place == other.place
