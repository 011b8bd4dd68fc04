"""A text file or a workbook as numbered rows of cells, read as a stream."""

import codecs
import csv
import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from lifecells.errors import LifecellsError, notices, suggestion

MEGABYTE = 1024 * 1024
LARGEST_FILE = 50 * MEGABYTE
LARGEST_UNPACKED_WORKBOOK = 1000 * MEGABYTE
LARGEST_SHARED_TEXT = 100 * MEGABYTE
LONGEST_LINE = MEGABYTE
WIDEST_SHEET = 500
LAST_SHEET_ROW = 1_048_576
# Real sheets pack to between a fifth and a fortieth; a part far beyond that is only padding.
TIGHTEST_PACKING = 200
ALIGNED = " "  # The delimiter of a text file whose columns are lined up with spaces.

# UTF-8's bytes for a Latin letter, a sign or a mark, or for three letters of another alphabet.
_UTF8_ACCENT = re.compile(
    "(?<![\x80-\xff])((?:[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x88][\x80-\xbf]|\xef\xbb\xbf)+(?![\x80-\xff])"
    "|([\xc6-\xdf][\x80-\xbf]){3}|([\xe0-\xef][\x80-\xbf]{2}){2})"
)
_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old-style or password-protected workbook",
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"PAR1": "a Parquet file",
    b"\x1f\x8b": "a compressed file",
    b"{\\rtf": "a word-processor document",
}


@dataclass(frozen=True)
class Unreadable:
    """A workbook cell that holds no usable value. It is a fault only if the cell is needed."""

    cause: str


@dataclass(frozen=True)
class DateCell(Unreadable):
    """A workbook's date, which only an input of dates can use."""

    iso: str

    @classmethod
    def of(cls, iso: str) -> "DateCell":
        return cls(f"holds a date ({iso}). Format the cell as a number.", iso)

    def __str__(self) -> str:
        return self.iso


class Shown(float):
    """A workbook's number whose format adds % or ‰. `text` is the number as the user sees it."""

    text: str


Cell = str | float | int | bool | Unreadable | None
Row = tuple[int, list[Cell]]
Rows = Generator[Row, None, None]


@dataclass(frozen=True)
class Sheet:
    """One way to see a file: a workbook's sheet, or a text file split at one delimiter."""

    name: str
    delimiter: str
    rows: Callable[[], Rows]  # Each call reads afresh, and leaves out empty rows.
    encoding: str = ""


def split_sheet(reference: str | Path) -> tuple[Path, str]:
    """`book.xlsx#Lapses` as the file and the name of the sheet."""
    named = re.fullmatch(r"(.+\.xls[xm])[#!](.+)", str(reference), re.IGNORECASE)
    return (Path(named[1]), named[2]) if named else (Path(reference), "")


def open_sheets(reference: str | Path, label: str, largest: int | None) -> list[Sheet]:
    """Every way to see the file. What the file holds decides its kind, not its name."""
    path, sheet_name = split_sheet(reference)
    try:
        if path.is_dir():
            raise LifecellsError(f"{label}: is a folder, not a file.")
        if largest is not None and path.stat().st_size > largest:
            raise LifecellsError(f"{label}: is larger than the limit of {largest // MEGABYTE} MB.")
        with path.open("rb") as file:
            start = file.read(4096)
        if start.startswith(b"PK\x03\x04"):
            return _workbook_sheets(path, sheet_name, label)
        return _text_sheets(path, start, label)
    except FileNotFoundError:
        beside = (each.name for each in path.parent.glob("*.*"))
        raise LifecellsError(f"{label}: no such file.{suggestion(path.name, beside)}") from None
    except OSError as error:
        raise LifecellsError(f"{label}: cannot be read ({error.strerror}).") from None


