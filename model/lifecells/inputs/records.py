"""The table inside a file: found by its headings, below any title, on any sheet."""

import itertools
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from lifecells.errors import LifecellsError, suggestion
from lifecells.inputs.numbers import DecimalMark, decimal_mark, marks_shown
from lifecells.inputs.sheets import ALIGNED, LARGEST_FILE, Cell, Row, Sheet, open_sheets

ROWS_SEARCHED = 60
MOST_ROWS = 200_000
COMMENT = r"^#(\s|$)"  # A row's first cell; `#N/A` and an id such as `#12` are not comments.
WORDY_HEADINGS = {"", "unit", "units", "source", "description", "note", "notes", "comment"}
# A unit that cannot change a number's size, as in `Premium (£)`; `(£000)` and `(%)` can.
# Or a type, as in heavylight's `age|int`.
_PLAIN_UNIT = re.compile(
    r"(\(([£$€¥r]|gbp|usd|eur|chf|zar|aud|rands|years|yrs)\)|\|(int|float|str))$"
)

# Given a row's headings and the rows below it, the position of each wanted column, or None.
Matcher = Callable[[list[str], Sequence[Row]], dict[str, int] | None]


def plain_name(cell: object) -> str:
    """A heading or a name as we compare them: `Sum Assured` is `sum_assured`."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return _plain_text("" if cell is None else str(cell))


@lru_cache(maxsize=4096)
def _plain_text(text: str) -> str:
    text = unicodedata.normalize("NFKC", text)
    return re.sub(r"[\s_-]+", "_", text.strip().lower()).strip("_")


def is_total(text: object) -> bool:
    return re.match(r"(grand |sub-?)?(totals?|sum)\b", str(text).strip().lower()) is not None


@dataclass(frozen=True)
class Records:
    """The rows under a file's headings."""

    label: str
    sheet: Sheet
    header_row: int
    headings: list[str]
    columns: dict[str, int]

    def __iter__(self) -> Iterator[Row]:
        """Rows as a stream, each at least as wide as the headings."""
        width = len(self.headings)
        with closing(self.sheet.rows()) as rows:
            for number, cells in rows:
                if number > self.header_row:
                    yield number, cells + [None] * (width - len(cells))

    def all(self) -> list[Row]:
        """The rows of a small table, without comment lines and repeats of the headings."""
        rows = list(itertools.islice(self, MOST_ROWS + 1))
        if len(rows) > MOST_ROWS:
            raise LifecellsError(f"{self.label}: has more than the limit of {MOST_ROWS:,} rows.")
        return [
            (number, cells)
            for number, cells in rows
            if not re.match(COMMENT, str(cells[0]))
            and [plain_name(cell) for cell in cells] != self.headings
        ]

    def place(self, row: int, column: str = "") -> str:
        heading = self.headings[self.columns[column]] if column in self.columns else ""
        return f"{self.label}, row {row}" + (f", column '{heading or column}'" if column else "")

    def decimal_mark(self, rows: Iterable[Row], columns: Iterable[str]) -> DecimalMark:
        """The decimal mark that the numbers in these columns show."""
        positions = [self.columns[column] for column in columns]
        cells = (cells[position] for _, cells in rows for position in positions)
        return decimal_mark(marks_shown(cells), self.sheet.delimiter)

    def check_alignment(self, cells: list[Cell]) -> None:
        """Refuse a row that a bare delimiter has split, as a comma does in an unquoted `0,08`."""
        delimiter, width = self.sheet.delimiter, len(self.headings)
        if not delimiter:
            return
        if delimiter == ALIGNED and sum(cell is not None for cell in cells) != width:
            raise LifecellsError(
                "does not have one cell for each heading, so its spaces do not show which is which."
            )
        if any(cell is not None for cell in cells[width:]):
            raise LifecellsError(
                f"has more cells than there are headings. A number or text that holds "
                f"{delimiter!r} needs quotation marks around it."
            )
        for position in self.columns.values() if delimiter == "," else ():
            if position + 1 < width and self.headings[position + 1] in WORDY_HEADINGS:
                pair = f"{cells[position]},{cells[position + 1]}"
                if re.fullmatch(r"[^\w.]*[0-9]+,[0-9][0-9.]* ?%?", pair):
                    raise LifecellsError(
                        f"{pair} looks like one number split at its comma. "
                        "Write it without the comma, or put quotation marks around it."
                    )


