"""A run: chunks of policies read, projected, checked, added up and written."""

import collections
import functools
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from lifecells.errors import MOST_FAULTS_SHOWN, LifecellsError, notices
from lifecells.files import replacing
from lifecells.loading.nodes import show_value
from lifecells.portfolio import reference, workers, writing
from lifecells.portfolio.compiler.compiling import Compiled
from lifecells.portfolio.compiler.specialising import NotCompiled
from lifecells.portfolio.plan import Plan, read_plan
from lifecells.portfolio.policies.file import Chunk, PolicyFile
from lifecells.portfolio.projection import Projection
from lifecells.portfolio.record import record_of
from lifecells.portfolio.results import Results
from lifecells.portfolio.sampling import Sample
from lifecells.portfolio.totals import Labels, Totals, grouped
from lifecells.tables.reports import Reports

Progress = Callable[[int, int | None], None]  # Rows done, and of how many once that is known.


def run_policies(
    reports: Reports,
    policies: str | Path,
    out: str | Path,
    *,
    by: str | Sequence[str] = (),
    per_policy: str | Path | None = None,
    skip_bad: bool = False,
    threads: int | None = None,
    scheduler: str | None = None,
    compiled: bool = True,
    progress: Progress = lambda done, count: None,
) -> Results:
    """Project each row of a CSV, Excel or Parquet file, and write the totals to `out`.

    Args:
        out: an .xlsx or .csv file.
        by: columns to total by.
        per_policy: a .csv or .parquet file for each policy's values.
        skip_bad: go on past bad rows, and write them to a file beside `out`.
        threads: by default, one for each core.
        scheduler: the address of a Dask scheduler to use instead.
        compiled: False runs every policy on modelx.
    """
    plan = read_plan(reports)
    file = PolicyFile(policies, plan, [by] if isinstance(by, str) else by)
    paths = _paths(file, Path(out), Path(per_policy) if per_policy else None, skip_bad)
    _refuse_clashes(plan, file.by)
    if threads is not None and (threads < 1 or scheduler):
        raise LifecellsError("Give either --threads, at least 1, or --scheduler.")
    program = _compile(plan, file) if compiled else None
    _say_which_columns(plan, file)
    with ExitStack() as outputs:
        run = _Run(plan, file, program, progress)
        if "bad rows" in paths:
            run.write_bad = outputs.enter_context(writing.bad_rows(paths["bad rows"], file.records))
        if "per policy" in paths:
            names = ["id", *file.by], [line.id for line in plan.values]
            run.write_values = outputs.enter_context(
                writing.policy_values(paths["per policy"], *names)
            )
        with replacing(paths["totals"]) as totals_path:
            totals_path.touch()  # Find out now, not after the run, if it cannot be written.
            way = run.all(threads or workers.available_cores(), scheduler)
            facts = {"policies": run.projected, "bad_rows_skipped": run.bad, "projected": way}
            record = record_of(reports, file, facts | {"checked_on_modelx": run.checked})
            found = list(paths.values()), record, plan, file.by, run.totals.groups()
            results = Results(run.projected, run.bad, *found)
            if "record" in paths:
                record_path = outputs.enter_context(replacing(paths["record"]))
                record_path.write_text(writing.record_text(results), encoding="utf-8")
                writing.write_csv(results, totals_path)
            else:
                from lifecells.portfolio.workbook import write_workbook

                write_workbook(results, totals_path)
    if run.bad:
        notices.warning(f"Skipped {_count(run.bad, 'bad row')}: see {paths['bad rows']}.")
    return results


def _paths(file: PolicyFile, out: Path, per_policy: Path | None, skip_bad: bool) -> dict[str, Path]:
    if out.suffix.lower() not in (".xlsx", ".csv"):
        raise LifecellsError(f"{out}: name the file of totals .xlsx or .csv.")
    paths = {"totals": out}
    if out.suffix.lower() == ".csv":
        paths["record"] = out.with_suffix(".run.json")
    if per_policy:
        if per_policy.suffix.lower() not in (".csv", ".parquet"):
            raise LifecellsError(f"{per_policy}: name the file for each policy .csv or .parquet.")
        paths["per policy"] = per_policy
    if skip_bad:
        paths["bad rows"] = out.with_suffix(".bad_rows.csv")
    taken = {file.path.resolve(): "policies"}
    for role, path in paths.items():
        if path.is_dir():
            raise LifecellsError(f"{path}: is a folder, not a file.")
        if (first := taken.setdefault(path.resolve(), role)) != role:
            raise LifecellsError(f"{path}: cannot hold both the {first} and the {role} results.")
    return paths


def _refuse_clashes(plan: Plan, by: list[str]) -> None:
    for name in by:
        if name in ("id", "year", "policies", *(line.id for line in plan.account + plan.values)):
            hint = (
                "Use --per-policy." if name == "id" else "Give the file's column another heading."
            )
            raise LifecellsError(f"--by {name}: the results have a column of that name. {hint}")


def _compile(plan: Plan, file: PolicyFile) -> Compiled | None:
    try:
        return Compiled(plan, file.columns)
    except NotCompiled as reason:
        notices.warning(
            f"{plan.cells.name} cannot be compiled: {reason}. "
            "It runs on modelx instead, on this machine, at a few policies a second."
        )
        return None