def _text_sheets(path: Path, start: bytes, label: str) -> list[Sheet]:
    encoding = _encoding(path, start, label)
    text = start.decode(encoding, errors="replace")
    kind = next((kind for mark, kind in _OTHER_KINDS.items() if start.startswith(mark)), "")
    if kind or re.search("[\x00-\x08]", text):
        raise LifecellsError(f"{label}: is {kind or 'not a text file'}. Save it as CSV or .xlsx.")
    if encoding == "cp1252" and re.search(rb"[\x80-\xff]{3}", start):
        # Western text seldom has three accents in a row; other alphabets have little else.
        notices.warning(
            f"{label}: is read as Windows-1252, but its text looks like another alphabet. "
            "Numbers are not affected. For the text, save it as CSV UTF-8."
        )
    stated = re.match(r'"?sep=(.)', text, re.IGNORECASE)
    return [
        Sheet("", delimiter, partial(_text_rows, path, encoding, delimiter, label), encoding)
        for delimiter in (stated[1] if stated else ";\t,|")
    ]


def aligned_sheets(path: Path, encoding: str) -> list[Sheet]:
    """A text file split at runs of spaces: first so that a heading may hold single ones."""

    def rows(gap: str) -> Rows:
        with path.open(encoding=encoding, errors="replace") as file:
            for number, line in enumerate(_lines(file, str(path)), 1):
                if line.strip():
                    yield number, list(re.split(gap, line.strip()))

    return [Sheet("", ALIGNED, partial(rows, gap), encoding) for gap in (r"\s{2,}|\t", r"\s+")]


def _encoding(path: Path, start: bytes, label: str) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        with path.open("rb") as file:
            while block := file.read(MEGABYTE):
                decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        _refuse_mixed_encodings(path, label)
        return "cp1252"
    return "utf-8-sig" if start.startswith(codecs.BOM_UTF8) else "utf-8"


def _refuse_mixed_encodings(path: Path, label: str) -> None:
    """Two extracts joined: read as Windows-1252, `Zürich` in UTF-8 would be another place."""
    first_rows: dict[bool, int] = {}
    with path.open(encoding="latin-1") as file:
        for number, line in enumerate(iter(partial(file.readline, LONGEST_LINE), ""), 1):
            if line.isascii():
                continue
            if _UTF8_ACCENT.search(line):
                first_rows.setdefault(True, number)
            try:
                line.encode("latin-1").decode("utf-8")
            except UnicodeDecodeError:
                first_rows.setdefault(False, number)
            if len(first_rows) == 2:
                other = (
                    "part of it"
                    if first_rows[True] == first_rows[False]
                    else f"row {first_rows[True]}"
                )
                raise LifecellsError(
                    f"{label}, row {first_rows[False]}: is not UTF-8, though {other} is. "
                    "Were two files joined? Save each as CSV UTF-8 first."
                )


def _text_rows(path: Path, encoding: str, delimiter: str, label: str) -> Rows:
    line = 1
    with path.open(encoding=encoding, newline="") as file:
        reader = csv.reader(_lines(file, label), delimiter=delimiter, skipinitialspace=True)
        try:
            for fields in reader:
                if reader.line_num > line:
                    _refuse_swallowed_rows(fields, delimiter, f"{label}, row {line}")
                cells: list[Cell] = [field.strip() or None for field in fields]
                if any(cells):
                    yield line, cells
                line = reader.line_num + 1
        except csv.Error:
            raise LifecellsError(
                f"{label}, row {line}: a quotation mark is never closed, or a cell is too long."
            ) from None
        except UnicodeError:
            raise LifecellsError(
                f"{label}: is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV UTF-8."
            ) from None


def _lines(file: io.TextIOBase, label: str) -> Generator[str, None, None]:
    while line := file.readline(LONGEST_LINE):
        if len(line) == LONGEST_LINE:
            raise LifecellsError(f"{label}: has a line longer than the limit of 1 MB.")
        yield line.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a")


def _refuse_swallowed_rows(fields: list[str], delimiter: str, place: str) -> None:
    """A stray quotation mark makes one cell of the rows below it, which would then go unread."""
    further_row = re.compile(rf"[\r\n][^\r\n]*{re.escape(delimiter)}\"?[-+(]?[0-9]")
    if any(further_row.search(field) for field in fields):
        raise LifecellsError(f"{place}: a quotation mark is not closed on its own row.")


