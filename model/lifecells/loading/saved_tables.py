"""The pandas tables of a saved modelx model, whose numbers are inputs like any other table's.

An entry's key is the labels of its row and then, in a DataFrame, that of its column.
"""

import math
import numbers
import re
import sys
from dataclasses import dataclass
from typing import Any

from lifecells.declarations import Input
from lifecells.inputs.values import Entries, Entry, Key, Origin

MOST_ENTRIES = 200_000
READS_A_FILE = re.compile(r"\bread_(csv|excel)\(")


@dataclass
class SavedTable:
    owner: Any  # The model or a space.
    own_name: str
    original: Any  # As the model's files give it.
    origin: Origin
    read_with: tuple[str, ...] | None = None  # For a cell: the inputs that its formula reads.

    def declared(self, where: str) -> Input:
        names = [str(name or "row") for name in self.original.index.names]
        names += ["column"] if self.original.ndim == 2 else []
        return Input(f"A table of {where}", by=tuple(names), gaps=True)

    def entries(self) -> Entries:
        columns = _number_columns(self.original)
        return {
            (*row, *column): Entry(values[position], self.origin)
            for position, row in enumerate(_row_keys(self.original))
            for column, (_, values) in columns.items()
            if math.isfinite(values[position])
        }

    def edited(self, edits: Entries) -> Any:
        """A copy with these entries changed. A column of whole numbers stays whole if it can."""
        rows = {row: position for position, row in enumerate(_row_keys(self.original))}
        levels = self.original.index.nlevels
        columns = _number_columns(self.original)
        for key, entry in edits.items():
            values = columns[key[levels:]][1]
            values[rows[key[:levels]]] = like(values[rows[key[:levels]]], entry.value)
        if self.original.ndim == 1:
            return type(self.original)(columns[()][1], self.original.index, name=self.original.name)
        table = self.original.copy()
        for column in {key[levels:] for key in edits}:
            label, values = columns[column]
            table[label] = values
        return table


def like(first: object, value: Any) -> Any:
    """A reference does not say whether it must be whole, so stay whole where we can."""
    is_whole = isinstance(first, int) and isinstance(value, float) and value.is_integer()
    return int(value) if is_whole else value


def is_pandas(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame | pandas.Series)


def is_table(value: Any) -> bool:
    """Whether it has numbers, each of which a key can name."""
    if not is_pandas(value) or not 0 < value.size <= MOST_ENTRIES:
        return False
    try:
        rows = _row_keys(value)
        labels = [key_part(label) for label in value.columns] if value.ndim == 2 else []
    except TypeError:
        return False
    are_distinct = len(set(rows)) == len(rows) and len(set(labels)) == len(labels)
    return are_distinct and bool(_number_columns(value))


def key_part(label: object) -> int | str:
    """A label as `--set` reads it, so that the column headed "5" is 5."""
    if isinstance(label, str):
        return int(label) if re.fullmatch("0|-?[1-9][0-9]*", label) else label
    if isinstance(label, numbers.Real) and float(label).is_integer():
        return int(float(label))
    raise TypeError(label)


def _row_keys(table: Any) -> list[Key]:
    labels = table.index.tolist()
    return [tuple(map(key_part, each if table.index.nlevels > 1 else [each])) for each in labels]


def _number_columns(table: Any) -> dict[Key, tuple[Any, list[Any]]]:
    columns = table.items() if table.ndim == 2 else [(None, table)]
    return {
        () if label is None else (key_part(label),): (label, column.tolist())
        for label, column in columns
        if column.to_numpy().dtype.kind in "iuf"
    }
