"""A model's whole workbook."""

from pathlib import Path

from lifecells.excel.book import new_book
from lifecells.excel.contents import Contents
from lifecells.excel.input_sheets import write_inputs
from lifecells.excel.reconciliation import reconcile, write_reconciliation
from lifecells.excel.report_sheet import write_report
from lifecells.tables.reports import Reports


def write_workbook(reports: Reports, path: Path) -> None:
    with new_book(path, reports.layout.title) as book:
        contents = Contents(book, reports)
        for sheet in write_inputs(book, reports.cells.basis):
            contents.add("Inputs", sheet, "Values with their sources")
        for table_id, layout in reports.layout.tables.items():
            contents.add(
                "Reports", write_report(book, reports, reports.table(table_id)), layout.title
            )
        comparisons, verdict = reconcile(reports)
        contents.notes.append(verdict)
        if comparisons:
            contents.add(
                "Checks", write_reconciliation(book, comparisons), "Printed against computed"
            )
        contents.write()
