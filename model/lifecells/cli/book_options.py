"""The options of `run` that every command takes, for a model whose totals read policy files."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from lifecells.portfolio.books.options import BookOptions

Headings = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="NAME=HEADING",
        help="The policy file's heading for a column, 'id' or 'count'; or 'none'. Repeatable.",
    ),
]
Codes = Annotated[
    list[str] | None,
    typer.Option(
        "--code",
        metavar="NAME:CODE=VALUE",
        help="What a code in the policy file stands for, as in sex:1=M. Repeatable.",
    ),
]
DateOrder = Annotated[
    str | None,
    typer.Option(
        "--dates",
        metavar="ORDER",
        help="How the policy file writes a date such as 03/04/2025: day-first or month-first.",
    ),
]
Threads = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="For policy files. By default, one a core.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run policy files on this Dask cluster.")
]
NoCompile = Annotated[
    bool, typer.Option("--no-compile", help="Run every policy on modelx, slowly.")
]
_given: dict[str, Any] = {}  # To the command that is running.


def _options(
    skip_bad: Annotated[
        bool, typer.Option("--skip-bad", help="Go on past the bad rows of policy files.")
    ] = False,
    threads: Threads = None,
    scheduler: Scheduler = None,
    record: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the record of the run, as JSON.")
    ] = None,
    no_compile: NoCompile = False,
    columns: Headings = None,
    codes: Codes = None,
    dates: DateOrder = None,
) -> "BookOptions":
    from lifecells.portfolio.books.options import BookOptions
    from lifecells.portfolio.mapping import parse_mapping

    return BookOptions(
        skip_bad, threads, scheduler, parse_mapping(columns, codes, dates), record, not no_compile
    )


def book_options() -> "BookOptions":
    return _options(**_given)


def with_book_options(command: Callable[..., None]) -> Callable[..., None]:
    """Typer reads a command's options from its signature, so these are added there."""
    own, shared = inspect.signature(command), inspect.signature(_options).parameters
    added = [each for name, each in shared.items() if name not in own.parameters]

    @functools.wraps(command)
    def extended(**given: Any) -> None:
        _given.update({name: given[name] for name in shared})
        try:
            command(**{name: given[name] for name in own.parameters})
        finally:
            _given.clear()

    extended.__signature__ = own.replace(parameters=[*own.parameters.values(), *added])  # type: ignore[attr-defined]
    extended.__annotations__ = command.__annotations__ | {e.name: e.annotation for e in added}
    return extended
