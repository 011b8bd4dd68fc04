"""One pass over a book: every policy's shares, added up, with a sample checked on modelx."""

import collections
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from lifecells.errors import LifecellsError
from lifecells.loading.books import Contribution, FileTotal
from lifecells.portfolio import reference, workers
from lifecells.portfolio.books.book import Book
from lifecells.portfolio.compiler.compiled_plan import Compiled
from lifecells.portfolio.pipeline import ENOUGH_BAD_ROWS
from lifecells.portfolio.plan import Column, Plan
from lifecells.portfolio.policies.batches import Array
from lifecells.portfolio.policies.file import CHUNK, Chunk
from lifecells.portfolio.projection import Projection
from lifecells.portfolio.sampling import Sample

BLOCK = 500  # Rows added together first. Fixed, so that a total is the same in any company.
MOST_FIGURES = 1_000_000  # In one chunk.
LARGEST_KEPT = 5

Values = Callable[[int, int], Mapping[Column, Array]]  # Of the rows from one position to another.


@dataclass
class Pass:
    book: Book
    plan: Plan
    program: Compiled | None
    values: Values
    left_out: Any  # The positions of rows that are not to be projected.
    lists_rows: bool  # Whether to note every row that has a share.
    is_checked_in_full: bool
    goes_on: bool  # Past any number of bad rows.
    progress: Callable[[int], None]
    refused: dict[int, str] = field(default_factory=dict)
    rows: list[tuple[int, int]] = field(default_factory=list)  # Each a position, and its line.
    checked: int = 0

    def run(self, pool: workers.Workers) -> list[FileTotal]:
        width = len(self.plan.values)
        self._sample, self._blocks = Sample(), [np.zeros((width, 0))]
        self._totals = [FileTotal() for _ in range(width)]
        self._least = np.zeros(width)  # That a share must pass to be among the largest.
        size = min(max(MOST_FIGURES // width // BLOCK, 1) * BLOCK, CHUNK)
        tasks = collections.deque[tuple[int, Chunk, Any, workers.Pending]]()
        for start in range(0, len(self.book), size):
            tasks.append(self._start(start, min(start + size, len(self.book)), pool))
            while len(tasks) > (2 * pool.count() if self.program else 0):
                self._finish(*tasks.popleft())
            if len(self.refused) > ENOUGH_BAD_ROWS and not self.goes_on:
                break
        while tasks:
            self._finish(*tasks.popleft())
        sums = np.concatenate(self._blocks, axis=1)
        if not np.isfinite(np.abs(sums).sum()):
            raise LifecellsError(f"{self.book.record.label}: a total is too large a number.")
        for total, blocks in zip(self._totals, sums.tolist(), strict=True):
            total.value = math.fsum(blocks)
        return self._totals

    def _start(
        self, start: int, stop: int, pool: workers.Workers
    ) -> tuple[int, Chunk, Any, workers.Pending]:
        book, values = self.book, dict(self.values(start, stop))
        chunk = Chunk(None, book.lines[start:stop], book.ids[start:stop], values, [], {}, [])
        positions = np.setdiff1d(np.arange(stop - start), self.left_out - start, assume_unique=True)
        groups = np.zeros(len(positions), np.int64)
        if self.program:
            rows = self.program.rows(values, positions)
            return start, chunk, positions, pool.start(self.program.kernel, [rows, groups])

        def advance(done: int) -> None:
            self.progress(start + done)

        project = partial(reference.project, self.plan, lambda at: chunk.row(int(positions[at])))
        return start, chunk, positions, partial(project, groups, advance)

    def _finish(self, start: int, chunk: Chunk, positions: Any, pending: workers.Pending) -> None:
        found = pending()
        if self.program:
            self._check(start, chunk, positions, found, self.program)
        for policy, fault in found.faults.items():
            cause = self.program.cause(fault) if self.program else fault
            self.refused[start + int(positions[policy])] = cause
            found.values[policy] = 0.0
        count = len(chunk.lines)
        shares = np.zeros((len(self._totals), count))
        shares[:, positions] = found.values.T
        if self.lists_rows:
            self.rows += [(start + at, line) for at, line in np.argwhere(shares.T).tolist()]
        with np.errstate(all="ignore"):
            if self.book.weights is not None:
                shares *= self.book.weights[start : start + count]
            self._blocks.append(np.add.reduceat(shares, np.arange(0, count, BLOCK), axis=1))
            self._note_groups(start, shares)
        self._note_largest(chunk, np.abs(shares), shares)
        self.progress(start + count)

    def _note_groups(self, start: int, shares: Any) -> None:
        if name := self.book.record.grouped_by:
            words = self.book.values[name][start : start + shares.shape[1]]
            coded = pa.chunked_array(words).combine_chunks().dictionary_encode()
            members = np.eye(len(coded.dictionary))[coded.indices.to_numpy()]
            labels = coded.dictionary.to_pylist()
            for total, sums in zip(
                self._totals, np.einsum("lp,pg->lg", shares, members).tolist(), strict=True
            ):
                for label, amount in zip(labels, sums, strict=True):
                    total.groups[label] = total.groups.get(label, 0.0) + amount

    def _note_largest(self, chunk: Chunk, sizes: Any, shares: Any) -> None:
        for line in np.flatnonzero(sizes.max(axis=1) > self._least).tolist():
            large = np.flatnonzero(sizes[line] > self._least[line])
            if len(large) > LARGEST_KEPT:
                least = np.partition(sizes[line, large], -LARGEST_KEPT)[-LARGEST_KEPT]
                large = large[sizes[line, large] >= least]
                large = large[np.argsort(-sizes[line, large], kind="stable")[:LARGEST_KEPT]]
            total = self._totals[line]
            total.largest += [
                Contribution(chunk.ids[at].as_py(), int(chunk.lines[at]), float(shares[line, at]))
                for at in large.tolist()
            ]
            total.largest = sorted(total.largest, key=lambda each: -abs(each.value))[:LARGEST_KEPT]
            if len(total.largest) == LARGEST_KEPT:
                self._least[line] = abs(total.largest[-1].value)

    def _check(
        self, start: int, chunk: Chunk, positions: Any, found: Projection, program: Compiled
    ) -> None:
        """Code that has passed a whole sample needs only a little more on each further basis."""
        chosen = self._sample.choose(chunk, positions)
        if not self.is_checked_in_full:
            has_shares = np.flatnonzero(found.values.any(axis=1)).tolist()
            chosen = has_shares[len(has_shares) // 2 :][: not self.checked]
        self.checked += self._sample.check(
            program,
            {policy: (found.values[policy].tolist(), {}) for policy in chosen},
            found.faults,
            lambda policy: chunk.row(int(positions[policy])),
            lambda policy: self.book.place(start + int(positions[policy])),
        )
