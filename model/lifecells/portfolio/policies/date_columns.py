"""A policy file's column of dates. The whole column settles whether days or months come first.

A million rows hold few different dates, so each text is read only once.
"""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifecells.declarations import Input
from lifecells.errors import LifecellsError, notices
from lifecells.inputs.dates import (
    DateReader,
    calendar_date,
    column_order,
    iso_date,
    orders_possible,
)
from lifecells.inputs.sheets import Cell, DateCell
from lifecells.inputs.values import read_date
from lifecells.portfolio.policies.batches import Array, cell_of
from lifecells.portfolio.policies.columns import as_text

_SERIAL_OF_1970 = 25_569


class DateColumn:
    def __init__(self, name: str, declared: Input, place: str) -> None:
        self.name, self.declared, self.place = name, declared, place
        self.order = ""
        self._texts = pa.array([], pa.string())
        self._first_rows: list[int] = []
        self._serials = np.zeros(0, np.int64)
        self._causes: dict[int, str] = {}

    def survey(self, cells: Array, lines: Array) -> None:
        """Note the texts of a chunk, in the first pass."""
        texts = _texts(cells)
        is_new = pc.invert(pc.is_in(texts, self._texts))
        coded = texts.filter(is_new).dictionary_encode()
        firsts = np.unique(coded.indices.to_numpy(), return_index=True)[1]
        self._texts = pa.concat_arrays([self._texts, coded.dictionary])
        self._first_rows += lines.filter(is_new).take(firsts).to_pylist()

    def settle(self, stated: str) -> None:
        """Once the first pass is over. `stated` is the order that the user gave, if any."""
        cells = list(map(cell_of, self._texts.to_pylist()))
        self.order, doubtful = column_order(zip(self._first_rows, cells, strict=True), stated)
        if doubtful:
            raise LifecellsError(
                f"no date shows whether the day or the month comes first, as in {doubtful}. Write "
                "them as in 2025-12-31, or say which: --dates day-first or --dates month-first on "
                'run and trace, or dates = "day-first" under [portfolio] in the layout.'
            )
        reader = DateReader(self.name, self.declared, self.order)
        self._serials = np.zeros(len(cells), np.int64)
        for at, cell in enumerate(cells):
            try:
                self._serials[at] = read_date(cell, reader)
            except LifecellsError as error:
                self._causes[at] = str(error)
        for notice in filter(None, (reader.notice, self._half_converted(cells))):
            notices.warning(f"{self.place}: {notice}")

    def values(self, cells: Array) -> tuple[Array, dict[int, str]]:
        """As `read_column`."""
        codes = pc.index_in(_texts(cells), self._texts).to_numpy()
        serials = self._serials[codes]
        faults = {int(at): self._causes[codes[at]] for at in np.flatnonzero(serials == 0)}
        return pa.array(serials), faults

    def unambiguous(self, cell: Cell) -> Cell:
        """The date written so that it means the same away from the rest of its column."""
        try:
            return iso_date(read_date(cell, DateReader(self.name, self.declared, self.order)))
        except LifecellsError:
            return cell

    def _half_converted(self, cells: list[Cell]) -> str:
        """Excel, set to the other order, swaps the dates that it can and leaves the rest text."""
        pairs = zip(cells, self._serials.tolist(), strict=True)
        days = [calendar_date(date).day for cell, date in pairs if date and type(cell) is DateCell]
        if days and max(days) <= 12 and max(len(orders_possible(each)) for each in cells) == 1:
            return (
                "its date cells all have a day up to 12, and its later days are text. Excel may "
                "have swapped days and months when it opened the extract: check against that."
            )
        return ""


def iso_texts(serials: Array) -> Any:
    days = pc.subtract(serials, _SERIAL_OF_1970).cast(pa.int32())
    return days.cast(pa.date32()).cast(pa.string())


def _texts(cells: Array) -> Array:
    return as_text(cells).fill_null("")
