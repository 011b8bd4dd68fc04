"""`table` and `value`."""

import textwrap
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lifecells.cli.options import (
    Format,
    InputFiles,
    ModelName,
    OutputFormat,
    ProjectFolder,
    Settings,
    TargetText,
    opened,
)
from lifecells.errors import LifecellsError

if TYPE_CHECKING:
    from lifecells.tables.table import Figure, Table

HEADING_WIDTH = 12


def value(
    model: ModelName,
    target: TargetText,
    project: ProjectFolder = None,
    inputs: InputFiles = None,
    settings: Settings = None,
) -> None:
    """Print one number, at full precision."""
    from lifecells.cli.output import full_precision

    reports = opened(model, project, inputs, settings)
    print(full_precision(reports.cells.readable(reports.value(reports.resolve(target)))))


def table(
    model: ModelName,
    table_id: Annotated[str | None, typer.Argument(metavar="[TABLE]")] = None,
    output: OutputFormat = Format.text,
    project: ProjectFolder = None,
    inputs: InputFiles = None,
    settings: Settings = None,
) -> None:
    """Print one table or all. CSV and JSON give every figure at full precision."""
    from lifecells.cli.output import print_csv, print_json

    reports = opened(model, project, inputs, settings)
    if not reports.layout.tables:
        raise LifecellsError(f"{reports.cells.name} has no report tables. Try: lifecells value")
    tables = [reports.table(each) for each in ([table_id] if table_id else reports.layout.tables)]
    figures = [reports.figures(each).values() for each in tables]
    values = [{figure: reports.value(figure) for figure in each} for each in figures]
    headings = ("table", "row", "column", "value")
    rows = [(at.table, at.row, at.column, value) for each in values for at, value in each.items()]
    if output is Format.csv:
        print_csv(headings, rows)
    elif output is Format.json:
        print_json([dict(zip(headings, row, strict=True)) for row in rows])
    else:
        for position, each in enumerate(tables):
            print("\n" * (position > 0), end="")
            _print_table(each, values[position])


def _print_table(table: "Table", values: dict["Figure", Any]) -> None:
    from lifecells.cli.output import print_rows
    from lifecells.tables.formats import format_figure

    layout = table.layout
    texts = {(at.row, at.column): format_figure(value, at.format) for at, value in values.items()}
    labels = [layout.heading, *(column.label for column in table.columns.values())]
    print_rows(
        f"{layout.title} [{layout.id}]" + (f"\n{layout.unit}" if layout.unit else ""),
        [textwrap.fill(label, HEADING_WIDTH, break_long_words=False) for label in labels],
        [
            [row.label, *(texts.get((row.id, column), "") for column in table.columns)]
            for row in table.rows.values()
        ],
        numeric=True,
    )
    if layout.note:
        print(layout.note)
