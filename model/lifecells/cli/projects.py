"""`list` and `new`."""

from pathlib import Path
from typing import Annotated

import typer

from lifecells.cli.options import InputFiles, ProjectFolder, Settings, opened
from lifecells.errors import notices


def list_contents(
    model: Annotated[str | None, typer.Argument(metavar="[MODEL]")] = None,
    space: Annotated[str | None, typer.Argument(metavar="[SPACE]")] = None,
    project: ProjectFolder = None,
    inputs: InputFiles = None,
    settings: Settings = None,
) -> None:
    """List the models; or one model's tables, spaces and inputs; or one space's cells."""
    from lifecells.cli.output import print_rows
    from lifecells.loading.project import find_project
    from lifecells.opening import tell_notices
    from lifecells.tables.layout import read_layout
    from lifecells.tables.listing import cell_listing, listings

    if model is None:
        found = find_project(project)
        tell_notices(found, found.models())
        print_rows("", (), [(name, read_layout(found, name).title) for name in found.models()])
        return
    reports = opened(model, project, inputs, settings)
    if space is not None:
        print_rows("", (), cell_listing(reports, space))
        return
    print(reports.layout.title)
    for title, rows in listings(reports).items():
        if rows:
            print()
            print_rows(title, (), rows)


def new(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Copy the library out as a project of your own."""
    from lifecells.loading.project import copy_library

    made = copy_library(folder)
    print(made.root)
    notices.info(f"Copied {', '.join(made.models())}. In that folder, try: lifecells list")
