"""A formula's source as the evaluators read it, on the same lines as it was written.

The arguments of `given` become one tuple, for `reruns.changes.extended`, and `solve` is given the
bounds of the input that it moves. modelx needs a little more, which `ForModelx` adds.
"""

import ast
import copy
import itertools
from collections.abc import Iterator

from lifecells.inputs.values import bounds
from lifecells.loading.code_text import CodeText
from lifecells.loading.definition import ModelDefinition, SpaceDefinition
from lifecells.loading.dependencies import named_space
from lifecells.loading.modules import DeclaredInput, DeclaredSpace, Formula
from lifecells.loading.total_syntax import WithTotalsCalled
from lifecells.reruns.syntax import TableOf, table_steps

GIVEN = "rerun__given"


def tables_of(space: SpaceDefinition) -> TableOf:
    def table_of(name: str) -> str | None:
        member = space.members.get(name)
        return member.name if isinstance(member, DeclaredInput) and member.declared.by else None

    return table_of


def is_rerun(node: ast.AST, model: ModelDefinition) -> bool:
    """Unless the model has a cell named `given`, as one from before reruns may."""
    is_call = isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "given"
    return is_call and not any("given" in each.members for each in model.spaces.values())


def lowered(source: str, space: SpaceDefinition, model: ModelDefinition) -> str:
    if totals := space.totals_of(source.partition("(")[0].removeprefix("def ").strip()):
        source = rewritten(source, WithTotalsCalled(totals))
    if "given" not in source:
        return source
    return rewritten(source, _Lowering(space, model))


def rewritten(source: str, change: ast.NodeTransformer) -> str:
    """Each expression of a statement that changes is put on its first line."""
    code, function = CodeText(source, source), ast.parse(source).body[0]
    assert isinstance(function, ast.FunctionDef)
    for old in sorted(_expressions(function.body), key=code.start, reverse=True):
        new = change.visit(copy.deepcopy(old))
        if ast.dump(new) != ast.dump(old):
            lines = "\n" * code.source(old).count("\n")
            text = f"({ast.unparse(ast.fix_missing_locations(new))}{lines})"
            source = source[: code.start(old)] + text + source[code.end(old) :]
    return source


def _expressions(nodes: Iterator[ast.AST] | list[ast.stmt]) -> Iterator[ast.expr]:
    for node in nodes:
        if isinstance(node, ast.expr):
            yield node
        elif not isinstance(node, ast.pattern):
            yield from _expressions(ast.iter_child_nodes(node))


class _Lowering(ast.NodeTransformer):
    def __init__(self, space: SpaceDefinition, model: ModelDefinition) -> None:
        self.space = space
        self.model = model

    def visit_Call(self, call: ast.Call) -> ast.Call:
        if ast.unparse(call.func) == "solve" and "solve" not in self.space.members:
            self._bound(call)
        self.generic_visit(call)
        if not is_rerun(call, self.model):
            return call
        assert isinstance(call.func, ast.Attribute)
        steps: list[ast.expr] = []
        for each in call.keywords:
            found = table_steps(each.value, tables_of(self.space)) or [("=", each.value, "")]
            for operator, operand, table in found:
                name, sign, source = map(ast.Constant, (each.arg, operator, table))
                steps.append(ast.Tuple([name, sign, operand or ast.Constant(0), source]))
        parts = ast.Tuple([*call.args, ast.Tuple(steps)])
        return ast.Call(ast.Attribute(call.func.value, GIVEN), [parts], [])

    def _bound(self, call: ast.Call) -> None:
        """A search for an input's value stays within what that input allows."""
        if not call.args or not isinstance(call.args[0], ast.Lambda) or len(call.args) > 2:
            return
        unknowns = [each.arg for each in call.args[0].args.args]
        limits = [
            self._limits(rerun, str(each.arg))
            for rerun in ast.walk(call.args[0])
            if isinstance(rerun, ast.Call) and is_rerun(rerun, self.model)
            for each in rerun.keywords
            if ast.unparse(each.value) in unknowns
        ]
        for at, (name, tightest) in enumerate((("low", max), ("high", min))):
            stated = [limit for each in limits if (limit := each[at]) is not None]
            if stated and all(each.arg != name for each in call.keywords):
                call.keywords.append(ast.keyword(name, ast.Constant(tightest(stated))))

    def _limits(self, rerun: ast.Call, keyword: str) -> tuple[float | None, float | None]:
        owner = self.model.spaces.get(named_space(rerun, self.space)[0])
        member = owner.members.get(keyword) if owner else None
        if owner and member and member.name in owner.supplied:
            return bounds(owner.supplied[member.name])
        given = self.model.inputs.get(member.name if member else keyword)
        return bounds(given.declared) if given else (None, None)


class ForModelx(ast.NodeTransformer):
    """`a in b` becomes `unshared(a) in b`. In a twin, other spaces are those of the same rerun."""

    def __init__(self, twin_of: SpaceDefinition | None) -> None:
        self.spaces = twin_of.of_kind(DeclaredSpace) if twin_of else {}

    def applies_to(self, cell: Formula) -> bool:
        return any(
            (isinstance(each, ast.Name) and each.id in self.spaces)
            or (isinstance(each, ast.Compare) and _sought(each))
            for each in ast.walk(cell.tree)
        )

    def visit_Name(self, name: ast.Name) -> ast.expr:
        if name.id not in self.spaces:
            return name
        return ast.Call(ast.Name("rerun__space"), [ast.Constant(name.id)], [])

    def visit_Compare(self, test: ast.Compare) -> ast.Compare:
        self.generic_visit(test)
        operands = [test.left, *test.comparators]
        for at in _sought(test):
            operands[at] = ast.Call(ast.Name("unshared"), [operands[at]], [])
        return ast.Compare(operands[0], test.ops, operands[1:])


def _sought(test: ast.Compare) -> list[int]:
    """The position of each left side of `in` whose right side is not just a list of constants."""
    pairs = zip(test.ops, itertools.pairwise([test.left, *test.comparators]), strict=True)
    return [
        at
        for at, (operator, (_, right)) in enumerate(pairs)
        if isinstance(operator, ast.In | ast.NotIn)
        and not all(isinstance(each, ast.Constant) for each in getattr(right, "elts", [right]))
    ]
