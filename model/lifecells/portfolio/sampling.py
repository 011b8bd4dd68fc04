"""Which policies to check against modelx, which takes a good part of a second for each."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from lifecells.portfolio import reference
from lifecells.portfolio.compiler.compiled_plan import Compiled
from lifecells.portfolio.policies.file import Chunk

FROM_FIRST_CHUNK = 4
MOST_KINDS = 12


class Sample:
    """The same for the same file. It grows only with the logarithm of the file's length."""

    def __init__(self) -> None:
        self.chunks, self.due = 0, 2
        self.words: set[tuple[str, Any]] = set()
        self.faults: set[int] = set()

    def choose(self, chunk: Chunk, positions: Any) -> list[int]:
        """Some from the first chunk, one from chunks 2, 8, 32..., and one of each product."""
        if not len(positions):
            return []
        self.chunks += 1
        last = len(positions) - 1
        if self.chunks == 1:
            chosen = np.linspace(0, last, FROM_FIRST_CHUNK).astype(int).tolist()
        else:
            chosen = [last // 2] if self.chunks == self.due else []
            self.due *= 4 if chosen else 1
        for column, values in chunk.values.items():
            declared = column.declared
            if (declared.choices or declared.text or declared.switch) and len(
                self.words
            ) < MOST_KINDS:
                cells = values.take(positions)
                self.words.update((column.id, cells[each].as_py()) for each in chosen)
                for word in cells.unique().to_pylist():
                    if (column.id, word) not in self.words and len(self.words) < MOST_KINDS:
                        self.words.add((column.id, word))
                        chosen.append(cells.index(word).as_py())
        return sorted(set(chosen))

    def check(
        self,
        program: Compiled,
        figures: Mapping[int, reference.Figures],
        faults: Mapping[int, Any],
        row_of: Callable[[int], reference.Row],
        place_of: Callable[[int], str],
    ) -> int:
        """Hold these policies' compiled figures, and each new fault, to modelx. Gives how many."""
        outcomes: dict[int, reference.Figures | str] = dict(figures)
        for policy, fault in faults.items():
            if self._is_new_fault(fault[0]) or policy in outcomes:
                outcomes[policy] = program.cause(fault)
        for policy, outcome in outcomes.items():
            reference.check(program.plan, row_of(policy), outcome, place_of(policy))
        return len(outcomes)

    def _is_new_fault(self, check: int) -> bool:
        """The first row that is refused for each cause is checked too."""
        is_new = check not in self.faults and len(self.faults) < MOST_KINDS
        if is_new:
            self.faults.add(check)
        return is_new
