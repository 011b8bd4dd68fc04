"""`build`."""

import atexit
import gc
import logging
import os
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lifecells.cli.book_options import book_options
from lifecells.cli.options import InputFiles, ModelNames, ProjectFolder, Settings
from lifecells.errors import LifecellsError, notices

if TYPE_CHECKING:
    from lifecells.loading.project import Project
    from lifecells.portfolio.books.options import BookOptions

MOST_PROCESSES = 4  # Each may need a gigabyte.


@dataclass(frozen=True)
class Job:
    model: str
    project: "Project"
    out: Path | None
    inputs: list[str]
    settings: list[str]
    values: bool
    tables: list[str] = field(default_factory=list)
    targets: list[str] = field(default_factory=list)
    policy: str | None = None
    options: "BookOptions | None" = None


def build(
    models: ModelNames = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Where to write. By default the project's outputs/; for the library, this folder.",
        ),
    ] = None,
    values: Annotated[
        bool, typer.Option("--values", help="Write only the inputs and reports, with no formulas.")
    ] = False,
    tables: Annotated[
        list[str] | None,
        typer.Option("--table", metavar="ID", help="Export only this table. Repeatable."),
    ] = None,
    targets: Annotated[
        list[str] | None,
        typer.Option("--target", metavar="TARGET", help="Export only this cell. Repeatable."),
    ] = None,
    policy: Annotated[
        str | None, typer.Option(metavar="ID", help="Add this policy of the totals, fully alive.")
    ] = None,
    project: ProjectFolder = None,
    inputs: InputFiles = None,
    settings: Settings = None,
) -> None:
    """Write each model's workbook, <model>.xlsx, with its formulas alive."""
    from lifecells.loading.project import find_project
    from lifecells.opening import tell_notices

    found = find_project(project)
    job = Job("", found, out, inputs or [], settings or [], values, tables or [], targets or [])
    job = replace(job, policy=policy, options=book_options())
    names = list(dict.fromkeys(models or found.models()))
    if len(names) == 1:
        print(_build(replace(job, model=names[0])))
        return
    tell_notices(found, names)  # Here, or each process would give them.
    faults = []
    for model, outcome in _outcomes(_jobs(job, names, are_named=bool(models))):
        if isinstance(outcome, LifecellsError):
            faults += [f"{model}: {fault}" for fault in outcome.faults]
            notices.info(f"{model}: not built")
        else:
            print(outcome, flush=True)
    if faults:
        raise LifecellsError(*faults)


def _jobs(job: Job, names: list[str], are_named: bool) -> list[Job]:
    """With no model named, a choice of inputs or tables picks out the models that have them all."""
    jobs = [replace(job, model=name) for name in names]
    if are_named or not (job.inputs or job.settings or job.tables or job.targets):
        return jobs
    refusals = {each.model: _refusal(each) for each in jobs}
    if all(refusals.values()):
        raise LifecellsError(*(f"{model}: {fault}" for model, fault in refusals.items()))
    for model, fault in refusals.items():
        if fault:
            notices.info(f"{model}: left out, because {fault}")
    return [each for each in jobs if not refusals[each.model]]


def _refusal(job: Job) -> str:
    """Why the model cannot be meant: it lacks something that was named. Other faults wait."""
    from lifecells.errors import Faults
    from lifecells.inputs.changes import parse_setting
    from lifecells.inputs.overrides import named_inputs
    from lifecells.opening import open_model

    names = [parse_setting(each).name for each in job.settings]
    names += [name for file in job.inputs for name in named_inputs(file)]
    try:
        reports = open_model(job.model, job.project)
    except LifecellsError:
        return ""
    faults = Faults()
    with faults.at():
        for name in names:
            reports.cells.basis.name_of(name)
        for target in job.targets:
            reports.resolve(target)
        for table in job.tables:
            if table not in reports.layout.tables:
                reports.table(table)
    return faults.found[0] if faults.found else ""


def _outcomes(jobs: list[Job]) -> Iterator[tuple[str, Path | LifecellsError]]:
    from concurrent.futures import ThreadPoolExecutor, as_completed

    # One more than the cores, so that a long build is less often left to run alone at the end.
    pool = ThreadPoolExecutor(min((os.cpu_count() or 1) + 1, MOST_PROCESSES))
    try:
        started = {pool.submit(_apart, job): job for job in sorted(jobs, key=_size, reverse=True)}
        for future in as_completed(started):
            yield started[future].model, future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _apart(job: Job) -> Path | LifecellsError:
    """In a process of its own, which gives its memory back, and whose death spares the others."""
    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start_process) as process:
        try:
            return process.submit(_build, job).result()
        except LifecellsError as error:
            return error
        except BrokenProcessPool:
            return LifecellsError("its process was stopped, perhaps for want of memory.")


def _size(job: Job) -> int:
    """A guess at the work, from the length of the formulas, so that the longest starts first."""
    folder = job.project.root / "spaces" / job.model
    return sum(path.stat().st_size for path in folder.glob("*.py"))


def _start_process() -> None:
    notices.addHandler(logging.StreamHandler(sys.stderr))
    notices.setLevel(logging.INFO)


def _build(job: Job) -> Path:
    from lifecells.excel.workbook import write_workbook
    from lifecells.inputs.changes import parse_setting
    from lifecells.loading.evaluation import without_collection
    from lifecells.opening import open_model

    atexit.register(gc.freeze)  # Collecting millions of objects at exit takes seconds.
    start = time.perf_counter()
    changes = map(parse_setting, job.settings)
    reports = open_model(job.model, job.project, job.inputs, changes, job.options)
    name, home = reports.cells.name, reports.project
    folder = job.out or (Path() if home is None or home.read_only else home.root / "outputs")
    path = folder / f"{name}.xlsx"
    with without_collection():
        summary = write_workbook(
            reports,
            path,
            values=job.values,
            tables=job.tables,
            targets=job.targets,
            policy=job.policy,
            progress=lambda stage: notices.info(f"{name}: {stage} ..."),
        )
        gc.freeze()
        gc.unfreeze()  # They are now old, and so seldom looked at.
    size = path.stat().st_size / 1e6
    notices.info(f"{name}: {summary} ({size:.1f} MB, {time.perf_counter() - start:.0f} s)")
    return path
