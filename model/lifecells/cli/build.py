"""`build`."""

from pathlib import Path
from typing import Annotated

import typer

from lifecells.cli.options import InputFiles, ModelNames, ProjectFolder, Settings, opened


def build(
    models: ModelNames = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Where to write. By default the project's outputs/; for the library, this folder.",
        ),
    ] = None,
    project: ProjectFolder = None,
    inputs: InputFiles = None,
    settings: Settings = None,
) -> None:
    """Write each model's workbook, <model>.xlsx."""
    from lifecells.excel.workbook import write_workbook
    from lifecells.loading.project import find_project

    for model in models or find_project(project).models():
        reports = opened(model, project, inputs, settings)
        home = reports.project
        folder = out or (Path() if home is None or home.read_only else home.root / "outputs")
        path = folder / f"{reports.cells.name}.xlsx"
        write_workbook(reports, path)
        print(path)
