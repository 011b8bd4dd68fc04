"""`lifecells run` as a function."""

from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from lifecells.errors import LifecellsError, counted, notices
from lifecells.files import replacing
from lifecells.inputs.values import as_typed
from lifecells.loading.nodes import show_value
from lifecells.portfolio import workers, writing
from lifecells.portfolio.books.options import check_workers
from lifecells.portfolio.compiler.compiled_plan import Compiled
from lifecells.portfolio.compiler.specialising import NotCompiled
from lifecells.portfolio.mapping import ColumnMapping
from lifecells.portfolio.periods import periods_of
from lifecells.portfolio.pipeline import Progress, Run
from lifecells.portfolio.plan import Plan, read_plan
from lifecells.portfolio.policies.file import PolicyFile
from lifecells.portfolio.record import facts_of, record_of
from lifecells.portfolio.results import Results
from lifecells.tables.reports import Reports


def run_policies(
    reports: Reports,
    policies: str | Path,
    out: str | Path,
    *,
    by: str | Sequence[str] = (),
    mapping: ColumnMapping | None = None,
    per_policy: str | Path | None = None,
    skip_bad: bool = False,
    yearly: bool = False,
    threads: int | None = None,
    scheduler: str | None = None,
    compiled: bool = True,
    progress: Progress = lambda done, count: None,
) -> Results:
    """Project each row of a CSV, Excel, Parquet or Prophet file, and write the totals to `out`.

    Args:
        out: an .xlsx or .csv file.
        by: columns to total by.
        mapping: the file's headings and codes, over those that the layout gives.
        per_policy: a .csv or .parquet file for each policy's values.
        skip_bad: go on past bad rows, and write them to a file beside `out`.
        yearly: add an account by months up by calendar year.
        threads: by default, one for each core.
        scheduler: the address of a Dask scheduler to use instead.
        compiled: False runs every policy on modelx.
    """
    plan = read_plan(reports)
    file = PolicyFile(policies, plan, [by] if isinstance(by, str) else by, mapping)
    paths = _paths(file, Path(out), Path(per_policy) if per_policy else None, skip_bad)
    periods = periods_of(plan, file.columns, yearly)
    _refuse_clashes(plan, file.by, periods.name)
    check_workers(threads, scheduler)
    say_which_columns(plan, file)
    program = _compile(plan, file, here=not scheduler) if compiled else None
    with ExitStack() as outputs:
        # The totals take their place last, once every other file has.
        totals_path = outputs.enter_context(replacing(paths["totals"]))
        totals_path.touch()  # Find out now, not after the run, if it cannot be written.
        run = Run(plan, file, program, progress)
        if "bad rows" in paths:
            run.write_bad = outputs.enter_context(writing.bad_rows(paths["bad rows"], file))
        if "per-policy values" in paths:
            figures = ["policies"] * file.is_weighted + [line.id for line in plan.values]
            names = ["id", *file.by], figures
            path = paths["per-policy values"]
            run.write_values = outputs.enter_context(writing.policy_values(path, *names))
        way = run.all(threads or workers.available_cores(), scheduler)
        groups = periods.gathered(run.totals.groups(), plan.account)
        facts = {
            "policies": groups[0].policies,
            "rows": run.projected,
            "bad_rows_skipped": run.bad,
            "projected": way,
            "checked_on_modelx": run.checked,
        }
        record = record_of(reports.cells, reports.layout, facts_of(file, facts))
        found = list(paths.values()), record, plan, file.by, groups, periods
        results = Results(groups[0].policies, run.bad, *found)
        if "record" in paths:
            writing.write_csv(results, totals_path)
            writing.write_record(results, outputs.enter_context(replacing(paths["record"])))
        else:
            from lifecells.portfolio.workbook import write_workbook

            write_workbook(results, totals_path)
    if run.bad:
        notices.warning(f"Skipped {counted(run.bad, 'bad row')}: see {paths['bad rows']}.")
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
        paths["per-policy values"] = per_policy
    if skip_bad:
        paths["bad rows"] = out.with_suffix(".bad_rows.csv")
    taken = {file.path.resolve(): "policies"}
    for role, path in paths.items():
        if path.is_dir():
            raise LifecellsError(f"{path}: is a folder, not a file.")
        if (first := taken.setdefault(path.resolve(), role)) != role:
            raise LifecellsError(f"{path}: cannot hold both the {first} and the {role}.")
    return paths


def _refuse_clashes(plan: Plan, by: list[str], period: str) -> None:
    for name in by:
        if name in ("id", period, "policies", *(line.id for line in plan.account + plan.values)):
            hint = (
                "Use --per-policy." if name == "id" else "Give the file's column another heading."
            )
            raise LifecellsError(f"--by {name}: the results have a column of that name. {hint}")


def _compile(plan: Plan, file: PolicyFile, here: bool) -> Compiled | None:
    try:
        program = Compiled(plan, file.columns)
        unread = (each.id for each in file.columns if each not in program.columns)
        counts = file.count.position if file.count else None
        if idle := [name for name in unread if file.records.columns[name] != counts]:
            notices.warning(f"No result depends on: {', '.join(idle)}.")
        if here:
            program.make_machine_code()
        return program
    except NotCompiled as reason:
        notices.warning(
            f"{plan.cells.name} cannot be compiled: {reason}. "
            "It runs on modelx instead, on this machine, at a few policies a second."
        )
        return None


def say_which_columns(plan: Plan, file: PolicyFile, is_brief: bool = False) -> None:
    """A column that is ignored, or an input that is the same for all, must not go unnoticed."""
    said = [
        f"{file.records.label}: the inputs are {', '.join(c.id for c in file.columns) or 'none'}."
    ]
    if file.mapped:
        mapped = (f"{name} from '{heading}'" for name, heading in file.mapped.items())
        said.append(f"Mapped: {', '.join(mapped)}.")
    if file.codes:
        said.append(f"Read as codes: {', '.join(file.codes)}.")
    if file.unused:
        said.append(f"Not read: {', '.join(file.unused)}.")
    if file.absent:
        basis = plan.cells.basis
        absent = [each for each in file.absent if each.name in basis.entries]
        values = {c.id: show_value(as_typed(basis.value(c.name), c.declared)) for c in absent}
        same = (name if is_brief else f"{name} = {value}" for name, value in values.items())
        said.append(f"The same for all: {', '.join(same)}.")
    if "id" not in file.records.columns:
        said.append("With no column 'id', each policy goes by its row.")
    is_plain = (
        is_brief and file.is_weighted and file.count and file.count.heading.lower() == "count"
    )
    notices.info(" ".join([*said, *["Totals are weighted by its count."] * bool(is_plain)]))
    if file.count and not is_plain:
        how = (
            "It weights every total; if it is no count, add --column count=none."
            if file.is_weighted
            else "The model reads it, so the totals are not weighted again."
        )
        # A warning, so that it is seen in Python too.
        notices.warning(f"{file.records.label}: '{file.count.heading}' counts the policies. {how}")
