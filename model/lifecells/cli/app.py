"""The `lifecells` command: its sub-commands, and how it ends."""

import logging
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

from lifecells.cli import analysis, build, check, projects, run, serve, trace, values
from lifecells.cli.book_options import with_book_options
from lifecells.cli.encoding import escaping_output
from lifecells.errors import LifecellsError, notices
from lifecells.version import __version__

BAD_INPUT = 2

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
COMMANDS: dict[str, Callable[..., None]] = {
    "new": projects.new,
    "list": projects.list_contents,
    "table": values.table,
    "value": values.value,
    "trace": trace.trace,
    "check": check.check,
    "build": build.build,
    "seek": analysis.seek,
    "sensitivity": analysis.sensitivity,
    "walk": analysis.walk,
    "run": run.run,
    "serve": serve.serve,
}
for _name, _command in COMMANDS.items():
    _command = _command if _name in ("new", "list", "run") else with_book_options(_command)
    # Stated, or the list of commands would cut each summary short.
    app.command(_name, short_help=(_command.__doc__ or "").partition("\n")[0])(_command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"lifecells {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Life-office models as cell formulas: traced, tested, and exported to Excel alive."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Always ends by raising SystemExit: 1 for a failed check, 2 for bad input."""
    handler = logging.StreamHandler(sys.stderr)
    notices.addHandler(handler)
    notices.setLevel(logging.INFO)
    try:
        given = list(sys.argv[1:] if arguments is None else arguments)
        given = trace.mark_bare_inputs_flag(given)
        with escaping_output():
            # Without this, Windows would expand a target such as table[5,fund] as a file pattern.
            app(given, prog_name="lifecells", windows_expand_args=False)
    except LifecellsError as error:
        print(f"error: {error}", file=sys.stderr)
        raise SystemExit(error.exit_code) from None
    except OSError as error:
        place = os.fspath(error.filename) if error.filename else "the output"
        print(f"error: {place}: {error.strerror or error}.", file=sys.stderr)
        raise SystemExit(BAD_INPUT) from None
    finally:
        notices.removeHandler(handler)
