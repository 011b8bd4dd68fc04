"""From a formula's source to its expression."""

import ast
import dataclasses
import itertools
import textwrap
from collections.abc import Iterator
from functools import cache

from lifecells.translation.expressions import (
    Attribute,
    Binary,
    Call,
    Choice,
    Comparison,
    Comprehension,
    Constant,
    Expression,
    Index,
    Items,
    Lambda,
    Let,
    Logical,
    Loop,
    Name,
    Reading,
    Refusal,
    Slice,
    Unary,
)

_OPERATORS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"},
    **{ast.FloorDiv: "//", ast.Mod: "%", ast.Pow: "**"},
    **{ast.USub: "-", ast.UAdd: "+", ast.Not: "not", ast.And: "and", ast.Or: "or"},
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="},
    **{ast.In: "in", ast.NotIn: "not in", ast.Is: "is", ast.IsNot: "is not"},
}
_CONSTRUCTS: dict[type, str] = {
    ast.For: "a 'for' statement",
    ast.While: "a 'while' statement",
    ast.Try: "a 'try' statement",
    ast.Import: "an import",
    ast.ImportFrom: "an import",
    ast.Lambda: "a lambda",
    ast.FunctionDef: "a function inside the cell",
}


class Untranslatable(Exception):
    """A formula uses something that a back end cannot follow. The message completes "it uses"."""


@cache
def read_formula(source: str) -> Reading:
    """Raises Untranslatable."""
    match ast.parse(textwrap.dedent(source).strip()).body[0]:
        case ast.FunctionDef(name, arguments, statements):
            body = _statements(statements)
        case ast.Expr(ast.Lambda(arguments, value)):
            name, body = "lambda", _expression(value)
        case other:
            raise _outside(other)
    if arguments.vararg or arguments.kwarg or arguments.kwonlyargs or arguments.posonlyargs:
        raise Untranslatable("arguments that are not plain names")
    try:
        defaults = tuple(ast.literal_eval(each) for each in arguments.defaults)
    except ValueError:
        raise Untranslatable("a default that is not a plain value") from None
    return Reading(name, tuple(each.arg for each in arguments.args), defaults, body)


def walk(expression: Expression) -> Iterator[Expression]:
    """The expression and all those inside it."""
    pending: list[object] = [expression]
    while pending:
        item = pending.pop()
        if isinstance(item, Expression):
            yield item
        if isinstance(item, Expression | Loop) and not isinstance(item, Constant):
            pending += [getattr(item, each.name) for each in dataclasses.fields(item)]
        elif isinstance(item, tuple):
            pending += item


def _statements(statements: list[ast.stmt]) -> Expression:
    if not statements:
        return Refusal("a 'return' is missing")
    rest = statements[1:]
    match statements[0]:
        case ast.Expr(ast.Constant()) | ast.Pass():
            return _statements(rest)
        case ast.Return(ast.expr() as value):
            return _expression(value)
        case ast.If(test, then, otherwise):
            # What follows the `if` is read once for each branch that does not return.
            return Choice(
                _expression(test), _statements(then + rest), _statements(otherwise + rest)
            )
        case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
            ast.Name(name), _, ast.expr() as value
        ):
            return Let(name, _expression(value), _statements(rest))
        case ast.AugAssign(ast.Name(name), operator, value):
            updated = Binary(_operator(operator), Name(name), _expression(value))
            return Let(name, updated, _statements(rest))
        case ast.Assign([ast.Tuple() as target], value):
            return _unpacking(_names(target), _expression(value), _statements(rest))
        case ast.Raise(ast.Call(_, [ast.Constant(str(reason))])):
            return Refusal(reason)
        case ast.Raise(exception):
            return Refusal(ast.unparse(exception) if exception else "an error is raised")
    raise _outside(statements[0])


def _unpacking(names: tuple[str, ...], value: Expression, body: Expression) -> Expression:
    """All the values are found before any name is bound, so `a, b = b, a` swaps."""
    if isinstance(value, Items) and len(value.items) == len(names):
        values = value.items
    else:
        values = tuple(Index(value, Constant(position)) for position in range(len(names)))
    used = {each.name for item in values for each in walk(item) if isinstance(each, Name)}
    bindings = list(zip(names, values, strict=True))
    if used.intersection(names):
        bindings = [(f"{name}__new", item) for name, item in bindings]
        bindings += [(name, Name(f"{name}__new")) for name in names]
    for name, item in reversed(bindings):
        body = Let(name, item, body)
    return body


def _expression(tree: ast.expr | None) -> Expression:
    match tree:
        case None:
            return Constant(None)
        case ast.Constant(value):
            return Constant(value)
        case ast.Name(name):
            return Name(name)
        case ast.UnaryOp(operator, operand):
            return Unary(_operator(operator), _expression(operand))
        case ast.BinOp(left, operator, right):
            return Binary(_operator(operator), _expression(left), _expression(right))
        case ast.BoolOp(operator, operands):
            return Logical(_operator(operator), _all(operands))
        case ast.Compare(first, operators, others):
            pairs = zip(operators, itertools.pairwise(_all([first, *others])), strict=True)
            tests = tuple(Comparison(_operator(operator), *pair) for operator, pair in pairs)
            return tests[0] if len(tests) == 1 else Logical("and", tests)
        case ast.IfExp(test, then, otherwise):
            return Choice(*_all([test, then, otherwise]))
        case ast.Call(function, arguments, keywords) if all(each.arg for each in keywords):
            named = tuple((str(each.arg), _expression(each.value)) for each in keywords)
            return Call(_expression(function), _all(arguments), named)
        case ast.Attribute(owner, name):
            return Attribute(_expression(owner), name)
        case ast.Subscript(owner, index):
            return Index(_expression(owner), _expression(index))
        case ast.Slice(start, stop, step):
            return Slice(_expression(start), _expression(stop), _expression(step))
        case ast.Tuple(items) | ast.List(items):
            return Items(_all(items), isinstance(tree, ast.List))
        case ast.Dict(names, values) if all(names):
            entries = zip(map(_expression, names), _all(values), strict=True)
            return Call(Name("dict"), (Items(tuple(map(Items, entries))),))
        case ast.Lambda(ast.arguments([], [ast.arg(name)], None, [], [], None, []), body):
            return Lambda(name, _expression(body))
        case ast.GeneratorExp(element, clauses) | ast.ListComp(element, clauses):
            loops = (
                Loop(_names(each.target), _expression(each.iter), _all(each.ifs))
                for each in clauses
            )
            return Comprehension(_expression(element), tuple(loops))
    raise _outside(tree)


def _all(trees: list[ast.expr]) -> tuple[Expression, ...]:
    return tuple(map(_expression, trees))


def _names(target: ast.expr) -> tuple[str, ...]:
    parts = target.elts if isinstance(target, ast.Tuple) and len(target.elts) > 1 else [target]
    names = tuple(part.id for part in parts if isinstance(part, ast.Name))
    if len(names) != len(parts):
        raise _outside(target)
    return names


def _operator(operator: ast.AST) -> str:
    if type(operator) not in _OPERATORS:
        raise Untranslatable(f"the operator {type(operator).__name__}")
    return _OPERATORS[type(operator)]


def _outside(tree: ast.AST) -> Untranslatable:
    written = ast.unparse(tree).partition("\n")[0]
    return Untranslatable(_CONSTRUCTS.get(type(tree), f"'{written[:60]}'"))
