"""Writing `override` into the files of a project that was made before there was such a mark."""

import ast
import re
from collections.abc import Collection, Iterable
from dataclasses import replace

from lifecells.errors import LifecellsError
from lifecells.loading.definition import define_model
from lifecells.loading.modules import OVERRIDE
from lifecells.loading.project import Project, text_encoding
from lifecells.workbench.input_text import is_inside
from lifecells.workbench.text_files import TextFile, write_all


def mark_released(project: Project, models: Iterable[str]) -> list[str]:
    """Mark the library's own replacements, but none of the user's, and give the files changed."""
    models = list(models)
    names: dict[str, set[str]] = {}
    for model in models:
        for each in define_model(project, model).unmarked:
            if each.is_released:
                names.setdefault(each.heir.file, set()).add(each.heir.name)
    texts = {file: with_marks(project.read(file), names[file]) for file in sorted(names)}
    for model in models if texts else ():
        define_model(replace(project, unsaved=texts), model)  # Nothing is written that cannot open.
    contents = {}
    for file, text in texts.items():
        if not is_inside(project.root, file):
            raise LifecellsError(f"{file}: is a link to a file outside the project.")
        content = (project.root / file).read_bytes()
        old = TextFile(file, content, text_encoding(content))
        contents[project.root / file] = old.encoded(old.with_own_line_ends(text))
    write_all(contents)
    return list(texts)


def with_marks(text: str, names: Collection[str]) -> str:
    lines = text.split("\n")
    body = ast.parse(text).body
    for each in reversed(body):
        match each:
            case ast.FunctionDef(name) if name in names:
                lines.insert(each.lineno - 1, f"@{OVERRIDE}")
            case ast.Assign([ast.Name(name)], value) if name in names:
                first, last = value.lineno - 1, (value.end_lineno or 0) - 1
                lines[last] = _inserted(lines[last], value.end_col_offset or 0, ")")
                lines[first] = _inserted(lines[first], value.col_offset, f"{OVERRIDE}(")
    return _with_import("\n".join(lines))


def _inserted(line: str, at_byte: int, text: str) -> str:
    content = line.encode()
    return content[:at_byte].decode() + text + content[at_byte:].decode()


def _with_import(text: str) -> str:
    """Where ruff would put it. A file that replaces a cell imports something."""
    if found := re.search(r"^from lifecells import ([\w, ]+)$", text, re.MULTILINE):
        names = sorted([*found[1].replace(",", " ").split(), OVERRIDE])
        return text[: found.start(1)] + ", ".join(names) + text[found.end(1) :]
    lines, line = text.split("\n"), f"from lifecells import {OVERRIDE}"
    imports = [each for each in ast.parse(text).body if isinstance(each, ast.ImportFrom)]
    if earlier := [each for each in imports if not each.level and str(each.module) < "lifecells"]:
        lines.insert(earlier[-1].end_lineno or 0, line)
    else:
        lines.insert(imports[0].lineno - 1, line + "\n" * bool(imports[0].level))
    return "\n".join(lines)
