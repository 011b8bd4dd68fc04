"""Prophet's model point files: header lines, a `!` row of headings, `*` rows, and `##END##`."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import pyarrow.compute as pc

from lifecells.errors import LifecellsError, counted
from lifecells.inputs.records import Records, plain_name
from lifecells.inputs.sheets import Cell, Row
from lifecells.portfolio.policies.batches import Batch

END = "##END##"
# From the line that ends the rows to the end of the file, if that holds no further row.
TRAILER = rf"(?m)^{END}(?![^,\s])(?![\s\S]*\n\W*\*)[\s\S]*"
_HEADER_LINES = ("output_format", "numlines", "variable_types")


def marks_headings(cells: Sequence[Cell]) -> bool:
    """Prophet's tables write `!2`, and its results `&`."""
    return len(cells) > 1 and re.fullmatch(r"![0-9]*|&", str(cells[0])) is not None


def starts_below(rows: Sequence[Row]) -> bool:
    """Whether these rows hold Prophet's headings, with model points under them."""
    rest = itertools.dropwhile(lambda row: not marks_headings(row[1]), rows)
    return any(cells[0] == "*" for _, cells in rest)


@dataclass(frozen=True)
class ProphetFile:
    records: Records
    header_lines: list[int]
    numlines: int | None

    def model_points(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        """The `*` rows. Any sign that the file is cut short or spliced is a fault of the whole."""
        count, end = 0, None
        for batch in batches:
            is_point = pc.equal(batch[0], "*").fill_null(False)
            points, others = batch.filter(is_point), batch.filter(pc.invert(is_point))
            for first, line in zip(others[0].to_pylist(), others[-1].to_pylist(), strict=True):
                if end is None and str(first).upper() == END:
                    end = line
                elif end is None and line not in self.header_lines:
                    raise LifecellsError(
                        f"{self.records.place(line)}: does not start with *, as a Prophet model "
                        f"point does. Mend or delete it; if the rows end here, put {END} above it."
                    )
            if end is not None and len(points) and (last := points[-1][-1].as_py()) > end:
                raise LifecellsError(
                    f"{self.records.place(last)}: is a model point, but {END} stands above it in "
                    f"row {end}. If this is two files joined, run each by itself."
                )
            count += len(points)
            yield points
        if self.numlines not in (None, count):
            raise LifecellsError(
                f"{self.records.label}: has {counted(count, 'model point')}, but its NUMLINES says "
                f"{self.numlines:,}. Extract it again or, if it is whole, correct NUMLINES."
            )


def prophet_file(records: Records, top: Sequence[Row]) -> ProphetFile | None:
    """Told by the first rows, whatever the file's name."""
    first_point = next((line for line, cells in top if cells[0] == "*"), None)
    header = {
        line: cells
        for line, cells in top
        if plain_name(cells[0]) in _HEADER_LINES and line < (first_point or line + 1)
    }
    if not marks_headings(records.headings) or not (first_point or header):
        return None
    if first_point and first_point < records.header_row:
        raise LifecellsError(f"{records.place(first_point)}: a model point is above the headings.")
    numlines = None
    for line, (word, *rest) in header.items():
        if plain_name(word) == "numlines":
            stated = [str(cell) for cell in rest if cell is not None]
            if len(stated) != 1 or not re.fullmatch(r"[0-9]{1,15}(\.0+)?", stated[0]):
                raise LifecellsError(f"{records.place(line)}: NUMLINES needs one whole number.")
            numlines = int(float(stated[0]))
    return ProphetFile(records, list(header), numlines)
