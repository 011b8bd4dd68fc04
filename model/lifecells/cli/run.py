"""`run`."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lifecells.cli.book_options import Codes, DateOrder, Headings, NoCompile, Scheduler, Threads
from lifecells.cli.options import InputFiles, ModelName, ProjectFolder, Settings, opened

if TYPE_CHECKING:
    from lifecells.portfolio.pipeline import Progress
    from lifecells.portfolio.results import Results

SECONDS_BETWEEN_LINES = 5
MOST_GROUPS_SHOWN = 30


def run(
    model: ModelName,
    policies: Annotated[
        str,
        typer.Argument(metavar="POLICIES", help="A CSV, Excel, Parquet or Prophet file."),
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="For the totals: .xlsx or .csv.")],
    by: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="Total by this too. Repeatable.")
    ] = None,
    columns: Headings = None,
    codes: Codes = None,
    dates: DateOrder = None,
    per_policy: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="For each policy's values: .csv or .parquet."),
    ] = None,
    skip_bad: Annotated[
        bool, typer.Option("--skip-bad", help="Go on past bad rows, and write them to a file.")
    ] = False,
    yearly: Annotated[
        bool, typer.Option("--yearly", help="Add an account by months up by calendar year.")
    ] = False,
    threads: Threads = None,
    scheduler: Scheduler = None,
    no_compile: NoCompile = False,
    project: ProjectFolder = None,
    inputs: InputFiles = None,
    settings: Settings = None,
) -> None:
    """Project a file of policies, and write its revenue account and values."""
    from lifecells.portfolio.mapping import parse_mapping
    from lifecells.portfolio.running import run_policies

    reports = opened(model, project, inputs, settings)
    with _bar() if sys.stderr.isatty() else _lines() as progress:
        results = run_policies(
            reports,
            policies,
            out,
            by=[name.strip() for each in by or () for name in each.split(",") if name.strip()],
            mapping=parse_mapping(columns, codes, dates),
            per_policy=per_policy,
            skip_bad=skip_bad,
            yearly=yearly,
            threads=threads,
            scheduler=scheduler,
            compiled=not no_compile,
            progress=progress,
        )
    _print_summary(results)


def _print_summary(results: "Results") -> None:
    from lifecells.cli.output import print_rows
    from lifecells.tables.formats import format_figure

    lines, groups = results.value_lines, results.groups
    shown = [*groups[1:], groups[0]] if len(groups) <= MOST_GROUPS_SHOWN else groups[:1]
    rows = [
        [
            "Total" if group is groups[0] else ", ".join(group.labels),
            format_figure(group.policies, results.count_line.format),
            *map(format_figure, group.values, (line.format for line in lines)),
        ]
        for group in shown
    ]
    headings = [", ".join(results.by), "Policies", *(line.label for line in lines)]
    print_rows("", headings, rows, numeric=True)
    checked = results.record["checked_on_modelx"]
    agreed = f" A sample of {checked} agrees with modelx." if checked else ""
    print(f"The formulas ran {results.record['projected']}.{agreed}", file=sys.stderr)
    print(f"Wrote {', '.join(map(str, results.files))}", file=sys.stderr)


@contextmanager
def _bar() -> Iterator["Progress"]:
    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.TextColumn("{task.completed:,.0f} rows"),
        progress.TimeRemainingColumn(),
    )
    bar = progress.Progress(*columns, console=Console(stderr=True), transient=True)
    task = bar.add_task("", total=None)

    def show(done: int, count: int | None) -> None:
        bar.update(
            task, completed=done, total=count, description="Projecting" if count else "Reading"
        )
        # Off the screen between the stages and at the end, when there may be notices to print.
        bar.stop() if done in (0, count) else bar.start()

    try:
        yield show
    finally:
        bar.stop()


@contextmanager
def _lines() -> Iterator["Progress"]:
    """For a log: a line now and then, and at the end."""
    last = time.monotonic()

    def show(done: int, count: int | None) -> None:
        nonlocal last
        if done and (done == count or time.monotonic() - last > SECONDS_BETWEEN_LINES):
            last = time.monotonic()
            print(
                f"Done {done:,} of {count:,} rows" if count else f"Read {done:,} rows",
                file=sys.stderr,
            )

    yield show
