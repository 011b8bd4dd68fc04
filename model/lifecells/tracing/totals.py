"""A total in a trace: its files, its groups, its largest policies, and one policy opened."""

from lifecells.errors import LifecellsError
from lifecells.loading.cells import Cells
from lifecells.loading.nodes import Node
from lifecells.loading.project_cells import ProjectCells
from lifecells.loading.total_cells import TotalCells
from lifecells.tracing.display import Step


class TracedTotals:
    def __init__(self, cells: Cells, policy: str | None) -> None:
        """With no policy named, the largest of the nearest total is opened."""
        self.cells, self.policy, self.opened = cells, policy, dict[Node, list[Node]]()
        self.totals: TotalCells | None = cells.totals if isinstance(cells, ProjectCells) else None

    def precedents(self, node: Node) -> list[Node]:
        if self.totals and self.totals.site(node) and (shares := self._shares(self.totals, node)):
            self.opened[node] = shares
        return [*self.opened.get(node, ()), *self.cells.precedents(node)]

    def require_policy(self) -> None:
        if self.policy and not self.opened:
            raise LifecellsError(f"no total behind this figure has a policy '{self.policy}'.")

    def steps(self, node: Node) -> list[Step]:
        """One for each file of a total."""
        if not (self.totals and self.totals.books and self.totals.site(node)):
            return []
        records, found = self.totals.books.records(self.cells, node), []
        for file, total in self.totals.books.by_file(self.cells, node).items():
            record = records[file]
            groups = sorted(total.groups.items(), key=lambda each: -abs(each[1]))
            column = record.columns.get(record.grouped_by)
            parts = [Step(f"{column} {word}", value) for word, value in groups if value]
            parts += [
                Step(f"policy {each.id}", each.value, source=f"{record.label}:{each.row}")
                for each in total.largest
            ]
            about = "Its groups and its largest policies. To open one, add --policy ID."
            told = about * bool(parts), "", record.label, record.extent
            found.append(Step(file, total.value, *told, children=tuple(parts)))
        return found

    def _shares(self, totals: TotalCells, node: Node) -> list[Node]:
        assert totals.books is not None
        files = totals.books.by_file(self.cells, node)
        if self.policy:
            chosen = [
                (e, self.policy) for e in files if totals.books.policy(self.cells, e, self.policy)
            ]
        else:
            sizes = [
                (abs(e.value), file, e.id) for file, each in files.items() for e in each.largest
            ]
            chosen = [max(sizes)[1:]] if sizes and not self.opened else []
        shares = [totals.share(node, totals.policy_layer(*each)) for each in chosen]
        for each in shares:
            self.cells.evaluate(each)
        return shares
