"""A policy file's rows, as chunks of checked values."""

import operator
import re
import tempfile
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.numbers import DecimalMark, decimal_mark
from lifecells.inputs.records import COMMENT, WORDY_HEADINGS, is_total, plain_name
from lifecells.inputs.sheets import Cell, split_sheet
from lifecells.inputs.values import Value, read_value
from lifecells.portfolio.mapping import ColumnMapping
from lifecells.portfolio.plan import Column, Plan
from lifecells.portfolio.policies import batches, prophet
from lifecells.portfolio.policies.batches import Array, Batch, cell_of
from lifecells.portfolio.policies.columns import (
    as_text,
    column_marks,
    holds_words,
    read_coded,
    read_column,
)
from lifecells.portfolio.policies.date_columns import DateColumn, iso_texts
from lifecells.portfolio.policies.dates import dates_among
from lifecells.portfolio.policies.duplicates import Duplicates
from lifecells.portfolio.policies.headings import COUNT
from lifecells.portfolio.policies.matching import TEXT, match_columns

CHUNK = 20_000  # Fixed, since it decides the order in which totals are added.
BLANK = "(blank)"
_ONLY_TOTAL = r"(?i)^(grand |sub-?)?(totals?|sum)( .*|:)?$"
_COUNTS = Input("", low=0)

Fault = tuple[str, str]  # The column, if one is to blame, and the cause.


class NoPolicies(LifecellsError):
    """For a total that is no fault: a year may have no exits."""


@dataclass
class Chunk:
    """Rows of a file. A row's values mean nothing if it has faults or is left out."""

    batch: Batch
    lines: Any
    ids: Array
    values: dict[Column, Array]
    labels: list[Array]  # One for each column to group by.
    faults: dict[int, list[Fault]]
    left_out: list[int]  # Comments, and repeats of the headings.
    counts: Any = None  # The policies that each row stands for, if a column says.

    def good(self) -> Any:
        """The positions of the rows that are policies with no fault."""
        is_good = np.ones(len(self.lines), bool)
        is_good[[*self.faults, *self.left_out]] = False
        return np.flatnonzero(is_good)

    def row(self, position: int) -> dict[Column, Value]:
        return {column: values[position].as_py() for column, values in self.values.items()}

    def cells(self, positions: list[int]) -> Iterator[list[Cell]]:
        """The rows as their file has them, each ending with whatever is beyond the headings."""
        taken = self.batch.take(pa.array(positions, pa.int64())).columns[:-1]
        for row in zip(*(column.to_pylist() for column in taken), strict=True):
            yield list(map(cell_of, row))


