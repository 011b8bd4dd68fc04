"""Putting one cell into the text of a formula file, and leaving its other lines alone."""

import ast
import re
import textwrap
import warnings
from pathlib import PurePosixPath

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.functions import FUNCTIONS
from lifecells.loading.definition import ModelDefinition, SpaceDefinition
from lifecells.loading.habits import habits_in
from lifecells.loading.modules import OVERRIDE, Formula
from lifecells.loading.operands import Operands


def read_cell(typed: str) -> tuple[str, str]:
    """The name and the source of the one cell that the user has typed."""
    source = textwrap.dedent(typed.replace("\r\n", "\n").replace("\r", "\n")).strip()
    if habits := list(habits_in(source, Operands)):
        raise LifecellsError(*(f"Line {line}: {fault}" for line, fault in habits))
    try:
        body = _parsed(source)
    except SyntaxError as error:
        shown = f"\n    {error.text.strip()}" if error.text and error.text.strip() else ""
        raise LifecellsError(f"Line {error.lineno}: syntax error: {error.msg}.{shown}") from None
    except (ValueError, RecursionError, MemoryError):
        raise LifecellsError("This is not a formula.") from None
    if len(body) != 1 or not isinstance(body[0], ast.FunctionDef):
        raise LifecellsError("Write one cell, starting as in: def reserve(t: int) -> float:")
    return body[0].name, source


def written_cell(model: ModelDefinition, file: str, name: str) -> str:
    """The cell as its file has it, with any mark."""
    module = model.modules.get(file)
    cell = module.members.get(name) if module else None
    if module and isinstance(cell, Formula) and not cell.is_hidden:
        return _source(module.text, cell.tree)
    return ""


def is_marked(source: str) -> bool:
    return source.startswith("@")


def with_cell(model: ModelDefinition, space: SpaceDefinition, file: str, source: str) -> str:
    """The file's text with this cell in it, and with the imports that the cell needs."""
    name = read_cell(source)[0]
    text = _without_import(_put(model.modules[file].text, name, source), name)
    for used in _free_names(source):
        for statement in _declarations(model, space, file, used):
            if used not in _bound(text):
                text = _declare(text, statement)
    return text


def merged(base: str, mine: str, theirs: str) -> str:
    """Their text with the cells and declarations in which mine differs from the base."""
    if theirs == base:
        return mine
    was, now = _cells(base), _cells(mine)
    for name in [*now, *was.keys() - now.keys()]:
        if was.get(name) != now.get(name):
            theirs = _put(theirs, name, now.get(name, ""))
    known = {_source(base, each) for each in _parsed(base)}
    for each in _parsed(mine):
        if not isinstance(each, ast.FunctionDef) and _source(mine, each) not in known:
            theirs = _declare(theirs, _source(mine, each))
    return theirs


def _declarations(
    model: ModelDefinition, space: SpaceDefinition, file: str, name: str
) -> list[str]:
    """What makes the name known in the file, without bringing any other cell into the space."""
    if member := space.aliases.get(name) or space.members.get(name):
        path = PurePosixPath(member.file).with_suffix("")
        is_beside = path.parts[0] == "spaces" and path.parent == PurePosixPath(file).parent
        package = f".{path.name}" if is_beside else ".".join(path.parts)
        return [f"from {package} import {name}"] if member.file in model.lineages[file] else []
    if name in (*FUNCTIONS, "Table", OVERRIDE) and name not in (*model.inputs, *model.spaces):
        return [f"from lifecells import {name}"]
    if not file.startswith("spaces/"):
        return []  # General method cannot count on one model's spaces and inputs.
    if name in model.spaces:
        return ["from lifecells import Space", f"{name} = Space()"]
    if (declared := model.inputs.get(name)) and declared.file in model.modules:
        text = model.modules[declared.file].text
        statement = next(each for each in _parsed(text) if each.lineno == declared.line)
        source = _source(text, statement)
        if name in model.modules[declared.file].marked:  # Here it replaces nothing.
            source = f"{name} = {ast.unparse(statement.value.args[0])}"  # type: ignore[attr-defined]
        if not re.search(r"=\s*Input\(", source):  # A column, whose file is declared apart.
            blank, own = vars(Input("")), vars(declared.declared)
            options = [f"{key}={each!r}" for key, each in own.items() if each != blank[key]]
            source = f"{name} = Input({', '.join(options).removeprefix('description=')})"
        return ["from lifecells import Input", source]
    return []


