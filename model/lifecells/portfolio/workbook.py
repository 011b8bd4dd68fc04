"""A run's totals as a workbook."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from lifecells.errors import LifecellsError, counted
from lifecells.excel.book import FIRST_BODY_ROW, SERIES_COLOURS, Book, new_book
from lifecells.excel.charts import styled_chart
from lifecells.portfolio.plan import Line
from lifecells.portfolio.results import Results
from lifecells.tables.formats import format_figure

MOST_ROWS = 1_048_576 - FIRST_BODY_ROW
MOST_ROWS_ON_A_PAGE = 70
MONTH_FORMAT = "mmm yyyy"


def write_workbook(results: Results, path: Path) -> None:
    plan, by = results.plan, list(map(_readable, results.by))
    whole, rows = results.groups[0], list(results.account_rows())
    if len(rows) > MOST_ROWS:
        raise LifecellsError(f"{path}: the accounts have more rows than a sheet. Write CSV.")
    heading, months = _heading(results), results.periods.are_months
    for row in rows if months else ():
        row[len(by)] = results.periods.last_day(row[len(by)])
    count, record = results.count_line, results.record
    note = f"{format_figure(results.policies, count.format)} policies"
    note += f" in {counted(record['rows'], 'row')}" if "count_column" in record else ""
    note += f" from {Path(record['policy_file']).name}"
    note += f", without {results.skipped:,} bad rows" if results.skipped else ""
    note += f". Amounts in {plan.unit}." if plan.unit else "."
    with new_book(path, results.record["title"]) as book:
        sheet = book.sheet("Values", "Values of the portfolio", note)
        total, *groups = (row[len(by) :] for row in results.value_rows())
        labels = [each.labels for each in results.groups[1:]]
        body = [[*one, *other] for one, other in zip(labels, groups, strict=True)]
        body.append(["Total", *[None] * (len(by) - 1), *total])
        _table(book, sheet, by or [""], [count, *results.value_lines], body, has_total=True)
        if whole.account:
            sheet = book.sheet("Account", "Revenue account of the portfolio", note)
            years = [row[len(by) :] for row in rows[: len(whole.account)]]
            _table(book, sheet, [heading], plan.account, years, has_months=months)
            _add_charts(book, sheet, results)
        if whole.account and by:
            sheet = book.sheet(
                "Account by group", f"Revenue account by {' and '.join(by).lower()}", note
            )
            body = rows[len(whole.account) :]
            _table(book, sheet, [*by, heading], plan.account, body, has_months=months)
            sheet.freeze_panes(FIRST_BODY_ROW, len(by) + 1)
            sheet.autofilter(FIRST_BODY_ROW - 1, 0, FIRST_BODY_ROW - 1 + len(body), len(by))
        _record_sheet(book, results.record)


def _heading(results: Results) -> str:
    plan = results.plan
    is_calendar = plan.start and (results.periods.yearly or plan.heading == "Year")
    return _readable(results.periods.name) if is_calendar else plan.heading


def _readable(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _table(
    book: Book,
    sheet: Any,
    labels: Sequence[str],
    lines: Sequence[Line],
    rows: list[list[Any]],
    has_total: bool = False,
    has_months: bool = False,  # As dates, in the last column of labels.
) -> None:
    headings = [*labels, *(line.label for line in lines)]
    book.headings(sheet, headings, range(len(labels), len(headings)))
    sheet.set_row(FIRST_BODY_ROW - 1, 28)
    for column, heading in enumerate(headings):
        line = lines[column - len(labels)] if column >= len(labels) else None
        look = {"num_format": line.format} if line else {"align": "left"}
        if has_months and column == len(labels) - 1:
            look["num_format"] = MONTH_FORMAT
        usual, last = (
            book.format("row", **look),
            book.format("total" if has_total else "row", **look),
        )
        cells = [row[column] for row in rows]
        for at, cell in enumerate(cells):
            book.write(
                sheet, FIRST_BODY_ROW + at, column, cell, last if at == len(rows) - 1 else usual
            )
        shown = [f"({max(map(abs, cells)):,.2f})"] if line else [str(cell) for cell in cells]
        shown += [MONTH_FORMAT] if look.get("num_format") == MONTH_FORMAT else []
        sheet.set_column(column, column, min(max(map(len, [*shown, *heading.split()])) + 3, 40))


def _add_charts(book: Book, sheet: Any, results: Results) -> None:
    plan, last = results.plan, FIRST_BODY_ROW + len(results.groups[0].account) - 1
    drawn = [(at, line) for at, line in enumerate(plan.account, 1) if line.id in plan.chart]
    if drawn and last < MOST_ROWS_ON_A_PAGE:
        sheet.fit_to_pages(1, 1)  # Or a page could end in the middle of a chart.
    for position, (column, line) in enumerate(drawn):
        chart = styled_chart(book, "column", line.label, _heading(results), _readable(plan.unit))
        chart.add_series(
            {
                "categories": [sheet.name, FIRST_BODY_ROW, 0, last, 0],
                "values": [sheet.name, FIRST_BODY_ROW, column, last, column],
                "fill": {"color": SERIES_COLOURS[position % len(SERIES_COLOURS)]},
                "gap": 60,
            }
        )
        chart.set_legend({"none": True})
        across, down = position % 2, position // 2
        sheet.insert_chart(last + 2 + 19 * down, 0, chart, {"x_offset": 620 * across})


def _record_sheet(book: Book, record: dict[str, Any]) -> None:
    sheet = book.sheet("Run", "Record of the run", "Hashes are SHA-256.")
    book.headings(sheet, ["Item", "Name", "Value"])
    for column, width in enumerate((18, 48, 72)):
        sheet.set_column(column, column, width)
    for row, cells in enumerate(_record_rows(record), FIRST_BODY_ROW):
        for column, cell in enumerate(cells):
            book.write(sheet, row, column, cell, book.format("row", align="left", text_wrap=True))


def _record_rows(record: dict[str, Any]) -> Iterable[tuple[str, str | None, Any]]:
    for item, content in record.items():
        pairs = content.items() if isinstance(content, dict) else [(None, content)]
        yield from ((_readable(item), name, value) for name, value in pairs)
