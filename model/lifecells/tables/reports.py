"""A model's cells together with its report tables: what every tool above this layer works on."""

import numbers
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from lifecells.errors import LifecellsError, suggestion
from lifecells.loading.cells import Cells
from lifecells.loading.nodes import Node, show_value
from lifecells.loading.project import Project
from lifecells.tables.layout import Layout
from lifecells.tables.table import Figure, Table

Target = Node | Figure


class Reports:
    def __init__(self, cells: Cells, layout: Layout, project: Project | None) -> None:
        self.cells = cells
        self.layout = layout
        self.project = project  # None for a saved modelx model.

    def table(self, table_id: str) -> Table:
        """The table's rows and columns on the present basis. Its figures are not yet evaluated."""
        if table_id not in self.layout.tables:
            hint = suggestion(table_id, self.layout.tables)
            raise LifecellsError(f"{self.cells.name} has no table '{table_id}'.{hint}")
        with self._in_layout(table_id):
            return Table(self.layout.tables[table_id], self.cells)

    def figures(self, table: Table) -> dict[tuple[str, str], Figure]:
        """The table's figures by row and column, leaving out its blanks."""
        with self._in_layout(table.id):
            found = {
                (row.id, column.id): figure
                for row in table.rows.values()
                for column in table.columns.values()
                if (figure := table.figure(row, column))
            }
        self.cells.expect(each.node for each in found.values())
        return found

    def all_figures(self) -> list[Figure]:
        tables = map(self.table, self.layout.tables)
        return [figure for table in tables for figure in self.figures(table).values()]

    def resolve(self, text: str) -> Target:
        """A cell, as in `Policy[40].reserve(5)`, or a figure, as in `table_2[5,reserve]`."""
        indexed = re.fullmatch(r"(\w+)\s*\[([^\]]*)\]", text.strip())
        name = indexed[1] if indexed else text.strip()
        if name in self.layout.tables and (indexed or name not in self.cells.basis.declared):
            ids = [each.strip().strip("'\"") for each in indexed[2].split(",")] if indexed else []
            return self._figure(self.table(name), ids)
        try:
            return self.cells.resolve(text)
        except LifecellsError:
            if (
                indexed
                and name not in self.cells.basis.declared
                and suggestion(name, self.layout.tables)
            ):
                self.table(name)  # Raises the better message.
            raise

    def value(self, target: Target) -> Any:
        """A figure's value is in the table's printed unit; it is text, or a number, or nan."""
        if isinstance(target, Node):
            return self.cells.evaluate(target)
        value = self.cells.evaluate(target.node)
        if isinstance(value, str):
            return value
        if not isinstance(value, numbers.Real) and not hasattr(value, "__float__"):
            raise LifecellsError(
                f"{self.layout.file}: {target} needs a number or text, "
                f"but {target.node} is {show_value(value)}."
            )
        return float(value) / target.scale + 0.0  # Adding nil turns -0.0 into 0.0.

    def _figure(self, table: Table, ids: list[str]) -> Figure:
        if len(ids) == 1 and len(table.columns) == 1:
            ids += table.columns
        if len(ids) != 2:
            raise LifecellsError(f"'{table.id}' is a table: write {table.id}[ROW,COLUMN].")
        for kind, wanted, lines in (("row", ids[0], table.rows), ("column", ids[1], table.columns)):
            if wanted not in lines:
                hint = "" if wanted.isdigit() else suggestion(wanted, lines)
                known = list(lines)
                known[8:-2] = ["..."] if len(known) > 12 else known[8:-2]
                hint = hint or f" Its {kind}s are: {', '.join(known)}."
                raise LifecellsError(f"{table.id} has no {kind} '{wanted}'.{hint}")
        with self._in_layout(table.id):
            figure = table.figure(table.rows[ids[0]], table.columns[ids[1]])
        if figure is None:
            raise LifecellsError(f"{table.id}[{ids[0]},{ids[1]}] is blank.")
        return figure

    @contextmanager
    def _in_layout(self, table_id: str) -> Iterator[None]:
        try:
            yield
        except LifecellsError as error:
            place = f"{self.layout.file}, table '{table_id}'"
            raise LifecellsError(*(f"{place}: {fault}" for fault in error.faults)) from None


def node_of(target: Target) -> Node:
    return target.node if isinstance(target, Figure) else target