def _put(text: str, name: str, source: str) -> str:
    for each in _parsed(text):
        if isinstance(each, ast.FunctionDef) and each.name == name:
            return _spliced(text, _first_line(each) - 1, each.end_lineno or 0, source)
    gap = "\n" * max(3 - (len(text) - len(text.rstrip("\n"))), 0)
    return f"{text}{gap}{source}\n" if source else text


def _declare(text: str, statement: str) -> str:
    """An import goes below the imports, and any other statement below the declarations."""
    new, body = _parsed(statement)[0], _parsed(text)
    names = _bound(statement)
    if (names and names <= _bound(text)) or statement in (_source(text, each) for each in body):
        return text
    is_import = isinstance(new, ast.ImportFrom)
    above = None
    for each in body:
        is_preamble = isinstance(each, ast.Import | ast.ImportFrom) or _is_docstring(each)
        if isinstance(each, ast.FunctionDef) or (is_import and not is_preamble):
            break
        above = each
    at = above.end_lineno or 0 if above else 0
    gap = "\n" if above and type(above) is not type(new) else ""
    return _spliced(text, at, at, gap + statement)


def _without_import(text: str, name: str) -> str:
    """A file that now defines a cell no longer imports it, but still inherits the rest."""
    for each in _parsed(text):
        if isinstance(each, ast.ImportFrom) and name in (alias.name for alias in each.names):
            old = _source(text, each)
            origin = "." * each.level + (each.module or "")
            package, dot, module = origin.rpartition(".")
            if "#" in old or ";" in old or not (dot and module):
                return text
            others = [alias.name for alias in each.names if alias.name != name]
            if not others:
                new = f"from {package or dot} import {module}"
            elif name in (line.strip(" ,") for line in old.split("\n")):
                new = "\n".join(line for line in old.split("\n") if line.strip(" ,") != name)
            else:
                new = f"from {origin} import {', '.join(others)}"
            text = _spliced(text, each.lineno - 1, each.end_lineno or 0, new)
            if others:
                return text
            return _declare(_declare(text, "from lifecells import inherit"), f"inherit({module})")
    return text


def _spliced(text: str, start: int, end: int, source: str) -> str:
    lines = text.split("\n")
    return "\n".join([*lines[:start], *([source] if source else []), *lines[end:]])


def _bound(text: str) -> set[str]:
    """The names that a file gives a meaning."""
    names: set[str] = set()
    for each in _parsed(text):
        match each:
            case ast.FunctionDef(name) | ast.AnnAssign(ast.Name(name)):
                names.add(name)
            case ast.Assign(targets):
                names.update(map(ast.unparse, targets))
            case ast.Import(aliases) | ast.ImportFrom(_, aliases):
                names.update(alias.asname or alias.name for alias in aliases)
    return names


def _free_names(source: str) -> list[str]:
    nodes = list(ast.walk(_parsed(source)[0]))
    names = [each for each in nodes if isinstance(each, ast.Name)]
    local = {each.arg for each in nodes if isinstance(each, ast.arg)}
    local |= {each.id for each in names if isinstance(each.ctx, ast.Store)}
    return sorted({each.id for each in names} - local)


def _cells(text: str) -> dict[str, str]:
    body = _parsed(text)
    return {each.name: _source(text, each) for each in body if isinstance(each, ast.FunctionDef)}


def _source(text: str, statement: ast.stmt) -> str:
    return "\n".join(text.split("\n")[_first_line(statement) - 1 : statement.end_lineno])


def _first_line(statement: ast.stmt) -> int:
    marks = statement.decorator_list if isinstance(statement, ast.FunctionDef) else []
    return (marks[0] if marks else statement).lineno


def _is_docstring(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


def _parsed(text: str) -> list[ast.stmt]:
    with warnings.catch_warnings(action="ignore"):
        return ast.parse(text).body
