"""The rows of a CSV, Excel or Parquet file as batches of columns, not yet interpreted.

A batch has a column for each heading, with null for an empty cell; then whatever a row holds
beyond the headings; and last the number of each row in its file.
"""

import itertools
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifecells.errors import LifecellsError
from lifecells.inputs.numbers import marks_shown
from lifecells.inputs.records import Records
from lifecells.inputs.sheets import Cell, DateCell, Row, Rows, Sheet, Unreadable

Batch = Any  # A pyarrow Table.
Array = Any  # A pyarrow Array.

BLOCK = 1 << 20  # Characters parsed at a time.
ROWS_AT_A_TIME = 10_000
_UNREADABLE = "\x00"  # Starts the text that stands for an Unreadable cell.
_DATE = 2 * _UNREADABLE  # And for a DateCell.
_NEEDS_CARE = "\ufeff\u200b\x00\x1a\x1c\x1d\x1e\x1f"


def is_parquet(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(4) == b"PAR1"
    except OSError:
        return False  # The shared reader says why.


def parquet_sheet(path: Path, label: str) -> Sheet:
    """Only its headings, which count as row 0."""
    with _open_parquet(path, label) as file:
        names: list[Cell] = list(file.schema_arrow.names)

    def rows() -> Rows:
        yield 0, names

    return Sheet("", "", rows)


def read_batches(
    records: Records, path: Path, marks: set[str], trailer: str = ""
) -> Iterator[Batch]:
    """For a workbook, adds to `marks` those shown by numbers stored as text.

    `trailer` matches an end of a text file that may be left out, to keep the reading quick.
    """
    if is_parquet(path):
        return _parquet_batches(path, records.label)
    if records.sheet.delimiter:
        return _text_batches(records, path, trailer)
    return row_batches(records, marks=marks)


def cell_of(value: Any) -> Cell:
    """A value of a batch, as the shared reader would have given it."""
    if isinstance(value, str) and value.startswith(_UNREADABLE):
        return DateCell.of(value[2:]) if value.startswith(_DATE) else Unreadable(value[1:])
    cell: Cell = value
    return cell


def in_chunks(batches: Iterable[Batch], size: int) -> Iterator[Batch]:
    """The same rows fall together whatever the kind of file, so that totals are the very same."""
    held = None
    for batch in batches:
        held = batch if held is None else pa.concat_tables([held, batch])
        while len(held) >= size:
            yield held.slice(0, size).combine_chunks()
            held = held.slice(size)
    if held is not None and len(held):
        yield held.combine_chunks()


def row_batches(records: Records, first: int = 0, marks: set[str] | None = None) -> Iterator[Batch]:
    """Through the shared reader, a row at a time, from the row numbered `first`."""
    width = len(records.headings)
    rows = itertools.dropwhile(lambda row: row[0] < first, records)
    while some := list(itertools.islice(rows, ROWS_AT_A_TIME)):
        columns = [[cells[position] for _, cells in some] for position in range(width)]
        if marks is not None:
            for name, position in records.columns.items():
                marks |= marks_shown(set(columns[position])) if name != "id" else set()
        if not records.sheet.delimiter:
            columns = [list(map(_workbook_text, column)) for column in columns]
        beyond = [_beyond(row, records) for row in some]
        texts = [pa.array(column, pa.string()) for column in (*columns, beyond)]
        yield _batch(texts, [number for number, _ in some])


def _beyond(row: Row, records: Records) -> str | None:
    extra, delimiter = row[1][len(records.headings) :], records.sheet.delimiter
    if not delimiter or not any(extra):
        return None
    return delimiter.join(str(cell or "") for cell in extra)


def _workbook_text(cell: Cell) -> str | None:
    if isinstance(cell, Unreadable):
        return _DATE + cell.iso if isinstance(cell, DateCell) else _UNREADABLE + cell.cause
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        # A stored number is never ambiguous, as the text 1.125 could be.
        return text + "0" if re.fullmatch(r"-?[1-9][0-9]{0,2}\.[0-9]{3}", text) else text
    return None if cell is None else str(cell)


def _batch(columns: list[Array], lines: Any) -> Batch:
    arrays = [*columns, pa.array(lines, pa.int64())]
    return pa.table(arrays, names=list(map(str, range(len(arrays)))))


def _filled_rows(columns: list[Array], first_line: int) -> Batch:
    count = len(columns[0])
    batch = _batch([*columns, pa.nulls(count, pa.string())], np.arange(count) + first_line)
    if any(column.null_count == 0 for column in columns):
        return batch
    filled = np.any([column.is_valid().to_numpy(False) for column in columns], axis=0)
    return batch.filter(filled)


def _trimmed(column: Array) -> Array:
    column = pc.utf8_trim_whitespace(column)
    return pc.if_else(pc.equal(column, ""), None, column)


def _text_batches(records: Records, path: Path, trailer: str) -> Iterator[Batch]:
    """pyarrow splits plain lines. From the first block that is not, the shared reader goes on."""
    line = records.header_row + 1
    try:
        with path.open(encoding=records.sheet.encoding, newline=None) as file:
            above = [file.readline(BLOCK) for _ in range(records.header_row)]
            is_plain = above[-1].count('"') % 2 == 0  # Else the headings run over several lines.
            while is_plain and (text := file.read(BLOCK) + file.readline(BLOCK)):
                if trailer and len(text) < BLOCK and not (text := re.sub(trailer, "", text)):
                    break
                if columns := _plain_columns(text, records):
                    yield _filled_rows(columns, line)
                    line += len(columns[0])
                is_plain = bool(columns)
            if is_plain:
                return
    except UnicodeError:
        pass  # The shared reader meets it too, and says what to do.
    yield from row_batches(records, line)


def _plain_columns(text: str, records: Records) -> list[Array]:
    """Nothing, unless each line is one row with a cell under each heading."""
    from pyarrow import csv

    delimiter = records.sheet.delimiter
    text = text if text.endswith("\n") else text + "\n"
    if len(text) >= 2 * BLOCK or delimiter not in ",;\t|" or any(c in text for c in _NEEDS_CARE):
        return []
    if '"' in text:
        field = f'(?:"(?:[^"\n]|"")*"|[^"\n{delimiter}]*)'
        lines = f"^(?:{field}(?:[{delimiter}]{field})*\n)*$"
        if not pc.match_substring_regex(pa.array([text]), lines)[0].as_py():
            return []
    names = list(map(str, range(len(records.headings))))
    try:
        table = csv.read_csv(
            pa.py_buffer(text.encode()),
            csv.ReadOptions(use_threads=False, column_names=names, block_size=8 * BLOCK),
            csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            csv.ConvertOptions(
                check_utf8=False,
                column_types=dict.fromkeys(names, pa.string()),
                null_values=[""],
                strings_can_be_null=True,
            ),
        )
    except pa.ArrowInvalid:
        return []
    columns = [column.combine_chunks() for column in table.columns]
    spaces = " \t\v\f".replace(delimiter, "")
    if not text.isascii() or any(space in text for space in spaces):
        columns = list(map(_trimmed, columns))
    return columns


def _open_parquet(path: Path, label: str) -> Any:
    from pyarrow import parquet

    try:
        return parquet.ParquetFile(path, buffer_size=BLOCK, pre_buffer=False)
    except (pa.ArrowException, OSError):
        raise _damaged(label) from None


def _damaged(label: str) -> LifecellsError:
    return LifecellsError(f"{label}: is damaged, or is not a Parquet file.")


def _parquet_batches(path: Path, label: str) -> Iterator[Batch]:
    line = 1
    with _open_parquet(path, label) as file:
        try:
            for batch in file.iter_batches(ROWS_AT_A_TIME, use_threads=False):
                yield _filled_rows(list(map(_parquet_column, batch.columns)), line)
                line += len(batch)
        except (pa.ArrowException, OSError):
            raise _damaged(label) from None


def _parquet_column(column: Array) -> Array:
    if pa.types.is_integer(column.type) or pa.types.is_float64(column.type):
        return column
    try:
        text = column.cast(pa.string())
    except pa.ArrowException:
        text = pa.array([None if each is None else str(each) for each in column.to_pylist()], "str")
    # By way of text, so that 0.08 held in single precision or as a decimal is still 0.08.
    is_number = pa.types.is_floating(column.type) or pa.types.is_decimal(column.type)
    return text.cast(pa.float64()) if is_number else _trimmed(text)


def text_bytes(column: Array) -> tuple[Any, Any]:
    """Where each cell of a column of text starts and ends, and the bytes of them all."""
    _, offsets, content = column.buffers()
    bounds = np.frombuffer(offsets, np.int32)[column.offset : column.offset + len(column) + 1]
    return bounds - bounds[0], np.frombuffer(content or b"", np.uint8)[bounds[0] : bounds[-1]]
