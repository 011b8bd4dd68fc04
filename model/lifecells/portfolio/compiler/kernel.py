"""A compiled model with its inputs: all that a thread, or a worker elsewhere, needs."""

import mmap
import threading
from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifecells.errors import LifecellsError
from lifecells.portfolio.compiler import cache, memory
from lifecells.portfolio.projection import Projection, widened

STACK = 64 * 1024 * 1024  # Reserved, and touched only by a deep recursion.
_starting = threading.Lock()


@dataclass(frozen=True)
class Kernel:
    engine: str
    source: str
    addresses: dict[str, int]
    slots: Any  # The start of the memory.
    scratch: int
    tables: Any  # Its end.
    columns: Any  # The slot of each column of the policies.
    sorted_by: Sequence[int]
    tags: Any
    masks: Any  # For each tag, a bit for each column that changes it.
    is_total: Any
    account_lines: int

    def load(self) -> tuple[Any, Any]:
        if self.engine != cache.engine_hash():
            raise LifecellsError("A worker has another release of lifecells. Install the same.")
        return cache.load(cache.runtime_source()), cache.load(self.source)

    def project(self, rows: Any, groups: Any, weights: Any = None) -> Projection:
        """For each policy: a row of words, the account to add it to, and how many times."""
        weights = np.ones(len(rows)) if weights is None else np.array(weights, np.float64)
        outcome = Future[Projection]()

        def work() -> None:
            try:
                outcome.set_result(self._project(rows, groups, weights))
            except BaseException as error:
                outcome.set_exception(error)

        # On a thread of its own, since that is the one way to choose the size of the stack.
        with _starting:
            usual = threading.stack_size(STACK)
            try:
                threading.Thread(target=work, daemon=True).start()
            finally:
                threading.stack_size(usual)
        return outcome.result()

    def _project(self, rows: Any, groups: Any, weights: Any) -> Projection:
        runtime, module = self.load()
        state = _zeros(self.scratch + memory.SCRATCH + 1 + len(self.tables))
        state[: len(self.slots)] = self.slots
        state[len(state) - len(self.tables) :] = self.tables
        for name, slot in self.addresses.items():
            state[slot] = getattr(module, name).address
        root = int(state[next(iter(self.addresses.values()))])
        # Policies alike in age, term and so on come together, and share what depends only on those.
        keys = [rows[:, column].astype(np.int16) for column in reversed(self.sorted_by)]
        order = np.lexsort(keys) if keys else np.arange(len(rows))
        values = np.zeros((len(rows), len(self.is_total)))
        faults = np.zeros((len(rows), memory.TOP), np.int64)
        first_year, accounts = 0, np.zeros((groups.max(initial=0) + 1, 0, self.account_lines + 1))
        # Copies, since arrays that come by way of Dask are read-only, and so new types to numba.
        rows, groups, *lists = map(
            np.array, (rows, groups, self.columns, self.tags, self.masks, self.is_total)
        )
        while len(order):
            setting = root, self.scratch, first_year, *lists, weights
            done, low, high = runtime.project(
                state, setting, rows, order, groups, (values, faults), accounts
            )
            if len(order := order[done:]):
                first_year, accounts = widened(first_year, accounts, low, high)
        failed = np.flatnonzero(faults[:, memory.FAULT])
        found = dict(zip(failed.tolist(), map(tuple, faults[failed].tolist()), strict=True))
        return Projection(values, first_year, accounts, found)


def _zeros(count: int) -> Any:
    """Straight from the system, which clears only the small pages that are used: most never are."""
    return np.frombuffer(mmap.mmap(-1, 8 * count, access=mmap.ACCESS_COPY), np.int64)
