"""What the workbook holds fixed: the inputs that shape its grid, and values that must not move."""

from typing import Any

from lifecells.excel.live.grid import Array, Block, ChangedColumn, Column, InputColumn, Opaque, Slot
from lifecells.excel.live.pandas_selection import PandasSelection
from lifecells.excel.live.terms import CONTINUOUS, MAYBE_NAN, Fails, Fault, Term
from lifecells.loading.nodes import TableName
from lifecells.translation.reading import Untranslatable


class Freezer:
    """Turns terms into known values, and remembers what that takes for granted.

    A term that depends only on whole numbers and words freezes them. One that also depends on an
    amount or a rate leaves its inputs live, and becomes a guard: the workbook checks its value.
    """

    def __init__(self) -> None:
        self.shape_inputs: list[
            Slot
        ] = []  # Those that could be frozen, in the order of their bits.
        self.live = -1  # The bits that are not frozen.
        self.frozen: dict[Slot, str] = {}  # With the reason.
        self.guards: dict[Slot, list[Term]] = {}
        self.current: Slot  # The slot being translated.

    def new_bit(self, entry: Slot) -> int:
        self.shape_inputs.append(entry)
        return MAYBE_NAN << len(self.shape_inputs)

    def freeze(self, bits: int, reason: str) -> None:
        for entry in self.shape_inputs:
            if entry.inputs & bits & self.live:
                self.frozen[entry] = reason
        self.live &= ~bits

    def known(self, item: Any) -> Any:
        """The item as plain Python, with no term anywhere in it."""
        if isinstance(item, Term):
            if type(item.value) is Fault:
                raise Fails(f"{item.value.code} where the shape of the grid is decided")
            if item.inputs & self.live:
                self._fix(item)
            return item.value
        if type(item) is int or type(item) is str:
            return item
        if isinstance(item, (tuple, list)) and not isinstance(item, Array):
            return type(item)([self.known(each) for each in item])
        if type(item) is dict:
            return {key: self.known(each) for key, each in item.items()}
        if isinstance(item, Opaque):
            raise item.refusal()
        if isinstance(item, (Array, PandasSelection)):
            raise Untranslatable("an operation on a whole table or array")
        if isinstance(item, InputColumn | ChangedColumn):
            return TableName(item.name, item.block.place)
        if isinstance(item, (Block, Column)):
            raise Untranslatable("a space or a cell as a value")
        return item

    def _fix(self, term: Term) -> None:
        reason = f"fixes the grid, through {self.current.column.name}"
        if not term.inputs & CONTINUOUS:
            self.freeze(term.inputs, reason)
            return
        source = term
        while isinstance(source, Slot) and isinstance(source.formula, Term):
            source = source.formula
        if isinstance(source, Slot) and isinstance(source.column, InputColumn):
            self.frozen.setdefault(source, reason)
        else:
            self.guards.setdefault(self.current, []).append(term)