def open_records(
    reference: str | Path,
    required: Sequence[str],
    optional: Sequence[str] = (),
    *,
    aliases: Mapping[str, Sequence[str]] | None = None,
    label: str = "",
    largest: int | None = LARGEST_FILE,
) -> Records:
    """The table of a file that has all the required columns, in any order, among any others."""
    label = label or str(reference)
    sheets = open_sheets(reference, label, largest)
    records = find_records(sheets, label, [by_names(required, optional, aliases or {})])
    if records is None:
        raise missing_columns(sheets, label, required)
    return records


def by_names(
    required: Sequence[str], optional: Sequence[str], aliases: Mapping[str, Sequence[str]]
) -> Matcher:
    def match(headings: list[str], below: Sequence[Row]) -> dict[str, int] | None:
        columns = {}
        for name in (*required, *optional):
            position = position_of(headings, (name, *aliases.get(name, ())))
            if position is not None:
                columns[name] = position
        return columns if columns and all(name in columns for name in required) else None

    return match


def position_of(headings: list[str], names: Iterable[str]) -> int | None:
    """Where the first of these names stands; `SumAssured` matches `sum_assured` too."""
    squeezed = [_PLAIN_UNIT.sub("", heading).replace("_", "") for heading in headings]
    wanted = (plain_name(name).replace("_", "") for name in names)
    return next((squeezed.index(name) for name in wanted if name and name in squeezed), None)


def find_records(
    sheets: list[Sheet],
    label: str,
    matchers: Sequence[Matcher],
    sheet_names: Iterable[str] = (),
    *,
    twins: bool = False,
) -> Records | None:
    """The table that the first successful matcher finds. A sheet of a given name is preferred.

    With `twins`, the caller tells apart columns of one heading.
    """
    preferred = {plain_name(name) for name in sheet_names}
    sheets = [sheet for sheet in sheets if plain_name(sheet.name) in preferred] or sheets
    tops = _tops(sheets)
    for matcher in matchers:
        found = [each for sheet, top in tops if (each := _match(sheet, top, label, matcher))]
        if len(found) > 1 and found[0].sheet.name:
            names = ", ".join(f"'{each.sheet.name}'" for each in found)
            raise LifecellsError(
                f"{label}: the sheets {names} could each be the table. "
                f"Name one, as in {Path(label).name}#{found[0].sheet.name}."
            )
        if found:
            best = max(found, key=lambda each: len(each.columns))
            return best if twins else _without_twin_columns(best)
    return None


def missing_columns(sheets: list[Sheet], label: str, required: Sequence[str]) -> LifecellsError:
    """Say which headings are absent from the row that comes nearest to having them."""
    rows = [[plain_name(cell) for cell in cells] for _, top in _tops(sheets) for _, cells in top]
    if not rows:
        return LifecellsError(f"{label}: is empty.")

    def absent(headings: list[str]) -> list[str]:
        return [name for name in required if position_of(headings, [name]) is None]

    nearest = min(rows, key=lambda headings: len(absent(headings)))
    others = [heading for heading in nearest if heading not in required]
    needed = ", ".join(required)
    if len(absent(nearest)) == len(required):
        return LifecellsError(f"{label}: has no row of headings. It needs the columns {needed}.")
    return LifecellsError(
        *(
            f"{label}: has no column '{name}' (it needs {needed})."
            + suggestion(name, others).replace("Did you mean", "Is it misspelt as")
            for name in absent(nearest)
        )
    )


def _tops(sheets: list[Sheet]) -> list[tuple[Sheet, list[Row]]]:
    """The first rows of each sheet. Under a wrong delimiter a good file may fail to split."""
    tops = []
    for sheet in sheets:
        top: list[Row] = []
        with closing(sheet.rows()) as rows, suppress(LifecellsError):
            for row in itertools.islice(rows, ROWS_SEARCHED):
                top.append(row)  # One at a time, to keep the rows above a fault.
        tops.append((sheet, top))
    if sheets and not any(top for _, top in tops):
        with closing(sheets[-1].rows()) as rows:
            next(rows, None)  # Raises the fault, if it is one that leaves nothing to read.
    return tops


def _match(sheet: Sheet, top: list[Row], label: str, matcher: Matcher) -> Records | None:
    for index, (number, cells) in enumerate(top):
        headings = [plain_name(cell) for cell in cells]
        if (columns := matcher(headings, top[index + 1 :])) is not None:
            place = f"{label}, sheet '{sheet.name}'" if sheet.name else label
            return Records(place, sheet, number, headings, columns)
    return None


def _without_twin_columns(records: Records) -> Records:
    for position in records.columns.values():
        heading = records.headings[position]
        if heading and records.headings.count(heading) > 1:
            raise LifecellsError(
                f"{records.place(records.header_row)}: two columns are headed '{heading}'."
            )
    return records
