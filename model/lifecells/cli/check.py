"""`check`."""

from typing import TYPE_CHECKING, Annotated

import typer

from lifecells.cli.options import InputFiles, ModelNames, ProjectFolder, Settings, opened
from lifecells.errors import LifecellsError, counted, notices

if TYPE_CHECKING:
    from lifecells.loading.project import Project
    from lifecells.tables.check import Comparison

FAILED_CHECK = 1
MOST_FAILURES_SHOWN = 20


def check(
    models: ModelNames = None,
    project: ProjectFolder = None,
    inputs: InputFiles = None,
    settings: Settings = None,
    mark_overrides: Annotated[
        bool,
        typer.Option(
            "--mark-overrides",
            help="Instead, add @override to the library's own cells in an older project.",
        ),
    ] = False,
) -> None:
    """Compare models with the figures in outputs/expected/. Exits 1 if any differs."""
    from lifecells.loading.project import find_project
    from lifecells.tables.check import compare, expected_file

    found = find_project(project)
    if mark_overrides:
        _mark_overrides(found, models or found.models())
        return
    results = []
    for model in models or found.models():
        reports = opened(model, found, inputs, settings)
        if not models and expected_file(reports) is None:
            notices.info(f"{model}: has no expected figures, so it is not checked.")
            continue
        results.append(_report(model, compare(reports)))
    if not results:
        raise LifecellsError("no model has figures in outputs/expected/ to be checked against.")
    if not all(results):
        raise typer.Exit(FAILED_CHECK)


def _mark_overrides(project: "Project", models: list[str]) -> None:
    from lifecells.opening import tell_notices
    from lifecells.workbench.marking import mark_released

    project.tell(project.folder_notices())
    files = mark_released(project, models)
    for file in files:
        print(file)
    notices.info(f"Marked the library's own replacements in {counted(len(files), 'file')}.")
    tell_notices(project, models)


def _report(model: str, comparisons: list["Comparison"]) -> bool:
    from lifecells.tables.check import GRADES, OPEN, count_by_grade

    graded = [each for each in comparisons if each.status != OPEN]
    failures = [each for each in graded if each.status == "fail"]
    verdict = f", {len(failures):,} FAIL" if failures else ""
    print(f"{model}: {len(graded) - len(failures):,} of {len(graded):,} figures pass{verdict}")
    for grade, (count, passed) in count_by_grade(comparisons).items():
        tally = f"{count:,}" if grade == OPEN else f"{passed:,} of {count:,}"
        print(f"  {grade:<9}{tally:>15}  {GRADES.get(grade, '')}".rstrip())
    shown = [each for each in comparisons if each.status == OPEN] + failures[:MOST_FAILURES_SHOWN]
    for each in shown:
        computed = "no such figure" if each.computed is None else f"computed {each.computed:.8g}"
        within = "" if each.tolerance is None else f" within {each.tolerance:g}"
        print(
            f"  {each.status}: {each.table}[{each.row},{each.column}] "
            f"expected {each.expected:.10g}{within}, {computed}"
        )
    if len(failures) > MOST_FAILURES_SHOWN:
        print(f"  ... and {len(failures) - MOST_FAILURES_SHOWN:,} more")
    return not failures
