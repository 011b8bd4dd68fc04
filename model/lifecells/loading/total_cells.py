"""The nodes that are totals over files of policies, and the single policies behind them."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from lifecells.errors import LifecellsError
from lifecells.inputs.values import Entry, Origin
from lifecells.loading.books import Books, FileRecord
from lifecells.loading.definition import INPUTS
from lifecells.loading.evaluation import uninterrupted
from lifecells.loading.known_totals import KNOWN, LOOK_UP, UNKNOWN, Undecided, node_of_key
from lifecells.loading.nodes import Node, Place
from lifecells.loading.rerun_cells import at_home
from lifecells.loading.total_syntax import Total
from lifecells.reruns.changes import Layer


class TotalCells:
    def __init__(self, cells: Any, books: Books | None) -> None:
        """`cells` is the `ProjectCells` that holds this."""
        self.cells, self.books = cells, books
        self.expected: list[Node] = []
        self._origins: dict[tuple[tuple[str, ...], str], Origin] = {}

    def site(self, node: Node) -> Total | None:
        space = self.cells.definition.spaces.get(node.place.name)
        member = space.members.get(node.cell) if space else None
        return member if isinstance(member, Total) else None

    def work_out(self, calculation: Callable[[], Any]) -> None:
        """All the totals that this calculation and the expected nodes can be seen to need."""
        builder, expected, self.expected = self.cells.builder, self.expected, []
        tries = [partial(self.cells.evaluate, each) for each in dict.fromkeys(expected)]
        wanted = self._gather([partial(self.cells.run, calculation), *tries])
        nodes = {key: node for key in wanted if (node := node_of_key(key))}
        if not nodes:
            raise LifecellsError("a total was given a value that is not a number.")
        homes = {key: at_home(node, self.cells.outlines) for key, node in nodes.items()}
        values, is_afresh = self._books.work_out(self.cells, list(dict.fromkeys(homes.values())))
        if is_afresh:
            builder.forget_totals()
        builder.totals.update({key: values[node] for key, node in homes.items()})
        self.expected = expected

    def _gather(self, calculations: list[Callable[[], Any]]) -> list[Any]:
        unknown: dict[Node, tuple[Any, Any]] = {}
        with self.cells.builder.totals.gathering() as wanted:
            try:
                for each in calculations:
                    while (node := _stopped_at(each)) and node not in unknown:
                        cells = self.cells.space(node.place).cells[node.cell]
                        unknown[node] = cells, self.cells.modelx_args(node.args)
                        cells[unknown[node][1]] = UNKNOWN
            finally:
                with uninterrupted():
                    for cells, arguments in unknown.values():
                        cells.clear_at(*arguments)
                    self.cells.builder.forget_totals(wanted)
        return list(wanted)

    def inputs_behind(self, total: Node) -> list[Node]:
        """Every entry of a table counts, since some policy may read it."""
        entries = self.cells.basis.entries
        names = self._books.inputs_behind(self.cells, total)
        return [Node(Place(INPUTS), name, key) for name in names for key in entries[name]]

    def evaluated(self) -> list[Node]:
        keys = self.cells.modelx_model.spaces[KNOWN].cells[LOOK_UP] if self.books else ()
        nodes = filter(None, map(node_of_key, keys))
        return list(dict.fromkeys(at_home(each, self.cells.outlines) for each in nodes))

    def records(self, totals: list[Node]) -> dict[str, FileRecord]:
        different = {(each.place.name, each.cell): each for each in totals}.values()
        found = (self._books.records(self.cells, each) for each in different)
        return {file: record for each in found for file, record in each.items()}

    def resting_on(self, node: Node) -> list[Node]:
        """The totals so far evaluated that have this input behind them."""
        totals = self.evaluated() if node.place == Place(INPUTS) else []
        return [each for each in totals if node.cell in self._books.inputs_behind(self.cells, each)]

    def policy_layer(self, file: str, *ids: str) -> Layer:
        """One policy is a rerun on the values of its row: `Policy.given(book('P1'))`."""
        if len(ids) != 1:
            raise LifecellsError(f"name one policy, as in {file}('P001').")
        row = self._books.policy(self.cells, file, ids[0])
        if row is None:
            raise LifecellsError(f"{self.cells.basis.value(file)}: has no policy '{ids[0]}'.")
        self._origins |= {((file, *ids), name): origin for name, (_, origin) in row.items()}
        return (file, *ids), tuple((name, (), "=", value, "") for name, (value, _) in row.items())

    def share(self, total: Node, policy: Layer) -> Node:
        """What one policy adds to the total."""
        site, place = self.site(total), total.place
        assert site is not None
        place = place._replace(changes=(*place.changes, policy))
        return at_home(Node(place, site.share, total.args), self.cells.outlines)

    def entry(self, node: Node) -> Entry | None:
        """Of an input that one policy's row gives."""
        if node.place.name != INPUTS or not node.place.changes:
            return None
        label, steps = node.place.changes[-1]
        origin = self._origins.get((label, node.cell))
        return Entry(steps[-1][3], origin) if origin and not steps[-1][4] else None

    @property
    def _books(self) -> Books:
        assert self.books is not None
        return self.books


def _stopped_at(calculation: Callable[[], Any]) -> Node | None:
    """The cell that tested an unknown value. Any other fault is met again on the real values."""
    try:
        with suppress(LifecellsError):
            calculation()
    except Undecided as stop:
        node: Node = stop.args[0]
        return node
    return None
