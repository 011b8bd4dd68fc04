"""Making a project, or adding a model to one. A refusal leaves the folder as it was."""

import keyword
import re
from pathlib import Path

from lifecells.errors import LifecellsError, notices
from lifecells.loading.folders import FOLDERS, is_project, missing_from
from lifecells.loading.project import Project, find_project, library
from lifecells.loading.project_cells import ProjectCells
from lifecells.starters.contents import (
    GITIGNORE,
    TOOL_SETTINGS,
    empty_model_files,
    files_at,
    model_files,
    own_paths,
)
from lifecells.starters.trial import try_copy
from lifecells.starters.writing import Files, add_files

_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9]", re.IGNORECASE)
_TOOL_FILES = ("pyproject.toml", "ruff.toml", ".ruff.toml", "mypy.ini", ".mypy.ini", "setup.cfg")


def copy_library(folder: Path) -> Project:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        remedy = "To add a model to it, use --from MODEL or --empty."
        raise LifecellsError(
            f"{folder}: already exists and is not empty. "
            + (remedy if is_project(folder) else "Choose another folder.")
        )
    return _write(folder, files_at(library().root, *FOLDERS) | GITIGNORE)


def add_empty_model(folder: Path, name: str) -> Project:
    _check_destination(folder, name)
    return _write(folder, empty_model_files(name))


def copy_model(folder: Path, source: Project, model: str, name: str) -> Project:
    """With only the formula files that it needs."""
    source.require_model(model)
    _check_destination(folder, name)
    original = ProjectCells(source, model)
    own, shared = model_files(original, name)
    _refuse_namesakes(folder, shared)
    trial = try_copy(original, folder, name, own, shared)
    if is_project(folder):
        _refuse_edited_library(folder, trial.missing)
    made = _write(folder, {**trial.missing, **own, **_settings_for(folder)})
    for notice in trial.notices:
        notices.warning(notice)
    return made


def _write(folder: Path, files: Files) -> Project:
    root = folder.resolve()
    add_files(root, files)
    return Project(root)


def _settings_for(folder: Path) -> Files:
    has_gitignore = is_project(folder) or (folder / ".gitignore").exists()
    has_tool_settings = any((folder / each).exists() for each in _TOOL_FILES)
    return ({} if has_gitignore else GITIGNORE) | ({} if has_tool_settings else TOOL_SETTINGS)


def _check_destination(folder: Path, name: str) -> None:
    if not name.isidentifier() or name[0] == "_":
        raise LifecellsError(
            f"'{name}' cannot name a model. Give --name a letter, and then letters, digits and "
            "underscores, as in term_assurance."
        )
    if keyword.iskeyword(name) or _WINDOWS_DEVICES.fullmatch(name):
        owner = "Python" if keyword.iskeyword(name) else "Windows"
        raise LifecellsError(f"'{name}' cannot name a model: {owner} reserves it.")
    if is_project(folder):
        if find_project(folder).read_only:
            raise LifecellsError(f"{folder}: is the bundled library. Choose another folder.")
        _refuse_taken(folder, name)
    elif folder.exists() and not folder.is_dir():
        raise LifecellsError(f"{folder}: is a file. Choose a folder.")
    elif any(not each.name.startswith(".") for each in folder.glob("*")):  # .git may come first.
        raise LifecellsError(
            f"{folder}: is not empty, and is not a project: it {missing_from(folder)}. "
            f"Choose a new folder, such as {folder / name}."
        )


def _refuse_taken(folder: Path, name: str) -> None:
    """In any case of letters, since Windows and macOS would take the two for one."""
    for path in (folder / each for each in own_paths(name)):
        for other in path.parent.glob("*"):
            if other.name.casefold() == path.name.casefold():
                how = "" if other.name == path.name else f", and '{name}' differs only by case"
                raise LifecellsError(
                    f"{other}: already exists{how}. Give the new model another name with --name."
                )


def _refuse_edited_library(folder: Path, files: Files) -> None:
    """Another project's edits must not reach the models that are here already."""
    for file, bundled in files_at(library().root, "formulas").items():
        if files.get(file, bundled).splitlines() != bundled.splitlines():
            raise LifecellsError(
                f"{folder}: the model's {file} is not the library's, and would stand for it in "
                "every model here. If that is meant, copy that file yourself first."
            )


def _refuse_namesakes(folder: Path, shared: Files) -> None:
    """An import cannot tell `interest.py` from a folder `interest/` beside it."""
    for file in (Path(each) for each in shared if each.endswith(".py")):
        folders = [each for each in file.parents[:-1] if not (folder / each).exists()]
        rivals = [each.with_suffix(".py") for each in folders]
        rivals += [] if (folder / file).exists() else [file.with_suffix("")]
        if rival := next((each for each in rivals if (folder / each).exists()), None):
            raise LifecellsError(
                f"{folder / rival}: imports would confuse it with {file.as_posix()}, which the "
                "model needs. Rename yours, or copy the model to a new folder."
            )
