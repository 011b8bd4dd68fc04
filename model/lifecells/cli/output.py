"""Printing results as tables, CSV and JSON."""

import csv
import io
import json
import math
import numbers
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from lifecells.cli.encoding import as_written, print_data
from lifecells.files import csv_text

UNWRAPPED = 10_000


def console(*, wrap: bool = True) -> Console:
    """Lines are wrapped only for a terminal, so that a file or a pipe gets whole ones."""
    width = None if wrap and sys.stdout.isatty() else UNWRAPPED
    return Console(width=width, markup=False, highlight=False, emoji=False)


def print_rows(
    title: str, headings: Sequence[str], rows: Iterable[Sequence[str]], *, numeric: bool = False
) -> None:
    """A table of text. One of numbers, after its first column, is never wrapped or cut short."""
    table = Table(box=box.SIMPLE_HEAD, show_header=bool(headings), show_edge=False, pad_edge=False)
    rows = list(rows)
    for position in range(len(headings or (rows[0] if rows else ()))):
        table.add_column(
            Text(as_written(headings[position]) if headings else ""),
            justify="right" if numeric and position else "left",
            no_wrap=position == 0,
            overflow="fold",
        )
    for row in rows:
        table.add_row(*(Text(as_written(each)) for each in row))
    out = console(wrap=not numeric)
    with out.capture() as captured:
        if title:
            out.print(Text(title, "bold"))
        out.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def print_csv(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(headings)
    writer.writerows([_csv_field(each) for each in row] for row in rows)
    print_data(text.getvalue())


def print_json(content: object) -> None:
    print(json.dumps(_plain(content), indent=2))


def full_precision(value: object) -> str:
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return repr(float(value) + 0.0)
    return str(value)


def _csv_field(value: object) -> str:
    if isinstance(value, str):
        return value if value.removeprefix("-").isdigit() else csv_text(value)
    return full_precision(value)


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, numbers.Real):
        return float(value) if math.isfinite(value) else None
    return str(value)
