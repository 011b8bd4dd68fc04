"""`list` and `new`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from lifecells.cli.options import InputFiles, ProjectFolder, Settings, opened
from lifecells.errors import LifecellsError, notices

EMPTY_MODEL = "my_model"


def list_contents(
    model: Annotated[str | None, typer.Argument(metavar="[MODEL]")] = None,
    space: Annotated[str | None, typer.Argument(metavar="[SPACE]")] = None,
    project: ProjectFolder = None,
    inputs: InputFiles = None,
    settings: Settings = None,
    search: Annotated[
        str | None, typer.Option(metavar="WORDS", help="Find general method in formulas/.")
    ] = None,
) -> None:
    """List the models; or one model's tables, spaces and inputs; or one space's cells."""
    from lifecells import catalogue
    from lifecells.cli.output import print_rows
    from lifecells.loading.project import find_project
    from lifecells.opening import tell_notices
    from lifecells.tables.layout import read_layout
    from lifecells.tables.listing import cell_listing, listings

    if search is not None:
        words = " ".join(filter(None, (search, model, space)))  # They need no quotation marks.
        print_rows("", (), catalogue.search(find_project(project), words))
        return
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


def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    model: Annotated[
        str | None,
        typer.Option("--from", metavar="MODEL", help="Copy only this model, and what it needs."),
    ] = None,
    empty: Annotated[
        bool, typer.Option("--empty", help="Write the least model that builds, in four files.")
    ] = False,
    name: Annotated[
        str | None,
        typer.Option(
            "--name",
            metavar="NAME",
            help=f"The new model's name. By default MODEL, or {EMPTY_MODEL}.",
        ),
    ] = None,
    project: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The project that has MODEL. By default, the library."),
    ] = None,
) -> None:
    """Make a project of your own from the library, or add a model to one."""
    from lifecells.loading.project import find_project, library
    from lifecells.starters.projects import add_empty_model, copy_library, copy_model

    if empty and model is not None:
        raise LifecellsError("give --from MODEL or --empty, not both.")
    if project is not None and model is None:
        raise LifecellsError("--project says where to find a model, so it needs --from MODEL.")
    if model is not None:
        name = model if name is None else name
        source = library() if project is None else find_project(project)
        made = copy_model(folder, source, model, name)
        done = f"Copied {model} from {source.title} to spaces/{name}/ and inputs/{name}/."
    elif empty:
        name = EMPTY_MODEL if name is None else name
        made = add_empty_model(folder, name)
        done = f"Made {name}. Its cells are in spaces/{name}/, and its inputs in inputs/{name}/."
    elif name is not None:
        raise LifecellsError("--name names one model, so it needs --from MODEL or --empty.")
    else:
        made = copy_library(folder)
        done = f"Copied {', '.join(made.models())}."
    print(made.root)
    if name is None:
        notices.info(f"{done} In that folder, try: lifecells list")
        return
    place = f'"{folder}"' if re.search(r"[^\w./\\:-]", str(folder)) else folder
    steps = [] if made.root == Path.cwd().resolve() else [f"cd {place}"]
    steps += [f"lifecells {command} {name}" for command in ("list", "table", "build")]
    notices.info("\n  ".join([f"{done} Next, try:", *steps]))
