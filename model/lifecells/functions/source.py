"""A function's source with all that it needs, to be copied to where there is no lifecells."""

import ast
import importlib
import inspect
from collections.abc import Callable
from functools import cache
from typing import Any


def standalone(function: Callable[..., Any]) -> dict[str, ast.stmt]:
    """By name: the imports, constants and helpers that it uses, each after its own; and itself.

    The statements have no decorators or annotations. They are shared, so copy one to change it.
    """
    found: dict[str, ast.stmt] = {}
    homes: dict[str, str] = {}

    def add(module: str, name: str) -> None:
        match statement := _statements(module).get(name):
            case ast.ImportFrom(str(other)) if other.startswith("lifecells"):
                add(other, name)
            case ast.Import() | ast.ImportFrom():
                found.setdefault(name, statement)
            case ast.stmt() if name not in homes:
                homes[name] = module
                for each in free_names(statement):
                    add(module, each)
                found[name] = statement
            case ast.stmt() if homes[name] != module:
                raise NameError(f"{function.__name__} uses two things that are named {name}")

    add(function.__module__, function.__name__)
    return found


@cache
def free_names(statement: ast.stmt) -> list[str]:
    """Those that it reads and does not itself bind."""
    nodes = list(ast.walk(statement))
    names = [each for each in nodes if isinstance(each, ast.Name)]
    bound = {each.id for each in names if isinstance(each.ctx, ast.Store)}
    bound |= {each.arg for each in nodes if isinstance(each, ast.arg)}
    return sorted({each.id for each in names} - bound)


@cache
def _statements(module: str) -> dict[str, ast.stmt]:
    found: dict[str, ast.stmt] = {}
    for statement in ast.parse(inspect.getsource(importlib.import_module(module))).body:
        match statement:
            case ast.FunctionDef(name):
                statement.decorator_list, statement.returns = [], None
                for each in ast.walk(statement.args):
                    if isinstance(each, ast.arg):
                        each.annotation = None
                found[name] = statement
            case ast.Assign([ast.Name(name)]):
                found[name] = statement
            case ast.Import(aliases):
                found |= {each.asname or each.name: ast.Import([each]) for each in aliases}
            case ast.ImportFrom(package, aliases):
                for each in aliases:
                    found[each.asname or each.name] = ast.ImportFrom(package, [each], 0)
    return found