def open_workbook(path: Path, label: str, *, formulas: bool = False) -> Any:
    """The workbook in openpyxl's streaming form, with stored values or else with formulas."""
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            sizes = {part.filename: part.file_size for part in archive.infolist()}
        if sum(sizes.values()) > max(TIGHTEST_PACKING * path.stat().st_size, 10 * MEGABYTE):
            raise LifecellsError(
                f"{label}: unpacks to more than the limit of {TIGHTEST_PACKING} times its size."
            )
        # Only sheets are streamed: every other part is held in memory whole.
        held = sum(size for name, size in sizes.items() if not _is_streamed(name))
        if sum(sizes.values()) > LARGEST_UNPACKED_WORKBOOK or held > LARGEST_SHARED_TEXT:
            raise LifecellsError(
                f"{label}: unpacks to more than the limit of "
                f"{LARGEST_UNPACKED_WORKBOOK // MEGABYTE:,} MB "
                f"({LARGEST_SHARED_TEXT // MEGABYTE} MB for its text). Save it as CSV."
            )
        with warnings.catch_warnings(action="ignore"):
            # From memory, because openpyxl judges a path by its suffix and holds the file open.
            content = io.BytesIO(path.read_bytes())
            return openpyxl.load_workbook(content, read_only=True, data_only=not formulas)
    except (LifecellsError, OSError) as error:
        if isinstance(error, LifecellsError) or error.errno:
            raise
        raise _damaged(label) from None
    except Exception:  # A damaged workbook can raise almost anything from the zip and XML readers.
        raise _damaged(label) from None


def _is_streamed(part: str) -> bool:
    return part.startswith(("xl/worksheets/", "xl/calcChain", "xl/media/"))


def _damaged(label: str) -> LifecellsError:
    return LifecellsError(f"{label}: is damaged, or is not an .xlsx workbook.")


def _workbook_sheets(path: Path, wanted: str, label: str) -> list[Sheet]:
    values, formulas = open_workbook(path, label), open_workbook(path, label, formulas=True)
    names = [sheet.title for sheet in values.worksheets]
    chosen = [name for name in names if not wanted or name.lower() == wanted.lower()]
    if not chosen:
        raise LifecellsError(f"{label}: has no sheet '{wanted}'.{suggestion(wanted, names)}")
    return [
        Sheet(name, "", partial(_workbook_rows, values[name], formulas[name], label))
        for name in chosen
    ]


def _workbook_rows(values: Any, formulas: Any, label: str) -> Rows:
    # Some programs state a sheet's size wrongly, and openpyxl would stop there.
    values.reset_dimensions()
    formulas.reset_dimensions()
    try:
        with closing(values.iter_rows()) as stored, closing(formulas.iter_rows()) as written:
            for number, row, as_written in zip(itertools.count(1), stored, written):
                if number > LAST_SHEET_ROW:
                    raise _damaged(label)
                cells = list(map(_workbook_cell, row[:WIDEST_SHEET], as_written))
                if any(cell is not None for cell in cells):
                    yield number, cells
    except Exception:  # As in open_workbook.
        raise _damaged(label) from None


def _workbook_cell(stored: Any, written: Any) -> Cell:
    value = stored.value
    if value is None and written.data_type == "f" and stored.data_type not in ("s", "str"):
        return Unreadable(
            "holds a formula with no stored value. Open the workbook in Excel and save it again."
        )
    if isinstance(value, datetime.date):
        return DateCell.of(str(value).removesuffix(" 00:00:00"))
    if isinstance(value, datetime.time | datetime.timedelta):
        return Unreadable(f"holds a date or time ({value}). Format the cell as a number.")
    if type(value) in (int, float) and (sign := re.search("[%‰]", stored.number_format or "")):
        # Only a bare % multiplies by 100. In quotation marks or after a backslash it is a label.
        is_true = "%" in re.sub(r'"[^"]*"|\\.', "", stored.number_format)
        shown = Shown(value)
        shown.text = f"{Decimal(repr(value)).scaleb(2 * is_true):f}{sign[0]}"
        return shown
    cell: Cell = (value.strip() or None) if isinstance(value, str) else value
    return cell
