"""A run's plain files: the totals as CSV, each policy's values, the bad rows and the record."""

import csv
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from lifecells.files import csv_text, replacing
from lifecells.inputs.numbers import looks_like_number, unambiguous
from lifecells.inputs.sheets import Cell, DateCell, Unreadable
from lifecells.portfolio.policies.file import PolicyFile
from lifecells.portfolio.results import Results


def write_csv(results: Results, path: Path) -> None:
    """A row for each group and year. A group's count and values stand in its first row only, so
    that adding up a column never counts them twice."""
    periods, account = results.periods, results.plan.account
    year = [periods.name, *(line.id for line in account)] if account else []
    values = ["policies", *(line.id for line in results.value_lines)]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_field, [*results.by, *year, *values]))
        for group in results.groups:
            rows: list[list[Any]] = [[periods.label(t), *row] for t, row in group.account.items()]
            once: list[Any] = [group.policies, *group.values]
            for row in rows or [[None] * len(year)]:
                writer.writerow([*map(_field, group.labels), *row, *once])
                once = [None] * len(values)


def write_record(results: Results, path: Path) -> None:
    path.write_text(json.dumps(results.record, indent=2) + "\n", encoding="utf-8")


@contextmanager
def policy_values(
    path: Path, labels: Sequence[str], lines: Sequence[str]
) -> Iterator[Callable[[list[Any], Any], None]]:
    """Gives a function that writes a chunk: its columns of labels, and its values."""
    fields = [(name, pa.string()) for name in labels] + [(name, pa.float64()) for name in lines]
    schema, is_csv = pa.schema(fields), path.suffix.lower() == ".csv"
    if is_csv:
        from pyarrow.csv import CSVWriter as Writer
    else:
        from pyarrow.parquet import ParquetWriter as Writer

    def write(texts: list[Any], values: Any) -> None:
        numbers = [pa.array(column, from_pandas=True) for column in values.T]  # NaN is a blank.
        texts = list(map(_safe, texts)) if is_csv else texts
        writer.write_table(pa.table([*texts, *numbers], schema=schema))

    with replacing(path) as scratch, Writer(str(scratch), schema) as writer:
        yield write


@contextmanager
def bad_rows(path: Path, policies: PolicyFile) -> Iterator[Callable[[int, str, list[Cell]], None]]:
    """With the columns and delimiter of the policy file, so that once mended it can be run."""
    records = policies.records
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=records.sheet.delimiter or ",")
        writer.writerow(["source_row", "fault", *map(_field, records.headings)])

        def write(line: int, fault: str, cells: list[Cell]) -> None:
            kept = [
                unambiguous(cell, policies.mark)
                if at in policies.numeric and isinstance(cell, str)
                else cell
                for at, cell in enumerate(cells if cells[-1] else cells[:-1])
            ]
            for name, dates in policies.dates.items():
                kept[records.columns[name]] = dates.unambiguous(cells[records.columns[name]])
            writer.writerow([line, *map(_field, [fault, *kept])])

        yield write


def _field(cell: Cell) -> Cell:
    if isinstance(cell, Unreadable):
        return cell.iso if isinstance(cell, DateCell) else None
    return csv_text(cell) if isinstance(cell, str) and not looks_like_number(cell) else cell


def _safe(texts: Any) -> Any:
    if not pc.any(pc.match_substring_regex(texts, r"^[^0-9A-Za-z(]")).as_py():
        return texts
    return pa.array(map(_field, texts.to_pylist()), pa.string())
