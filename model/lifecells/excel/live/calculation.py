"""Everything that some nodes need, translated: what the sheets are written from."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from lifecells.errors import LifecellsError
from lifecells.excel.live.grid import Block, InputColumn, Slot
from lifecells.excel.live.reruns import as_built
from lifecells.excel.live.terms import Fails, Term
from lifecells.excel.live.translator import Runaway, Translator
from lifecells.inputs.values import Key
from lifecells.loading.cells import Cells
from lifecells.loading.evaluation import DEEPEST_CHAIN
from lifecells.loading.nodes import Node
from lifecells.translation.reading import Untranslatable

FRAMES_A_CELL = 60


class Calculation:
    def __init__(self, cells: Cells, shapes: list[Node], wanted: list[Node]) -> None:
        """`shapes` give the rows and columns of reports. All the nodes must have been evaluated."""
        translator = Translator(cells)
        with deep_stack():
            for node in shapes:
                live = translator.live
                translator.known(_translated(translator, node))
                translator.revise(live)
            for node in wanted:
                _translated(translator, node)
            # Asked again, because freezing an input may have replaced a sequence.
            self.results = {node: _translated(translator, node) for node in wanted}
        self.inputs: dict[str, InputColumn] = translator.sources.inputs
        self.live = translator.live
        watches = translator.near_ties.watches
        for slot, watching in watches.items():  # Even in an arm that was given up.
            slot.reads += [each for watch in watching for each in watch.reads]
        for slot, guarded in translator.guards.items():  # A check reads what only a total rests on.
            slot.reads += [each for each in guarded if isinstance(each, Slot)]
        needed = _reached(translator.root.reads)
        self.nodes = sum(slot.column.cells is not None for slot in needed)
        self.blocks: list[Block] = list(dict.fromkeys(translator.sources.blocks.values()))
        self.blocks += [translator.sources.operands.block, *translator.goal_seeks.blocks]
        for block in self.blocks:
            for column in block.columns:
                if column.cells is not None or column.parameters:
                    column.slots = {
                        key: each for key, each in column.slots.items() if each in needed
                    }
                column.evaluated = None
        searches = translator.functions.searches
        self.blocks += dict.fromkeys(
            search.block for slot, found in searches.items() if slot in needed for search in found
        )
        needed.add(translator.root)
        self.guards: dict[Term, Slot] = {
            term: slot
            for slot, found in translator.guards.items()
            if slot in needed
            for term in found
        }
        self.guards |= {
            watch.is_tied: slot for slot in watches if slot in needed for watch in watches[slot]
        }
        self.goal_seeks: dict[Slot, Slot] = {  # Whether each has converged, and who asks.
            check: slot
            for slot, checks in translator.goal_seeks.checks.items()
            for check in checks
            if check in needed
        }
        self.untranslated = {
            slot: reason for slot, reason in translator.untranslated.items() if slot in needed
        }
        translator.near_ties.give_notice(needed)
        self.frozen: dict[tuple[str, Key], str] = {
            (slot.column.name, slot.args): reason for slot, reason in translator.frozen.items()
        }
        self.totals = [slot for slot in dict.fromkeys(translator.totals) if slot in needed]
        for slot in [*self.untranslated, *self.totals]:
            for column, key in translator.sources.inputs_behind([as_built(slot.node)]):
                column.is_read = True
                for each in column.values if key is None else [key]:
                    reason = f"is behind {slot.column.name}, which is not translated"
                    reason = reason if slot in self.untranslated else "is behind totals of policies"
                    self.frozen.setdefault((column.name, each), reason)


def _translated(translator: Translator, node: Node) -> Any:
    try:
        return translator.translate(node)
    except (Fails, Runaway, Untranslatable, RecursionError) as error:
        raise LifecellsError(
            f"{node} cannot be exported alive ({error or 'it is circular'}). Build with --values."
        ) from None


def _reached(roots: Iterable[Slot]) -> set[Slot]:
    found = set(roots)
    pending = list(found)
    while pending:
        for slot in pending.pop().reads:
            if slot not in found:
                found.add(slot)
                pending.append(slot)
    return found


@contextmanager
def deep_stack() -> Iterator[None]:
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, DEEPEST_CHAIN * FRAMES_A_CELL))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
