"""One policy in full, for an auditor: its share of each total, alive from its own row."""

from dataclasses import dataclass, replace
from typing import Any

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.excel.book import FIRST_BODY_ROW, Book
from lifecells.excel.report_sheet import ReportSheet, Shown
from lifecells.inputs.basis import Basis
from lifecells.inputs.change_files import declared_as_value
from lifecells.inputs.values import Entries, Entry
from lifecells.loading.cells import Cells
from lifecells.loading.nodes import Node
from lifecells.loading.project_cells import ProjectCells
from lifecells.reruns.changes import Changes, Layer
from lifecells.tables.table import readable

_NOTE = "Each figure is for one policy. A total takes it times the count of its row."
_HOW_TO_USE = (
    "Its terms are the last rows of the sheet Inputs. An edit of them moves these figures, "
    "but no total and no report.",
    "A total to which it adds nothing is not listed. Nor are reruns such as sensitivities.",
)


@dataclass(frozen=True)
class Share:
    node: Node
    cell: str  # In which the total is written.
    file: str  # The input whose row it is.
    basis: str


@dataclass(frozen=True)
class OnePolicy:
    id: str
    shares: list[Share]
    inputs: list[str]  # Those that its rows give.


def one_policy(cells: Cells, policy: str) -> OnePolicy:
    """Its share of each total so far evaluated, but those of a formula's own reruns.

    The basis gains an input for each value of its row, so that the workbook has them alive.
    """
    if not isinstance(cells, ProjectCells) or cells.totals.books is None:
        raise LifecellsError(
            f"{cells.name} has no totals over policy files, and so no policy to show."
        )
    books, basis = cells.totals.books, cells.basis
    totals = [e for e in cells.totals.evaluated() if _is_on_a_basis(e.place.changes, basis)]
    wanted = [(each, file) for each in totals for file in books.by_file(cells, each)]
    declared: dict[str, Input] = {}
    entries: dict[str, Entries] = {}
    layers: dict[str, Layer] = {}
    for file in dict.fromkeys(file for _, file in wanted):
        if row := books.policy(cells, file, policy):
            for name, (value, origin) in row.items():
                about = f"Of policy {policy}: {basis.inputs[name].description}"
                declared[f"{file}_{name}"] = declared_as_value(basis.inputs[name], about)
                entries[f"{file}_{name}"] = {(): Entry(value, origin)}
            layers[file] = (file, policy), tuple((e, (), "=", 0, f"{file}_{e}") for e in row)
    if not layers:
        raise LifecellsError(f"no total in the workbook has a policy '{policy}'.")
    cells.use(
        replace(
            basis, declared={**basis.declared, **declared}, entries={**basis.entries, **entries}
        )
    )
    shares: dict[Node, Share] = {}
    for total, file in wanted:
        if file in layers and (site := cells.totals.site(total)):
            node = cells.totals.share(total, layers[file])
            shares[node] = Share(node, site.cell, file, _in_words(total.place.changes))
    adding = [each for each in shares.values() if cells.evaluate(each.node)]
    return OnePolicy(policy, adding or [*shares.values()][:1], list(declared))


def _is_on_a_basis(changes: Changes, basis: Basis) -> bool:
    """Whether they all come from files of changes, or are switches that go with those."""
    switches = {name for name, each in basis.declared.items() if each.switch}
    return all(label or {step[0] for step in steps} <= switches for label, steps in changes)


def _in_words(changes: Changes) -> str:
    groups: dict[str, list[str]] = {}
    for label, steps in changes:
        for name, value in [label] if label else [(step[0], step[3]) for step in steps]:
            groups.setdefault(name, []).append(str(value))
    return "; ".join(f"{name}: {', '.join(each)}" for name, each in groups.items()) or "as given"


def write_policy(book: Book, cells: Cells, policy: OnePolicy) -> ReportSheet:
    """A block for each cell that has totals, with a column for each of their arguments."""
    title = f"Policy {policy.id}: what it adds to each total"
    sheet = book.sheet(f"Policy {policy.id}", title, _NOTE)
    blocks: dict[tuple[str, str], list[dict[str, Any]]] = {}
    for share in policy.shares:
        info = cells.spaces[share.node.place.path].cells[share.node.cell]
        names = (readable(each.replace("__", " ")) for each in info.parameters)
        line = {"Its row of": share.file, "One policy": share.node, "Basis": share.basis}
        line |= dict(zip(names, share.node.args, strict=True))
        blocks.setdefault((share.node.place.path, share.cell), []).append(line)
    headings = {at: list(dict.fromkeys(e for line in b for e in line)) for at, b in blocks.items()}
    width = max(map(len, headings.values()))
    sheet.set_column(0, 0, 22)
    sheet.set_column(1, width - 1, 14)
    sheet.set_column(2, 2, max(14, *(len(each.basis) + 3 for each in policy.shares)))
    for row, text in enumerate(_HOW_TO_USE, FIRST_BODY_ROW - 1):
        book.write(sheet, row, 0, text, book.format("aside"))
    shown = []
    for (space, cell), lines in blocks.items():
        row += 3
        about = cells.spaces[space].cells[cell].description.partition("\n")[0]
        book.write(sheet, row - 1, 0, f"{space}.{cell}: {about}", book.format("section"))
        for column, heading in enumerate(headings[space, cell]):
            align = {"align": "right" if column == 1 else "left", "indent": int(column > 1)}
            book.write(sheet, row, column, heading, book.format("heading", **align))
            for at, line in enumerate(lines, row + 1):
                value: Any = line.get(heading)
                form = book.format("row", **align)
                if isinstance(node := value, Node):
                    value = float(cells.evaluate(node))
                    digits = "#,##0.00" if abs(value) >= 1 else "0.000000"
                    form = book.format("row", num_format=digits)
                    shown.append(Shown(at, column, node, 1, value, form))
                book.write(sheet, at, column, value, form)
        row += len(lines)
    return ReportSheet(sheet, title, shown)
