"""`seek`, `sensitivity` and `walk`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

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
from lifecells.errors import LifecellsError, notices

if TYPE_CHECKING:
    from lifecells.analysis.display import Result
    from lifecells.analysis.sensitivity import Sensitivities
    from lifecells.analysis.trials import Progress
    from lifecells.analysis.walk import Walk

Workbook = Annotated[
    Path | None, typer.Option("--out", metavar="FILE.xlsx", help="Write a workbook with a chart.")
]


def seek(
    model: ModelName,
    target: TargetText,
    to: Annotated[str, typer.Option(metavar="X", help="The goal, such as 0 or 5%.")],
    by: Annotated[
        str,
        typer.Option(metavar="INPUT", help="The input to solve for: NAME, 'NAME[KEY]' or a table."),
    ],
    project: ProjectFolder = None,
    inputs: InputFiles = None,
    settings: Settings = None,
) -> None:
    """Find the value of an input at which the target reaches a goal, and print it last."""
    from lifecells.analysis.seek import seek as solve
    from lifecells.cli.output import full_precision

    reports = opened(model, project, inputs, settings)
    with _progress_bar() as progress:
        solution = solve(reports, target, to, by, progress)
    _print(solution, Format.text)
    print(full_precision(solution.value))


def sensitivity(
    model: ModelName,
    target: TargetText,
    by: Annotated[
        list[str] | None,
        typer.Option(
            metavar="INPUT",
            help="An input to shock. Repeatable. By default, all that the target depends on.",
        ),
    ] = None,
    shock: Annotated[
        str, typer.Option(metavar="SHARE", help="The share of its value by which an input moves.")
    ] = "10%",
    step: Annotated[
        list[str] | None,
        typer.Option(
            metavar="INPUT=AMOUNT", help="Move this input by an amount instead. Repeatable."
        ),
    ] = None,
    together: Annotated[
        bool, typer.Option("--together", help="Also shock the inputs all at once.")
    ] = False,
    out: Workbook = None,
    output: OutputFormat = Format.text,
    project: ProjectFolder = None,
    inputs: InputFiles = None,
    settings: Settings = None,
) -> None:
    """Shock inputs down and up, and rank them by their effect on the target."""
    from lifecells.analysis.sensitivity import sensitivity as shock_inputs

    _check_out(out, inputs or [])
    steps = dict(map(_split_step, step or ()))
    reports = opened(model, project, inputs, settings)
    with _progress_bar() as progress:
        result = shock_inputs(
            reports,
            target,
            by or (),
            shock=shock,
            steps=steps,
            together=together,
            progress=progress,
        )
    _deliver(result, output, out)


def walk(
    model: ModelName,
    target: TargetText,
    to: Annotated[
        str,
        typer.Option(metavar="FILE", help="The new basis: name,value and, optionally, group."),
    ],
    order_free: Annotated[
        bool,
        typer.Option("--order-free", help="Average over all orders (Shapley); at most 12 steps."),
    ] = False,
    out: Workbook = None,
    output: OutputFormat = Format.text,
    project: ProjectFolder = None,
    inputs: InputFiles = None,
    settings: Settings = None,
) -> None:
    """Analyse the change in the target from the present basis to another, a step at a time."""
    from lifecells.analysis.walk import walk as walk_to

    _check_out(out, [to, *(inputs or [])])
    reports = opened(model, project, inputs, settings)
    with _progress_bar() as progress:
        result = walk_to(reports, target, to, order_free=order_free, progress=progress)
    _deliver(result, output, out)


def _split_step(text: str) -> tuple[str, str]:
    name, equals, amount = text.partition("=")
    if not equals:
        raise LifecellsError(f"--step {text}: write INPUT=AMOUNT.")
    return name.strip(), amount


def _check_out(out: Path | None, sources: list[str]) -> None:
    """Before the runs, which may take long."""
    from lifecells.analysis.sheet import check_workbook_path
    from lifecells.inputs.sheets import split_sheet

    if out is not None:
        check_workbook_path(out)
        if out.resolve() in (split_sheet(each)[0].resolve() for each in sources):
            raise LifecellsError(f"{out}: is also an input. Give --out another name.")


def _deliver(result: "Sensitivities | Walk", output: Format, out: Path | None) -> None:
    _print(result, output)
    if out is not None:
        result.to_excel(out)
        notices.info(f"Wrote {out}")


def _print(result: "Result", output: Format) -> None:
    from lifecells.cli.output import print_csv, print_json, print_rows

    records = result.records()
    if output is Format.json:
        print_json(records)
    elif output is Format.csv:
        rows = (["" if each is None else each for each in row.values()] for row in records)
        print_csv(list(records[0]), rows)
    else:
        shown = result.display()
        print_rows(shown.title, shown.headings, shown.rows, numeric=True)
        print("", *shown.notes, sep="\n")


@contextmanager
def _progress_bar() -> Iterator["Progress"]:
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=Console(file=sys.stderr),
        transient=True,
        disable=not sys.stderr.isatty(),
    ) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total, label: bar.update(
            task, completed=done, total=total or None, description=label[:60]
        )
