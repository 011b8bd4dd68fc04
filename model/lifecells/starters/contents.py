"""The files that a new project or a new model starts with."""

import re
from collections.abc import Iterator
from pathlib import Path

from lifecells.loading.project import Project, text_encoding
from lifecells.loading.project_cells import ProjectCells
from lifecells.starters.writing import Files

GITIGNORE = {".gitignore": b"outputs/*.xlsx\n~$*\n"}
# Formula files are in no package, and sort their imports with lifecells among the project's own.
TOOL_SETTINGS = {
    "pyproject.toml": b"""\
[tool.ruff]
line-length = 100
lint.select = ["E", "F", "I", "B"]
lint.ignore = ["E741", "E743"]  # Cells keep actuarial notation, such as l(x).
lint.isort.known-first-party = ["formulas", "spaces", "lifecells"]

[tool.mypy]
explicit_package_bases = true
"""
}

_EMPTY_SPACE = '''\
"""One policy. Replace these inputs and cells with your own."""

from lifecells import Input

sum_assured = Input("Paid at the end of the term", low=0)
term = Input("Term of the policy", unit="years", whole=True, low=1)
interest_rate = Input("Yearly rate of interest", unit="rate", low=0, high=1)


def present_value() -> float:
    """Value at issue of the sum assured."""
    return float(sum_assured() / (1 + interest_rate()) ** term())
'''
_EMPTY_ASSUMPTIONS = """\
name,value,unit,source,description
sum_assured,1000,,illustrative,Paid at the end of the term
term,10,years,illustrative,Term of the policy
interest_rate,0.05,rate,illustrative,Yearly rate of interest
"""
_EMPTY_LAYOUT = """\
[tables.summary]
title = "Summary"
rows = [{ id = "present_value", cell = "Policy.present_value()" }]
"""
_EMPTY_EXPECTED = """\
table,row,column,printed,tolerance,grade,note
summary,present_value,value,613.91,0.005,exact,1000 / 1.05^10
"""


def own_paths(model: str) -> list[str]:
    """The folders and files that bear a model's name."""
    return [
        f"spaces/{model}",
        f"inputs/{model}",
        f"outputs/{model}.toml",
        f"outputs/expected/{model}.csv",
    ]


def empty_model_files(name: str) -> Files:
    spaces, inputs, layout, expected = own_paths(name)
    return {
        f"{spaces}/policy.py": _EMPTY_SPACE.encode(),
        f"{inputs}/assumptions.csv": _EMPTY_ASSUMPTIONS.encode(),
        layout: _EMPTY_LAYOUT.encode(),
        expected: _EMPTY_EXPECTED.encode(),
    }


def files_at(root: Path, *paths: str) -> dict[str, bytes]:
    """The formulas, inputs and layouts at or below these paths."""
    return {
        path.relative_to(root).as_posix(): path.read_bytes()
        for each in paths
        for path in _text_files(root / each)
    }


def model_files(cells: ProjectCells, name: str) -> tuple[Files, Files]:
    """A model's own files, under a new name; and those that it needs but other models may share."""
    source, model = cells.project, cells.name
    needed = {file: _formula_file(source, file) for file in cells.definition.modules}
    if source.read_only:
        needed = _with_spaces_adopted(needed, model)
    inside = [file for file in cells.basis.files if _is_inside(file, source.root)]
    needed |= {file: (source.root / file).read_bytes() for file in inside}
    own, shared = {}, {}
    for file, content in (files_at(source.root, *own_paths(model)) | needed).items():
        for old, new in zip(own_paths(model), own_paths(name), strict=True):
            if file == old or file.startswith(f"{old}/"):
                is_python = file.endswith(".py")
                own[new + file[len(old) :]] = (
                    _imports_renamed(content, model, name) if is_python else content
                )
                break
        else:
            shared[file] = content
    return own, shared


def _with_spaces_adopted(files: Files, model: str) -> dict[str, bytes]:
    """A file of another library model moves in with this one: left in its own folder, it would
    make a model that has no inputs."""
    others = rf"spaces([./])(?!{model}[./])(\w+)[./](\w+)"
    adopted = rf"spaces\1{model}\1_\2_\3"
    return {
        re.sub(f"^{others}", adopted, file): re.sub(
            f"(?m)(?<=^from ){others}".encode(), adopted.encode(), content
        )
        for file, content in files.items()
    }


def _text_files(path: Path) -> Iterator[Path]:
    for each in [path, *sorted(path.rglob("*"))]:
        if each.suffix in (".py", ".csv", ".toml") and each.is_file():
            yield each


def _formula_file(project: Project, file: str) -> bytes:
    path = project.root / file
    return path.read_bytes() if path.is_file() else project.read(file).encode()


def _is_inside(file: str, root: Path) -> bool:
    """A file outside the project is known by its absolute path."""
    return not Path(file).is_absolute() and (root / file).is_file()


def _imports_renamed(content: bytes, old: str, new: str) -> bytes:
    encoding = text_encoding(content)
    text, count = re.subn(
        rf"(?m)^(from[ \t]+spaces\.){re.escape(old)}\b", rf"\g<1>{new}", content.decode(encoding)
    )
    return text.encode(encoding) if count else content
