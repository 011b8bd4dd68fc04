"""Chunks of policies on their way: read, projected, checked, added up and written."""

import collections
import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifecells.errors import MOST_FAULTS_SHOWN, LifecellsError, counted, notices
from lifecells.portfolio import reference, workers
from lifecells.portfolio.compiler.compiled_plan import Compiled
from lifecells.portfolio.plan import Plan
from lifecells.portfolio.policies.file import Chunk, PolicyFile
from lifecells.portfolio.projection import Projection
from lifecells.portfolio.sampling import Sample
from lifecells.portfolio.totals import Labels, Totals, grouped

ENOUGH_BAD_ROWS = 1_000  # To stop reading a file that is going to be refused.
Progress = Callable[[int, int | None], None]  # Rows done, and of how many once that is known.


@dataclass
class _Task:
    chunk: Chunk
    positions: Any  # In the chunk, of the policies being projected.
    labels: list[Labels]
    groups: Any
    weights: Any  # What each one's figures are multiplied by, if anything.
    watched: list[int]  # These policies have accounts of their own, after those of the groups.
    pending: workers.Pending


class Run:
    def __init__(
        self, plan: Plan, file: PolicyFile, program: Compiled | None, progress: Progress
    ) -> None:
        self.plan, self.file, self.program, self.progress = plan, file, program, progress
        self.totals = Totals(plan, file.by, file.is_weighted)
        self.sample = Sample()
        self.write_bad: Callable[..., None] | None = None
        self.write_values: Callable[..., None] | None = None
        self.faults: list[str] = []
        # Lines that ignore a count, each with a row that shows it.
        self.uncounted: dict[str, int] = {}
        self.left_out: list[int] = []
        self.done = self.projected = self.bad = self.checked = self.ignored = 0

    def all(self, threads: int, scheduler: str | None) -> str:
        """Returns how the policies were projected."""
        is_remote = scheduler and self.program
        with (
            self.plan.cells.restoring(),
            workers.cluster(str(scheduler)) if is_remote else workers.threads(threads) as pool,
            self.file.read(lambda count: self.progress(count, None)) as chunks,
        ):
            self.progress(0, self.file.rows)
            self._project(chunks, pool)
        label = self.file.records.label
        if self.ignored:
            rows = ", ".join(map(str, self.left_out)) + ", ..." * (
                self.ignored > len(self.left_out)
            )
            notices.warning(f"{label}: left out as comments or repeated headings: row {rows}.")
        if self.bad and not (self.write_bad and self.projected):
            advice = "" if self.write_bad else " With --skip-bad the run goes on without them."
            shown = self.faults[: MOST_FAULTS_SHOWN - 2]
            extent = f" among its first {self.done:,}" if self.done < self.file.rows else ""
            bad = counted(self.bad, "bad row") + extent
            summary = f"{label}: has {bad}. Nothing was written.{advice}"
            raise LifecellsError(*shown, *["..."] * (len(self.faults) > len(shown)), summary)
        if not self.projected:
            raise LifecellsError(f"{label}: has headings but no policies.")
        if self.uncounted and self.file.count:
            lines = ", ".join(f"{line} (row {row})" for line, row in self.uncounted.items())
            notices.warning(
                f"{label}: the model reads '{self.file.count.heading}', but these do not change "
                f"with it, and so are added up once for each row: {lines}."
            )
        return f"compiled, on {pool.description}" if self.program else "on modelx"

    def _project(self, chunks: Iterable[Chunk], pool: workers.Workers) -> None:
        """Only a few chunks are under way at once, so memory does not grow with the file."""
        tasks = collections.deque[_Task]()
        unread = 0
        for chunk in chunks:
            unread += len(chunk.faults)
            tasks.append(self._start(chunk, pool))
            while len(tasks) > (2 * pool.count() + 2 if self.program else 0):
                self._finish(tasks.popleft())
            if max(unread, self.bad) > ENOUGH_BAD_ROWS and not self.write_bad:
                break
        while tasks:
            self._finish(tasks.popleft())

    def _start(self, chunk: Chunk, pool: workers.Workers) -> _Task:
        positions = chunk.good()
        labels, groups = grouped(chunk.labels, positions)
        count, sample = self.file.count, self.sample.choose(chunk, positions)
        weights = chunk.counts[positions] if count and count.weights else None
        if count and count.read_as:
            for at in positions[sample]:
                for line in reference.unmoved(self.plan, chunk.row(at), count.read_as):
                    self.uncounted.setdefault(line, int(chunk.lines[at]))
        if self.program is None:
            pending = functools.partial(
                reference.project,
                self.plan,
                lambda policy: chunk.row(positions[policy]),
                groups,
                lambda done: self.progress(self.done + done, self.file.rows),
                weights,
            )
            return _Task(chunk, positions, labels, groups, weights, [], pending)
        accounts = groups.copy()
        accounts[sample] = len(labels) + np.arange(len(sample))
        arguments = [self.program.rows(chunk.values, positions), accounts]
        if weights is not None:
            # The sample is checked as single policies, and weighted afterwards.
            arguments.append(np.where(accounts < len(labels), weights, 1.0))
        started = pool.start(self.program.kernel, arguments)
        return _Task(chunk, positions, labels, groups, weights, sample, started)

    def _finish(self, task: _Task) -> None:
        chunk, found = task.chunk, task.pending()
        if self.program:
            self._check(task, found, self.program)
        for policy, fault in found.faults.items():
            cause = self.program.cause(fault) if self.program else fault
            chunk.faults[int(task.positions[policy])] = [("", cause)]
        self._note_faults(chunk)
        for place, policy in enumerate(task.watched, len(task.labels)):
            weight = 1.0 if task.weights is None else task.weights[policy]
            with np.errstate(all="ignore"):
                found.accounts[place, :, 1:] *= weight
                found.accounts[task.groups[policy]] += found.accounts[place]
        good = np.delete(np.arange(len(task.positions)), list(found.faults))
        rows, values = task.positions[good], found.values[good]
        counts = None if chunk.counts is None else chunk.counts[rows]
        self.totals.add(task.labels, task.groups[good], values, counts, found)
        if self.write_values:
            values = (
                values if task.weights is None else np.column_stack([task.weights[good], values])
            )
            self.write_values([each.take(rows) for each in (chunk.ids, *chunk.labels)], values)
        self.projected += len(good)
        self.done += len(chunk.lines)
        self.progress(self.done, self.file.rows)

    def _check(self, task: _Task, found: Projection, program: Compiled) -> None:
        outcomes: dict[int, reference.Figures] = {}
        for place, policy in enumerate(task.watched, len(task.labels)):
            years = enumerate(found.accounts[place].tolist(), found.first_year)
            account = {year: figures for year, (count, *figures) in years if count}
            outcomes[policy] = found.values[policy].tolist(), account
        self.checked += self.sample.check(
            program,
            outcomes,
            found.faults,
            lambda policy: task.chunk.row(int(task.positions[policy])),
            lambda policy: self._place(task.chunk, int(task.positions[policy])),
        )

    def _place(self, chunk: Chunk, position: int) -> str:
        records = self.file.records
        policy = f" (policy {chunk.ids[position]})" if "id" in records.columns else ""
        return records.place(int(chunk.lines[position])) + policy

    def _note_faults(self, chunk: Chunk) -> None:
        self.ignored += len(chunk.left_out)
        self.left_out = [*self.left_out, *chunk.lines[chunk.left_out].tolist()][:10]
        self.bad += len(chunk.faults)
        positions = sorted(chunk.faults)
        for position in positions[: MOST_FAULTS_SHOWN - len(self.faults[:MOST_FAULTS_SHOWN])]:
            line = int(chunk.lines[position])
            self.faults += [self.file.describe(line, each) for each in chunk.faults[position]]
        if self.write_bad:
            for position, cells in zip(positions, chunk.cells(positions), strict=True):
                causes = (
                    f"{name}: {cause}" if name else cause for name, cause in chunk.faults[position]
                )
                self.write_bad(int(chunk.lines[position]), " ".join(causes), cells)
