"""`serve`."""

import threading
from typing import TYPE_CHECKING, Annotated

import typer

from lifecells.cli.book_options import Codes, DateOrder, Headings, book_options
from lifecells.cli.options import InputFiles, ProjectFolder, Settings
from lifecells.errors import LifecellsError, notices

if TYPE_CHECKING:
    from lifecells.loading.project import Project
    from lifecells.tables.reports import Reports
    from lifecells.workbench.open_models import OpenModels


def serve(
    model: Annotated[
        str | None,
        typer.Argument(
            metavar="[MODEL]", help="The model to open first, or a saved modelx model's folder."
        ),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, metavar="N", help="By default 8642, or else any free one."),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    policies: Annotated[
        str | None, typer.Option(metavar="FILE", help="A file of policies, for --policy.")
    ] = None,
    policy: Annotated[
        str | None, typer.Option(metavar="ID", help="Open on this policy of the file.")
    ] = None,
    columns: Headings = None,
    codes: Codes = None,
    dates: DateOrder = None,
    project: ProjectFolder = None,
    inputs: InputFiles = None,
    settings: Settings = None,
) -> None:
    """Open the workbench in a browser, to read, trace and edit the models."""
    import webbrowser

    from lifecells.loading.project import find_project
    from lifecells.workbench.open_models import OpenModels
    from lifecells.workbench.server import Server

    if (policies is None) != (policy is None):
        raise LifecellsError("--policies FILE and --policy ID go together.")
    found = find_project(project)
    name = model or _first_model(found, bool(inputs or settings or policies))
    first_view: dict[str, object] = {}

    def opener(project: "Project") -> "Reports":
        from lifecells.inputs.changes import parse_setting
        from lifecells.opening import open_model

        changes = map(parse_setting, settings or ())
        reports = open_model(name, project, inputs or (), changes, book_options())
        if (columns or codes) and policies is None and not reports.cells.basis.policy_files:
            raise LifecellsError("--column and --code are for the file that --policies names.")
        if dates and policies is None and not reports.cells.basis.policy_files:
            raise LifecellsError("--dates is for the file that --policies names.")
        if policies is not None and policy is not None:
            from lifecells.portfolio.mapping import parse_mapping
            from lifecells.portfolio.one_policy import use_policy

            place = use_policy(reports, policies, policy, parse_mapping(columns, codes, dates))
            first_view.update(space=place.name, args=[str(each) for each in place.args])
        return reports

    open_models = OpenModels(found, name, opener)
    open_models.first_view = first_view
    server = Server(open_models, port)
    notices.info("The workbench is at this address. Keep it to yourself; press Ctrl+C to stop.")
    print(server.address, flush=True)
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
    try:
        server.run()
    except KeyboardInterrupt:
        pass
    finally:
        _tell_unsaved(open_models)


def _first_model(project: "Project", has_own_inputs: bool) -> str:
    models = project.models()
    if not models:
        raise LifecellsError(f"{project.root}: has no model under spaces/.")
    if has_own_inputs and len(models) > 1:
        raise LifecellsError(f"name the model that these inputs are for: {', '.join(models)}.")
    return models[0]


def _tell_unsaved(open_models: "OpenModels") -> None:
    """The terminal is the last place from which edits can be rescued."""
    for model, session in open_models.sessions.items():
        if session.edit_count():
            notices.warning(
                "\n".join([f"These edits of {model} were not saved:", *session.edits()])
            )
