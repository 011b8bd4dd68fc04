"""The declared functions as source for numba, to follow that of `runtime.py`.

Compiled code cannot raise. So each function and helper first takes the memory and `why`, the
numbers of its checks, and a `raise` notes one of them and returns nil.
"""

import ast
import copy
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from lifecells.functions.declaration import kinds_taken
from lifecells.functions.source import free_names, standalone


class NumbaSource(NamedTuple):
    text: str
    entry: str  # The name to call.
    refusals: tuple[str, ...]  # In the order of `why`.


@cache
def numba_source(name: str, function: Callable[..., Any]) -> NumbaSource:
    statements = {
        own: copy.deepcopy(each)
        for own, each in standalone(function).items()
        if isinstance(each, ast.FunctionDef | ast.Assign)
    }
    rewriter, texts = _Rewriter(name, statements), []
    for own, statement in statements.items():
        rewriter.shared = statements.keys() & free_names(statement)
        rewriter.visit(statement)
        if isinstance(statement, ast.Assign):
            texts.append(f"{name}__{own} = for_numba({ast.unparse(statement.value)})")
        elif isinstance(statement, ast.FunctionDef):
            parameters = [*statement.args.posonlyargs, *statement.args.args]
            if own == function.__name__ and kinds_taken(function)[0] is list:
                view = f"{parameters[0].arg} = numba.carray(reals_at(s_, at_), s_[TOP] - at_)"
                statement.body[:0], parameters[0] = ast.parse(view).body, ast.arg("at_")
            statement.args.posonlyargs = []
            statement.args.args = [ast.arg("s_"), ast.arg("why_"), *parameters]
            statement.name = f"{name}__{own}"
            texts.append(f"@compiled\n{ast.unparse(statement)}")
    return NumbaSource("\n\n".join(texts), f"{name}__{function.__name__}", tuple(rewriter.refusals))


class _Rewriter(ast.NodeTransformer):
    def __init__(self, prefix: str, statements: dict[str, ast.FunctionDef | ast.Assign]) -> None:
        self.prefix = prefix
        self.helpers = {own for own, each in statements.items() if type(each) is ast.FunctionDef}
        self.shared: set[str] = set()  # The helpers and constants that this statement names.
        self.refusals: list[str] = []

    def visit_Name(self, node: ast.Name) -> ast.Name:
        return ast.Name(f"{self.prefix}__{node.id}") if node.id in self.shared else node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if isinstance(node.func, ast.Name) and node.func.id in self.shared & self.helpers:
            node.args[:0] = [ast.Name("s_"), ast.Name("why_")]
        return self.generic_visit(node)

    def visit_Raise(self, node: ast.Raise) -> list[ast.stmt]:
        match node.exc:
            case ast.Call(ast.Name("ValueError"), [ast.Constant(str(reason))]):
                self.refusals.append(reason)
                noted = f"s_[FAULT] = s_[FAULT] or why_[{len(self.refusals) - 1}]"
                return [*ast.parse(noted).body, ast.Return(ast.Constant(0))]
        raise TypeError(f"{self.prefix} may only raise ValueError, with plain text")
