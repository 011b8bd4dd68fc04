"""A saved model's pandas table, or the part of it that a formula has chosen so far."""

from dataclasses import dataclass, replace
from typing import Any

from lifecells.excel.live.grid import InputColumn
from lifecells.translation.reading import Untranslatable


@dataclass(frozen=True, eq=False)
class PandasSelection:
    input: InputColumn
    table: Any
    row: tuple[Any, ...] = ()  # The labels chosen, which may be terms.
    column: tuple[Any, ...] = ()  # The one label, once it is chosen.
    way: str = ""  # loc or iloc, if that was just asked for.

    @property
    def lacks_row(self) -> bool:
        return bool(len(self.row) < self.table.index.nlevels)

    @property
    def lacks_column(self) -> bool:
        return self.table.ndim == 2 and not self.column

    def attribute(self, name: str) -> Any:
        if name in ("loc", "at", "iloc", "iat"):
            return replace(self, way="iloc" if name[0] == "i" else "loc")
        if self.lacks_column and name in ("columns", "index"):
            return self.table.columns
        if self.lacks_column and name in self.table.columns and not hasattr(type(self.table), name):
            return replace(self, column=(name,))
        raise Untranslatable(f"'.{name}' of a table")

    def narrowed(self, index: Any) -> "PandasSelection":
        """As pandas reads `view[index]`. Positions must be known; labels may be terms."""
        labels = index if isinstance(index, tuple) else (index,)
        is_frame = self.lacks_row and self.lacks_column
        if self.way == "iloc":
            if self.lacks_row and self.row:
                raise Untranslatable("a position in part of a table")
            axes = [self.table.index] if self.lacks_row else []
            axes += [self.table.columns] if self.lacks_column else []
            found = [axis.tolist()[at] for axis, at in zip(axes, labels, strict=False)]
            row = _as_tuple(found.pop(0)) if self.lacks_row else ()
            column = tuple(found)
        elif not self.lacks_row or (is_frame and not self.way):
            row, column = (), (index,)
        elif is_frame and len(labels) == 2 and self._ends_in_column(labels):
            row, column = _as_tuple(labels[0]), labels[1:]
        else:
            row, column = labels, ()
        return PandasSelection(self.input, self.table, self.row + row, self.column + column)

    def _ends_in_column(self, labels: tuple[Any, ...]) -> bool:
        if isinstance(labels[0], tuple) or len(self.row) + 1 == self.table.index.nlevels:
            return True
        return isinstance(labels[1], str) and labels[1] in self.table.columns

    def __str__(self) -> str:
        chosen = ", ".join(str(getattr(each, "value", each)) for each in self.row + self.column)
        return f"{self.input.name}[{chosen}]" if chosen else f"the table {self.input.name}"


def _as_tuple(label: Any) -> tuple[Any, ...]:
    return label if isinstance(label, tuple) else (label,)
