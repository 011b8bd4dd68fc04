"""A model's whole workbook."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from lifecells.errors import LifecellsError, counted, notices
from lifecells.excel.book import STATUS_ROW, Book, new_book
from lifecells.excel.contents import Contents
from lifecells.excel.input_sheets import InputSheets
from lifecells.excel.live.calculation import Calculation
from lifecells.excel.live_workbook import frozen_inputs, untranslated_cells, write_live_sheets
from lifecells.excel.policy_files import write_policy_files
from lifecells.excel.policy_sheet import OnePolicy, one_policy, write_policy
from lifecells.excel.reconciliation import reconcile, write_reconciliation
from lifecells.excel.report_sheet import write_report
from lifecells.excel.target_sheets import write_targets
from lifecells.excel.waterfall import Waterfalls
from lifecells.inputs import own_workbook
from lifecells.inputs.values import Entries
from lifecells.loading.evaluation import without_collection
from lifecells.loading.project_cells import ProjectCells
from lifecells.tables.reports import Reports, Target, node_of
from lifecells.tables.table import Table

LONGEST_SAVED_TABLE = 5_000  # Of a longer one, only the entries that are read are written.
MOST_NAMED = 12


@dataclass
class Summary:
    """What went into a workbook. One of values has none of these."""

    formulas: int = 0
    nodes: int = 0
    untranslated: int = 0
    frozen: list[str] = field(default_factory=list)
    totals: int = 0

    def __str__(self) -> str:
        if not self.formulas:
            return "values only"
        frozen = ", ".join(self.frozen[:MOST_NAMED]) + (", ..." if self.frozen[MOST_NAMED:] else "")
        totals = f", {counted(self.totals, 'total')} of policies as values" * bool(self.totals)
        share = 1000 * (self.nodes - self.untranslated) // self.nodes / 10 if self.nodes else 100
        return (
            f"{self.formulas:,} formulas; {self.nodes:,} nodes, {share:g}% live, "
            f"{self.untranslated:,} untranslated{totals}; frozen: {frozen or 'nothing'}"
        )


def write_workbook(
    reports: Reports,
    path: Path,
    *,
    values: bool = False,
    tables: Iterable[str] = (),
    targets: Iterable[str] = (),
    policy: str | None = None,
    progress: Callable[[str], None] = lambda stage: None,
) -> Summary:
    """Write the chosen tables and targets, or else all the tables: alive, or only their values."""
    ids, wanted = _listed(tables), _listed(targets)
    if reports.project is None and not wanted:
        raise LifecellsError(
            f"{reports.cells.name} is a saved model, which has no tables. "
            "Name what to export, as in --target 'Projection[1].pv_net_cf()'."
        )
    is_whole = not (ids or wanted)
    with (
        without_collection(),
        reports.cells.restoring(),
        new_book(path, reports.layout.title) as book,
    ):
        progress("calculating")
        chosen = [reports.table(each) for each in (reports.layout.tables if is_whole else ids)]
        named = [reports.resolve(text) for text in wanted]
        figures = [each for table in chosen for each in reports.figures(table).values()]
        _evaluate(reports, chosen, [*named, *figures])
        audited = None if policy is None else one_policy(reports.cells, policy)
        shares = [each.node for each in audited.shares] if audited else []
        if audited:
            _evaluate(reports, chosen, [*named, *figures, *shares])
        if not values:
            progress("translating")
        calculation = None if values else _translate(reports, chosen, [*named, *figures, *shares])
        progress("writing")
        frozen = _write(book, reports, chosen, named, audited, calculation, is_whole)
    if calculation is None:
        return Summary()
    untranslated = untranslated_cells(calculation)
    for cell, reason in untranslated[:MOST_NAMED]:
        notices.warning(f"{path.name}: {cell} is written as a value: {reason}.")
    if more := len(untranslated[MOST_NAMED:]):
        notices.warning(f"{path.name}: so are {more:,} more cells, which the contents sheet lists.")
    return Summary(
        sum(len(row) for rows in book.formulas.values() for row in rows.values()),
        calculation.nodes,
        len(calculation.untranslated),
        frozen,
        len(calculation.totals),
    )


def _listed(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names))


def _evaluate(reports: Reports, tables: list[Table], wanted: list[Target]) -> None:
    reports.cells.expect(map(node_of, wanted))
    for each in [*wanted, *(node for table in tables for node in table.shape_nodes)]:
        reports.value(each)


def _translate(reports: Reports, tables: list[Table], wanted: list[Target]) -> Calculation:
    shapes = [node for table in tables for node in table.shape_nodes]
    calculation = Calculation(reports.cells, shapes, list(dict.fromkeys(map(node_of, wanted))))
    for name in (name for table in tables for name in table.shape_tables):
        calculation.inputs[name].is_read = True
    return calculation


def _write(
    book: Book,
    reports: Reports,
    tables: list[Table],
    targets: list[Target],
    policy: OnePolicy | None,
    calculation: Calculation | None,
    is_whole: bool,
) -> list[str]:
    """Gives the names of the frozen inputs."""
    basis = reports.cells.basis
    contents = Contents(book, reports)
    shown = {name: _shown(reports, name, calculation, is_whole) for name in basis.declared}
    of_policy = policy.inputs if policy else []
    inputs = InputSheets(book, basis, shown, calculation, of_policy)
    for sheet in inputs.write_first():
        contents.add("Inputs", sheet, "Values with their sources")
    report_sheets = write_targets(book, reports, targets)
    waterfalls = Waterfalls(book, is_alive=calculation is not None)
    report_sheets += [write_report(book, reports, table, waterfalls) for table in tables]
    report_sheets += [write_policy(book, reports.cells, policy)] if policy else []
    for report in report_sheets:
        contents.add("Reports", report.sheet, report.title)
    for sheet in inputs.write_last():
        contents.add("Inputs", sheet, "The longest tables, with their sources")
    if isinstance(cells := reports.cells, ProjectCells) and (totals := cells.totals.evaluated()):
        records = cells.totals.records(totals)
        contents.add("Inputs", write_policy_files(book, records), "The files behind the totals")
        for slot in calculation.totals if calculation else ():
            site = cells.totals.site(slot.node)
            files = (records[each] for each in (site.files if site else ()))
            told = (f"{each.label} ({each.extent}; SHA-256 {each.digest})" for each in files)
            slot.column.description = f"A value, from {' and '.join(told)}."
    waterfalls.write()
    comparisons, verdict = reconcile(reports, [table.id for table in tables])
    contents.notes.append(verdict)
    if comparisons:
        reconciliation = write_reconciliation(book, comparisons)
        contents.add("Checks", reconciliation, "Printed against computed, as built")
    if calculation:
        checks = write_live_sheets(
            contents, calculation, inputs.placed, report_sheets, waterfalls.sheet
        )
        if comparisons:
            stale = "The reports have moved, and this sheet has not."
            checks.show_edits(reconciliation, STATUS_ROW, 1, stale, "The inputs are as built.")
    contents.write(of_policy)
    record = book.workbook.add_worksheet(own_workbook.RECORD)
    record.hide()
    for row, line in enumerate(own_workbook.record_rows(basis, shown, book.formulas, of_policy)):
        for column, value in enumerate(line):
            book.write(record, row, column, value)
    return [name for name, _ in frozen_inputs(calculation, inputs.placed)] if calculation else []


def _shown(reports: Reports, name: str, calculation: Calculation | None, is_whole: bool) -> Entries:
    basis = reports.cells.basis
    entries = basis.entries[name]
    is_long = reports.project is None and len(entries) > LONGEST_SAVED_TABLE
    if is_whole or not basis.declared[name].by:
        return entries
    if calculation is None:
        return {} if is_long else entries
    column = calculation.inputs[name]
    if is_long and not column.is_searched:
        return {key: entry for key, entry in entries.items() if key in column.slots}
    return entries if column.is_read else {}
