"""The values that formulas give to reruns, as cells, so that a rerun follows live inputs."""

from dataclasses import dataclass
from typing import Any

from lifecells.excel.live.freezing import Freezer
from lifecells.excel.live.grid import Block, Column, Slot
from lifecells.excel.live.terms import Fails, Fault, Term, is_scalar
from lifecells.loading.nodes import Place, TableName

SHEET = "Reruns"


@dataclass(frozen=True)
class Operand:
    """Two reruns are one block only if they have the same cells here, not just the same values."""

    slot: Slot

    def __repr__(self) -> str:
        node = self.slot.node
        return f"<{node.call if self.slot.operation == 'input' else node}>"


class Operands:
    def __init__(self, freezer: Freezer) -> None:
        self.on = freezer
        self.block = Block(SHEET, "Values given to reruns")
        self._slots: dict[object, Slot] = {}

    def of(self, name: str, value: Any) -> Any:
        if not is_scalar(value):
            raise Fails(f"a rerun must give '{name}' a number, a word or a table's name")
        if not isinstance(value, Term):
            return value
        if type(value.value) is Fault or not (
            isinstance(value, Slot) or value.inputs & self.on.live
        ):
            return self.on.known(value)
        return Operand(value if isinstance(value, Slot) else self._cell(name, value))

    def _cell(self, name: str, value: Term) -> Slot:
        reads: list[Slot] = []
        shape = name, _shape(value, reads)
        if shape not in self._slots:
            column = next((each for each in self.block.columns if each.name == name), None)
            column = column or Column(self.block, name, ("rerun",), f"The {name} of a rerun")
            self._slots[shape] = column.put((len(self._slots) + 1,), value)
            self._slots[shape].reads = reads
        return self._slots[shape]


def as_built(item: Any) -> Any:
    """A place or a node with the present value of each operand, as modelx knows it."""
    if isinstance(item, Operand):
        return item.slot.value
    if isinstance(item, TableName):
        return TableName(item.name, as_built(item.place))
    if isinstance(item, Place) and not (item.changes or item.args):
        return item
    if isinstance(item, tuple):
        parts = [as_built(each) for each in item]
        return tuple(parts) if type(item) is tuple else type(item)(*parts)
    return item


def _shape(item: Any, reads: list[Slot]) -> object:
    if isinstance(item, Slot):
        reads.append(item)
        return item
    if isinstance(item, Term):
        return item.operation, *[_shape(each, reads) for each in item.parts]
    return type(item), item
