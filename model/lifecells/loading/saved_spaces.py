"""The spaces of a saved modelx model: their cells, and where each is written."""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lifecells.loading.cells import CellInfo, SpaceInfo


def all_spaces(parent: Any) -> Iterator[Any]:
    for space in parent.spaces.values():
        yield space
        yield from all_spaces(space)


def path_of(space: Any) -> str:
    """Its name within the model, such as `Override.Lapse`."""
    return str(space.fullname.partition(".")[2])


def describe_spaces(folder: Path, spaces: dict[str, Any]) -> dict[str, SpaceInfo]:
    files = {path: _file_of(folder, path) for path in spaces}
    written = {path: _definitions(folder, file) for path, file in files.items()}
    described = {}
    for path, space in spaces.items():
        places: dict[str, tuple[str, int]] = {}
        for each in reversed([space, *space.bases]):
            places |= written[path_of(each)]
        described[path] = _describe(space, files[path], places)
    return described


def _file_of(folder: Path, path: str) -> str:
    stem = "/".join([folder.name, *path.split(".")])
    return f"{stem}.py" if (folder.parent / f"{stem}.py").exists() else f"{stem}/__init__.py"


def _definitions(folder: Path, file: str) -> dict[str, tuple[str, int]]:
    """The file and line of each formula in it."""
    saved = folder.parent / file
    lines = saved.read_text("utf-8", "replace").split("\n") if saved.exists() else []
    starts = (re.match(r"def (\w+)|(\w+) = lambda\b", line) for line in lines)
    return {start[1] or start[2]: (file, at) for at, start in enumerate(starts, 1) if start}


def _describe(space: Any, file: str, places: dict[str, tuple[str, int]]) -> SpaceInfo:
    cells = {
        name: CellInfo(
            name,
            tuple(each.parameters),
            _summary(each.doc),
            each.formula.source or "",
            *places.get(name, (file, 1)),
        )
        for name, each in space.cells.items()
    }
    parameters = tuple(space.parameters or ())
    example = tuple(space.refs[name] for name in parameters if name in space.refs)
    example = example if len(example) == len(parameters) else ()
    return SpaceInfo(path_of(space), parameters, _summary(space.doc), cells, file, example)


def _summary(doc: str | None) -> str:
    """A docstring's first paragraph, without the marks of Sphinx's cross-references."""
    paragraph = " ".join(inspect.cleandoc(doc or "").partition("\n\n")[0].split())
    return re.sub(r":\w+:`~?\.?([^`]*)`", r"\1", paragraph)