def _say_which_columns(plan: Plan, file: PolicyFile) -> None:
    """A column that is ignored, or an input that is the same for all, must not go unnoticed."""
    said = [
        f"{file.records.label}: the inputs are {', '.join(c.id for c in file.columns) or 'none'}."
    ]
    if file.unused:
        said.append(f"Not read: {', '.join(file.unused)}.")
    if file.absent:
        same = (f"{c.id} = {show_value(plan.cells.basis.value(c.name))}" for c in file.absent)
        said.append(f"The same for all: {', '.join(same)}.")
    if "id" not in file.records.columns:
        said.append("With no column 'id', each policy goes by its row.")
    notices.info(" ".join(said))


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


@dataclass
class _Task:
    chunk: Chunk
    positions: Any  # In the chunk, of the policies being projected.
    labels: list[Labels]
    groups: Any
    watched: list[int]  # These policies have accounts of their own, after those of the groups.
    pending: workers.Pending


class _Run:
    def __init__(
        self, plan: Plan, file: PolicyFile, program: Compiled | None, progress: Progress
    ) -> None:
        self.plan, self.file, self.program, self.progress = plan, file, program, progress
        self.totals = Totals(plan, file.by)
        self.sample = Sample()
        self.write_bad: Callable[..., None] | None = None
        self.write_values: Callable[..., None] | None = None
        self.faults: list[str] = []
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
            self.progress(0, self.file.count)
            if self.program and not is_remote:
                self.program.make_machine_code()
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
            summary = f"{label}: has {_count(self.bad, 'bad row')}. Nothing was written.{advice}"
            raise LifecellsError(*shown, *["..."] * (len(self.faults) > len(shown)), summary)
        if not self.projected:
            raise LifecellsError(f"{label}: has headings but no policies.")
        return f"compiled, on {pool.description}" if self.program else "on modelx"

    def _project(self, chunks: Iterable[Chunk], pool: workers.Workers) -> None:
        """Only a few chunks are under way at once, so memory does not grow with the file."""
        tasks = collections.deque[_Task]()
        for chunk in chunks:
            tasks.append(self._start(chunk, pool))
            while len(tasks) > (2 * pool.count() + 2 if self.program else 0):
                self._finish(tasks.popleft())
        while tasks:
            self._finish(tasks.popleft())

    def _start(self, chunk: Chunk, pool: workers.Workers) -> _Task:
        positions = chunk.good()
        labels, groups = grouped(chunk.labels, positions)
        if self.program is None:
            pending = functools.partial(
                reference.project,
                self.plan,
                lambda policy: chunk.row(positions[policy]),
                groups,
                lambda count: self.progress(self.done + count, self.file.count),
            )
            return _Task(chunk, positions, labels, groups, [], pending)
        watched, accounts = self.sample.choose(chunk, positions), groups.copy()
        accounts[watched] = len(labels) + np.arange(len(watched))
        rows = self.program.rows(chunk.values, positions)
        started = pool.start(self.program.kernel, rows, accounts)
        return _Task(chunk, positions, labels, groups, watched, started)

    def _finish(self, task: _Task) -> None:
        chunk, found = task.chunk, task.pending()
        if self.program:
            self._check(task, found, self.program)
        for policy, fault in found.faults.items():
            cause = self.program.cause(fault) if self.program else fault
            chunk.faults[int(task.positions[policy])] = [("", cause)]
        self._note_faults(chunk)
        for place, policy in enumerate(task.watched, len(task.labels)):
            found.accounts[task.groups[policy]] += found.accounts[place]
        good = np.delete(np.arange(len(task.positions)), list(found.faults))
        values = found.values[good]
        self.totals.add(task.labels, task.groups[good], values, found.first_year, found.accounts)
        if self.write_values:
            rows = task.positions[good]
            self.write_values([each.take(rows) for each in (chunk.ids, *chunk.labels)], values)
        self.projected += len(good)
        self.done += len(chunk.lines)
        self.progress(self.done, self.file.count)

    def _check(self, task: _Task, found: Projection, program: Compiled) -> None:
        outcomes: dict[int, reference.Figures | str] = {}
        for place, policy in enumerate(task.watched, len(task.labels)):
            years = enumerate(found.accounts[place].tolist(), found.first_year)
            account = {year: figures for year, (count, *figures) in years if count}
            outcomes[policy] = found.values[policy].tolist(), account
        for policy, fault in found.faults.items():
            if self.sample.is_new_fault(fault[0]) or policy in outcomes:
                outcomes[policy] = program.cause(fault)
        for policy, outcome in outcomes.items():
            position = int(task.positions[policy])
            place = self._place(task.chunk, position)
            reference.check(self.plan, task.chunk.row(position), outcome, place)
        self.checked += len(outcomes)

    def _place(self, chunk: Chunk, position: int) -> str:
        records = self.file.records
        policy = f" (policy {chunk.ids[position]})" if "id" in records.columns else ""
        return records.place(int(chunk.lines[position])) + policy

    def _note_faults(self, chunk: Chunk) -> None:
        self.ignored += len(chunk.left_out)
        self.left_out = [*self.left_out, *chunk.lines[chunk.left_out].tolist()][:10]
        self.bad += len(chunk.faults)
        for position, faults in sorted(chunk.faults.items()):
            line = int(chunk.lines[position])
            if len(self.faults) < MOST_FAULTS_SHOWN:
                self.faults += [self.file.describe(line, each) for each in faults]
            if self.write_bad:
                causes = (f"{column}: {cause}" if column else cause for column, cause in faults)
                self.write_bad(line, " ".join(causes), chunk.cells(position))
