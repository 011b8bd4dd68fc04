"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lifecells.cli.book_options import book_options

if TYPE_CHECKING:
    from lifecells.loading.project import Project
    from lifecells.tables.reports import Reports


class Format(StrEnum):
    text = "text"
    csv = "csv"
    json = "json"


ModelName = Annotated[
    str,
    typer.Argument(metavar="MODEL", help="A model's name, or the folder of a saved modelx model."),
]
ModelNames = Annotated[
    list[str] | None,
    typer.Argument(metavar="[MODEL]...", help="By default, all the project's models."),
]
TargetText = Annotated[
    str,
    typer.Argument(
        metavar="TARGET", help="A cell, 'Policy[40].reserve(5)', or a figure, 'table[row,column]'."
    ),
]
ProjectFolder = Annotated[
    Path | None,
    typer.Option(
        "--project",
        metavar="DIR",
        help="The project. By default the one in or above this folder, else the bundled library.",
    ),
]
InputFiles = Annotated[
    list[str] | None,
    typer.Option("--inputs", metavar="FILE", help="A CSV file or workbook of input values to use."),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="Change an input. Also 'NAME[KEY]=VALUE', 'NAME*=1.1' and 'NAME+=1%'. Repeatable.",
    ),
]
OutputFormat = Annotated[Format, typer.Option("--format", help="How to print the result.")]


def opened(
    model: str,
    project: "Path | Project | None",
    inputs: list[str] | None,
    settings: list[str] | None,
) -> "Reports":
    from lifecells.inputs.changes import parse_setting
    from lifecells.opening import open_model

    changes = [parse_setting(each) for each in settings or ()]
    return open_model(model, project, inputs or (), changes, book_options())
