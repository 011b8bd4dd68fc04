"""A file of policies, read and checked once, and held as columns."""

import logging
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifecells.errors import LifecellsError, notices
from lifecells.files import file_hash
from lifecells.inputs.policy_sources import PolicySource
from lifecells.inputs.sheets import split_sheet
from lifecells.loading.books import FileRecord
from lifecells.portfolio.pipeline import ENOUGH_BAD_ROWS
from lifecells.portfolio.plan import Plan
from lifecells.portfolio.policies.batches import Array
from lifecells.portfolio.policies.file import Chunk, NoPolicies, PolicyFile
from lifecells.portfolio.record import counting
from lifecells.portfolio.running import say_which_columns

MOST_GROUPS_TRACED = 12


@dataclass
class Book:
    """Only its sound rows."""

    record: FileRecord
    ids: Array = field(default_factory=lambda: pa.array([], pa.string()))
    lines: Any = field(default_factory=lambda: np.zeros(0, np.int64))
    values: dict[str, Array] = field(default_factory=dict)  # By input.
    weights: Any = None
    has_ids: bool = True
    _matches: dict[int, tuple["Book", Any]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, position: int) -> str:
        policy = f" (policy {self.ids[position]})" if self.has_ids else ""
        return f"{self.record.label}, row {self.lines[position]}{policy}"

    def positions_in(self, other: "Book") -> Any:
        """For each row, that of the same id in the other file, or -1."""
        for each in (self, other):
            if not each.has_ids:
                raise LifecellsError(
                    f"{each.record.label}: has no column 'id', by which to match its policies "
                    "with those of another file. Name it with --column id=HEADING."
                )
        if id(other) not in self._matches:
            found = pc.index_in(self.ids, other.ids).fill_null(-1).to_numpy()
            self._matches[id(other)] = other, found
        return self._matches[id(other)][1]


def digest_of(source: PolicySource) -> str:
    if not source.digest and (source.reference or source.frame is not None):
        with _path_of(source) as reference:
            source.digest = file_hash(split_sheet(reference)[0])
    return source.digest


def read_book(
    source: PolicySource,
    plan: Plan,
    named: dict[str, str],
    spellings: dict[tuple[str, str], str],
    reads_all: bool,
    progress: Callable[[int], None],
) -> Book:
    """`named` has the column to read as text for some inputs, such as one to split by."""
    book = Book(FileRecord(source.label, digest_of(source)))
    if not book.record.digest:
        return book
    with _noting(book.record.notices), _path_of(source) as reference:
        if file_hash(split_sheet(reference)[0]) != source.digest:
            raise LifecellsError(
                f"{source.label}: has changed since it was first read. Set it again."
            )
        file = PolicyFile(reference, plan, list(named.values()), label=source.label)
        file.spellings = spellings
        say_which_columns(plan, file, is_brief=True)
        try:
            with file.read(progress) as chunks:
                _fill(book, file, chunks, named, reads_all)
        except NoPolicies as empty:
            notices.warning(str(empty))
    return book


def _fill(
    book: Book, file: PolicyFile, chunks: Iterator[Chunk], named: dict[str, str], reads_all: bool
) -> None:
    record, kept = book.record, []
    labelled = dict(zip(dict.fromkeys(named.values()), range(len(file.by)), strict=True))
    for chunk in chunks:
        for position, faults in sorted(chunk.faults.items()):
            line, policy = int(chunk.lines[position]), chunk.ids[position].as_py()
            told = [file.describe(line, each) for each in faults]
            is_named = "id" in file.records.columns and policy and f"'{policy}'" not in told[0]
            record.left_out.append(" ".join(told) + f" It is policy {policy}." * bool(is_named))
        if len(record.left_out) > ENOUGH_BAD_ROWS and not reads_all:
            break
        if chunk.left_out:
            rows = ", ".join(map(str, chunk.lines[chunk.left_out[:10]]))
            notices.warning(
                f"{record.label}: left out as comments or repeated headings: row {rows}."
            )
        columns = {column.name: values for column, values in chunk.values.items()}
        columns |= {name: chunk.labels[labelled[heading]] for name, heading in named.items()}
        counts = np.ones(len(chunk.lines)) if chunk.counts is None else chunk.counts
        own = {" id": chunk.ids, " line": pa.array(chunk.lines), " count": pa.array(counts)}
        kept.append(pa.table(columns | own).take(chunk.good()))
    if not kept:
        return
    table = pa.concat_tables(kept)
    book.values = {name: table[name] for name in table.column_names}
    book.ids, book.lines = (
        book.values.pop(" id").combine_chunks(),
        book.values.pop(" line").to_numpy(),
    )
    counts = book.values.pop(" count").to_numpy()
    book.weights, book.has_ids = counts if file.is_weighted else None, "id" in file.records.columns
    record.counted_as = file.count.read_as.name if file.count and file.count.read_as else ""
    record.rows, record.policies = len(book), float(counts.sum())
    record.columns = {e.name: file.mapped.get(e.id, e.id) for e in file.columns} | named
    record.weighting = counting(file)["weighting"]
    words = [
        *named,
        *(each.name for each in file.columns if each.declared.choices or each.declared.text),
    ]
    few = (each for each in words if 1 < len(table[each].unique()) <= MOST_GROUPS_TRACED)
    record.grouped_by = next(few, "")


@contextmanager
def _path_of(source: PolicySource) -> Iterator[str]:
    """A DataFrame goes by way of Parquet, so that it meets the same checks as a file."""
    if source.frame is None:
        yield source.reference
        return
    with tempfile.TemporaryDirectory(prefix="lifecells-", ignore_cleanup_errors=True) as folder:
        frame = source.frame.reset_index() if any(source.frame.index.names) else source.frame
        columns = [_as_array(frame.iloc[:, at]) for at in range(frame.shape[1])]
        from pyarrow import parquet

        path = Path(folder) / "policies.parquet"
        parquet.write_table(pa.table(columns, names=list(map(str, frame.columns))), path)
        yield str(path)


def _as_array(column: Any) -> Array:
    try:
        return pa.array(column, from_pandas=True)
    except pa.ArrowException:  # Numbers and text together.
        return pa.array(column.astype(str).where(column.notna()), pa.string(), from_pandas=True)


@contextmanager
def _noting(kept: list[tuple[int, str]]) -> Iterator[None]:
    """Notices are held back, so that they can be given whenever the file's totals are used."""

    def hold(notice: logging.LogRecord) -> bool:
        kept.append((notice.levelno, notice.getMessage()))
        return False

    level = notices.level
    notices.setLevel(logging.INFO)
    notices.addFilter(hold)
    try:
        yield
    finally:
        notices.removeFilter(hold)
        notices.setLevel(level)
