"""The values of the model as it is saved, which edited values are shown against."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lifecells.errors import LifecellsError
from lifecells.inputs.basis import Basis
from lifecells.loading.cells import Cells
from lifecells.loading.definition import INPUTS
from lifecells.loading.nodes import Node, Place
from lifecells.loading.project import Project
from lifecells.loading.project_cells import ProjectCells


class Baseline:
    """Remembers what was on screen before the edits. Anything else needs a second model."""

    def __init__(self, project: Project, of: Cells, texts: Mapping[str, str], basis: Basis) -> None:
        self.project = replace(project, unsaved=texts)
        self.name = of.name
        self.books = of.totals.books if isinstance(of, ProjectCells) else None
        self.basis = basis
        self.known: dict[Node, Any] = {}
        self._cells: ProjectCells | None = None

    def is_known(self, node: Node) -> bool:
        return node in self.known or node.place == Place(INPUTS)

    def value(self, node: Node) -> Any:
        """None if the saved model has no such value."""
        if node.place == Place(INPUTS):
            entry = self.basis.entries.get(node.cell, {}).get(node.args)
            return entry.value if entry else None
        if node not in self.known:
            self.known[node] = self._evaluate(node)
        return self.known[node]

    def close(self) -> None:
        self._cells = None

    def expect(self, nodes: list[Node]) -> None:
        """These are about to be asked for, so their totals can take one pass."""
        if self.books and (unknown := [each for each in nodes if not self.is_known(each)]):
            self._opened().expect(each for each in unknown if self._opened().info(each))

    def _opened(self) -> ProjectCells:
        self._cells = self._cells or ProjectCells(self.project, self.name, self.basis, self.books)
        return self._cells

    def _evaluate(self, node: Node) -> Any:
        cells = self._opened()
        info = cells.info(node)
        if info is None or len(info.parameters) != len(node.args):
            return None
        try:
            return cells.readable(cells.evaluate(node))
        except LifecellsError:
            return None