class PolicyFile:
    def __init__(
        self,
        reference: str | Path,
        plan: Plan,
        by: Sequence[str] = (),
        mapping: ColumnMapping | None = None,
        *,
        for_totals: bool = True,
        label: str = "",
    ) -> None:
        self.path = split_sheet(reference)[0]
        matched = match_columns(reference, plan, by, mapping or ColumnMapping(), for_totals, label)
        self.records, self.columns, self.by = matched.table.records, matched.columns, matched.by
        self.count, self.codes, self.mapped = matched.count, matched.codes, matched.mapped
        self.prophet = prophet.prophet_file(self.records, matched.table.top)
        self.date_order = (mapping and mapping.dates) or plan.mapping.dates
        self.dates: dict[str, DateColumn] = {}  # Known once the first pass is over.
        numbers = [e.id for e in self.columns if not (holds_words(e.declared) or e.declared.date)]
        self.numeric = {
            at
            for name, at in self.records.columns.items()
            if name in (*numbers, COUNT) and name not in self.codes
        }
        self.unused = [self.records.headings[at] for at in matched.table.unused()]
        self.absent = [each for each in plan.columns if each not in self.columns]
        self.rows = 0
        self.mark: DecimalMark = "unknown"  # Known once the first pass is over.
        self.spellings: dict[tuple[str, str], str] = {}

    @property
    def is_weighted(self) -> bool:
        return self.count is not None and self.count.weights

    @contextmanager
    def read(self, advance: Callable[[int], None] = lambda rows: None) -> Iterator[Iterator[Chunk]]:
        """Go through the file once, for its ids, decimal mark and dates, and then give chunks."""
        with tempfile.TemporaryDirectory(prefix="lifecells-", ignore_cleanup_errors=True) as name:
            copy, duplicates = Path(name) / "rows", Duplicates(Path(name))
            try:
                self.mark = self._first_pass(copy, duplicates, advance)
            except OSError as error:
                raise LifecellsError(
                    f"{self.records.label}: cannot be copied to the temporary folder {name} "
                    f"({error.strerror or error})."
                ) from None
            with pa.OSFile(str(copy)) as file:
                yield (self._chunk(each, duplicates) for each in pa.ipc.open_stream(file))

    def describe(self, line: int, fault: Fault) -> str:
        return f"{self.records.place(line, fault[0])}: {fault[1]}"

    def _first_pass(
        self, copy: Path, duplicates: Duplicates, advance: Callable[[int], None]
    ) -> DecimalMark:
        records, marks = self.records, set[str]()
        is_workbook = bool(records.sheet.name)
        self.dates = {
            each.id: DateColumn(f"{each.id} {each.name}", each.declared, self._place(each.id))
            for each in self.columns
            if each.declared.date and each.id not in self.codes
        }

        def survey(batch: Batch) -> None:
            for position in () if is_workbook else self.numeric:
                marks.update(column_marks(batch[position]))
            for name, dates in self.dates.items():
                dates.survey(batch[records.columns[name]], batch.columns[-1])
            if "id" in records.columns:
                duplicates.note(self._ids(batch))

        read = batches.read_batches(
            records, self.path, marks, prophet.TRAILER if self.prophet else ""
        )
        read = self.prophet.model_points(read) if self.prophet else read
        self.rows, writer = 0, None
        with pa.OSFile(str(copy), "wb") as file, ThreadPoolExecutor(1) as helper:
            surveyed = helper.submit(lambda: None)
            for table in batches.in_chunks(read, CHUNK):
                (batch,) = table.to_batches()
                writer = writer or pa.ipc.new_stream(file, batch.schema)
                writer.write_batch(batch)
                surveyed.result()
                surveyed = helper.submit(survey, batch)  # While the next chunk is being split.
                self.rows += len(batch)
                advance(self.rows)
            surveyed.result()
            if writer is None:
                raise NoPolicies(f"{records.label}: has headings but no policies.")
            writer.close()
        duplicates.end_first_pass()
        faults = Faults()
        for dates in self.dates.values():
            with faults.at(dates.place):
                dates.settle(self.date_order)
        faults.raise_any()
        return decimal_mark(marks, records.sheet.delimiter)

    def _place(self, name: str) -> str:
        return f"{self.records.label}, column '{self.records.headings[self.records.columns[name]]}'"

    def _ids(self, batch: Batch) -> Array:
        """With no column of ids, a policy goes by the number of its row."""
        return as_text(batch[self.records.columns.get("id", batch.num_columns - 1)])

    def _chunk(self, batch: Batch, duplicates: Duplicates) -> Chunk:
        positions = self.records.columns
        chunk = Chunk(batch, batch.columns[-1].to_numpy(), self._ids(batch), {}, [], {}, [])

        def note(name: str, causes: dict[int, str]) -> None:
            for position, cause in causes.items():
                chunk.faults.setdefault(position, []).append((name, cause))

        note("id", _void_cells(chunk.ids))
        repeats = duplicates.repeats(chunk.ids, chunk.lines)
        twice = "'{}' is given twice, first in row {}."
        note("id", {at: twice.format(chunk.ids[at], line) for at, line in repeats.items()})
        for column in self.columns:
            values, causes = self._values(batch, column.id, column.declared)
            chunk.values[column] = values
            note(column.id, dates_among(values, column) | causes)
        if self.count:
            given = [each for each in self.columns if positions[each.id] == self.count.position]
            cells = chunk.values[given[0]] if given else batch[self.count.position]
            counts, causes = read_column(cells, _COUNTS, self.mark)
            chunk.counts = counts.to_numpy()
            note(COUNT, causes)
        supplied = {column.id: values for column, values in chunk.values.items()}
        for name in self.by:
            labels = as_text(supplied.get(name, batch[positions[name]]))
            if name in self.dates:
                labels = iso_texts(supplied[name])
            if name not in supplied:
                if name in self.codes:
                    codes = {"": BLANK, **self.codes[name]}
                    labels, causes = read_coded(labels, name, TEXT, self.mark, codes)
                else:
                    labels = labels.fill_null(BLANK)
                    causes = _void_cells(labels)
                note(name, causes)
                labels = self._as_first_spelt(name, labels)
            chunk.labels.append(labels)
        doubtful = sorted({*chunk.faults, *self._doubtful_rows(chunk)})
        for position, row in zip(doubtful, chunk.cells(doubtful), strict=True):
            self._judge_row(chunk, position, row)
        return chunk

    def _values(self, batch: Batch, name: str, declared: Input) -> tuple[Array, dict[int, str]]:
        cells = batch[self.records.columns[name]]
        if name in self.dates:
            return self.dates[name].values(cells)
        if name in self.codes:
            return read_coded(cells, name, declared, self.mark, self.codes[name])
        return read_column(cells, declared, self.mark)

    def _as_first_spelt(self, name: str, labels: Array) -> Array:
        """`North` and `NORTH` are one group, as they are in a pivot table."""
        coded = labels.dictionary_encode()
        spelt = [
            self.spellings.setdefault((name, unicodedata.normalize("NFKC", each).casefold()), each)
            for each in coded.dictionary.to_pylist()
        ]
        return pa.array(spelt, pa.string()).take(coded.indices)

    def _doubtful_rows(self, chunk: Chunk) -> Iterator[int]:
        """Rows whose every cell may be fine, and yet may not be policies."""
        batch, headings = chunk.batch, self.records.headings
        yield from _where(batch.columns[-2].is_valid())
        yield from _matching(as_text(batch[0]), "#", COMMENT)
        yield from _matching(chunk.ids, "gstGST", _ONLY_TOTAL)
        for position in self.records.columns.values():
            if position + 1 < len(headings) and headings[position + 1] in WORDY_HEADINGS:
                yield from _matching(as_text(batch[position + 1]), "0123456789", "^[0-9. %]*$")

    def _judge_row(self, chunk: Chunk, position: int, cells: list[Cell]) -> None:
        """One fault of the whole row takes the place of those that it causes in the cells."""
        is_heading = map(operator.eq, map(plain_name, cells), self.records.headings)
        if re.match(COMMENT, str(cells[0])) or all(is_heading):
            chunk.faults.pop(position, None)
            chunk.left_out.append(position)
            return
        id_is_total = re.match(_ONLY_TOTAL, str(chunk.ids[position]))
        first = next(cell for cell in cells if cell is not None)
        has_gaps = any(cells[at] is None for at in self.records.columns.values())
        if id_is_total or (position in chunk.faults and has_gaps and is_total(first)):
            label = chunk.ids[position] if id_is_total else first
            chunk.faults[position] = [("", f"'{label}' looks like a totals row. Delete the row.")]
            return
        try:
            self.records.check_alignment(cells)
        except LifecellsError as error:
            chunk.faults[position] = [("", str(error))]


def _where(mask: Array) -> list[int]:
    found: list[int] = pc.indices_nonzero(mask).to_pylist()
    return found


def _matching(column: Array, first_letters: str, pattern: str) -> list[int]:
    """Looking at first letters is much quicker than the pattern, and usually enough."""
    ends, content = batches.text_bytes(column)
    firsts = content[ends[:-1][ends[:-1] < len(content)]]
    if not np.bincount(firsts, minlength=256)[list(first_letters.encode())].any():
        return []
    return _where(pc.match_substring_regex(column, pattern))


def _void_cells(column: Array) -> dict[int, str]:
    """Empty cells, spreadsheet errors and formulas with no value, among text."""
    causes = {}
    for position in _where(column.is_null()) + _matching(column, "#\x00", r"^(#[A-Z]|\x00)"):
        cell = column[position].as_py()
        try:
            # An id such as #A12 is no error.
            if cell is None or cell[0] != "#" or re.fullmatch(r"#(N/A|[A-Z/0]+[!?])", cell):
                read_value(cell_of(cell), TEXT)
        except LifecellsError as error:
            causes[position] = str(error)
    return causes
