"""What the sheets will hold: a block for a place, a column for a cell, a slot for a node."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, NamedTuple

from lifecells.excel.live.terms import Term, kind_of, value_of
from lifecells.inputs.values import Key, key_text
from lifecells.loading.nodes import Node, Place
from lifecells.translation.reading import Untranslatable

Code = Callable[[list[Any]], Any]  # Takes the slot being translated, and then its local names.


class Slot(Term):
    """One cell of the workbook. As a term, it is a reference to that cell."""

    __slots__ = ("args", "at", "column", "formula", "reads", "result")

    def __init__(self, column: "Column", args: tuple[Any, ...]) -> None:
        self.operation = "cell"
        self.parts = ()
        self.inputs = 0
        self.column = column
        self.args = args
        self.formula: Any = None  # A term or a known scalar; None for structure.
        self.result: Any = UNFINISHED  # What a caller gets: the slot itself, structure or Fails.
        self.reads: list[Slot] = []
        self.at: tuple[Any, int, int] = (None, 0, 0)  # The worksheet, row and column.

    def hold(self, formula: Any) -> "Slot":
        self.formula, self.result = formula, self
        self.value, self.kind = value_of(formula), kind_of(formula)
        self.inputs = formula.inputs if isinstance(formula, Term) else 0
        return self

    @property
    def node(self) -> Node:
        return Node(self.column.block.place, self.column.name, self.args)


UNFINISHED = object()


class Column:
    """One cell of a block, at all its arguments."""

    def __init__(
        self,
        block: "Block",
        name: str,
        parameters: tuple[str, ...],
        description: str = "",
        source: str = "",
        rank: int = 0,
    ) -> None:
        self.block = block
        self.name = name
        self.parameters = parameters
        self.description = description
        self.source = self.note = source  # As it is translated, and as it was written.
        self.rank = rank  # Its place among the block's columns.
        self.slots: dict[tuple[Any, ...], Slot] = {}
        self.cells: Any = None  # The modelx cells, unless the column is only the workbook's.
        self.evaluated: dict[tuple[Any, ...], Any] | None = None  # The values that modelx holds.
        block.columns.append(self)

    def put(self, args: tuple[Any, ...], formula: Any) -> Slot:
        if args not in self.slots:
            self.slots[args] = Slot(self, args)
        return self.slots[args].hold(formula)

    def fill(self, formulas: Iterable[Any], first: int = 1) -> list[Slot]:
        return [self.put((position,), each) for position, each in enumerate(formulas, first)]


class Block:
    """A space at one value of its parameters, or some workings."""

    def __init__(self, sheet: str, title: str, place: Place | None = None) -> None:
        self.sheet = sheet
        self.title = title
        self.place = place or Place(sheet)
        self.columns: list[Column] = []
        self.space: Any = None
        self.names: dict[str, Any] = {}  # What each name that its formulas use stands for.


class InputColumn(Column):
    """An input. Its slots are the entries that formulas read."""

    def __init__(self, block: Block, name: str, keys: tuple[str, ...], values: dict[Key, Any]):
        super().__init__(block, name, keys)
        self.values = values
        self.is_read = False
        self.is_searched = False  # By a live key, which may come to any entry.

    @cached_property
    def keys(self) -> tuple[Any, ...]:
        return tuple(key[0] if len(key) == 1 else key for key in self.values)

    @cached_property
    def is_searchable(self) -> bool:
        """MATCH takes no notice of case, and reads some signs as wildcards."""
        texts = {key_text(key).lower() for key in self.values}
        is_odd = any(re.search(r"[*?~]|^[<>=]|.{200}", text) for text in texts)
        return 0 < len(texts) == len(self.values) and not is_odd


class ChangedColumn(Column):
    """An input as a rerun has it: a column of formulas that read the input itself."""

    keys: tuple[Any, ...]


class Call(NamedTuple):
    """What a name stands for, if that is only there to be called."""

    function: Callable[..., Any]
    keys: tuple[str, ...] | None = None  # The groups, if it is a file of changes.


class Array(list[Any]):
    """A list whose arithmetic goes item by item, as numpy's does."""


class Opaque:
    """A value that no formula can use, such as a table that an untranslated cell made."""

    def __init__(self, what: str) -> None:
        self.what = what

    def refusal(self) -> Untranslatable:
        return Untranslatable(self.what)


class Frame(Opaque):
    """A DataFrame of results. A sheet can show its figures, though no formula can use it."""

    def __init__(self, rows: list[tuple[Any, ...]]) -> None:
        super().__init__("a DataFrame that a cell makes")
        self.rows = rows
