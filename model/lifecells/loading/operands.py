"""What can be told of an operand without running it: a test, a set or a whole number."""

import ast
import re
from collections.abc import Callable, Iterable

# The cell that a call names; or, where it names no cell, whether it gives on or off.
Callee = Callable[[ast.expr], ast.FunctionDef | bool | None]

_TESTS = ("bool", "any", "all", "isinstance")
_SETS = ("set", "frozenset")


class Operands:
    def __init__(self, statement: ast.AST, callee: Callee | None = None) -> None:
        """With no `callee`, the model's cells are not known yet, and any of them may be a test."""
        self.statement = statement
        self.callee = callee

    def suit_exclusive_or(self, left: ast.expr, right: ast.expr) -> bool:
        """Two tests, sets, or work on bits. Between other numbers, a power is what was meant."""
        shifts = any(isinstance(each, ast.LShift | ast.RShift) for each in ast.walk(self.statement))
        if shifts or self.is_set(left) or self.is_set(right):
            return True
        sides = [each for each in (left, right) if not _is_nil_or_one(each)]
        return bool(sides) and all(self.is_test(each, unknown=True) for each in sides)

    def is_test(self, node: ast.expr, unknown: bool = False, seen: tuple[object, ...] = ()) -> bool:
        """It is true or false, or 1 or 0. `unknown` is the answer for a cell not yet known."""

        def are_tests(nodes: Iterable[ast.expr]) -> bool:
            return self._are_tests(list(nodes), unknown, (*seen, node))

        match node:
            case _ if node in seen:
                return True
            case ast.Compare() | ast.UnaryOp(ast.Not()) | ast.Constant(bool()):
                return True
            case ast.BoolOp(_, values):
                return are_tests(values)
            case ast.BinOp(left, ast.BitAnd() | ast.BitOr() | ast.BitXor(), right):
                return are_tests([left, right])
            case ast.BinOp(_, ast.Mod(), ast.Constant(2)):
                return True
            case ast.IfExp(_, one, other):
                return are_tests([one, other])
            case ast.Call(ast.Name("int"), [inner]):
                return are_tests([inner])
            case ast.Call(ast.Name(name)) if name in _TESTS:
                return True
            case ast.Name(name) if self._annotation(name) or self._values(name):
                return self._annotation(name) == "bool" or are_tests(self._values(name))
            case ast.Name(name) if name in self._loop_names() or self._annotation(name) == "":
                return False
            case ast.Call(function) | (ast.Name() as function):
                if self.callee is None:
                    return unknown
                cell = self.callee(function)
                if not isinstance(cell, ast.FunctionDef):
                    return bool(cell)
                if cell.returns and ast.unparse(cell.returns) == "bool":
                    return True
                inside = Operands(cell, self.callee)
                return inside._are_tests(_returned(cell), unknown, (*seen, node))
        return False

    def is_set(self, node: ast.expr, seen: tuple[object, ...] = ()) -> bool:
        seen = (*seen, node)
        match node:
            case _ if node in seen[:-1]:
                return False
            case ast.Set() | ast.SetComp():
                return True
            case ast.Call(ast.Name(name)) if name in _SETS:
                return True
            case ast.BinOp(left, ast.BitAnd() | ast.BitOr() | ast.BitXor() | ast.Sub(), right):
                return self.is_set(left, seen) or self.is_set(right, seen)
            case ast.Name(name):
                values = self._values(name)
                return _names_set(self._annotation(name)) or any(
                    self.is_set(each, seen) for each in values
                )
            case ast.Call(function) if self.callee:
                if isinstance(cell := self.callee(function), ast.FunctionDef):
                    inside = Operands(cell, self.callee)
                    return _names_set(ast.unparse(cell.returns or ast.Constant(None))) or any(
                        inside.is_set(each, seen) for each in _returned(cell)
                    )
        return False

    def is_whole(self, node: ast.expr) -> bool:
        """Made of whole literals, counters and arguments, such as `2 * t - 1`."""
        match node:
            case ast.Constant(int()):
                return True
            case ast.Name(name):
                return self._annotation(name) in ("int", "") or name in self._loop_names()
            case ast.UnaryOp(_, operand):
                return self.is_whole(operand)
            case ast.BinOp(left, operator, right) if not isinstance(operator, ast.Div):
                return self.is_whole(left) and self.is_whole(right)
        return False

    def _are_tests(self, nodes: list[ast.expr], unknown: bool, seen: tuple[object, ...]) -> bool:
        if len(nodes) > 1:
            return all(_is_nil_or_one(each) or self.is_test(each, unknown, seen) for each in nodes)
        return bool(nodes) and self.is_test(nodes[0], unknown, seen)

    def _annotation(self, name: str) -> str | None:
        """Of an argument: "" if it has none, and None if there is no such argument."""
        for each in ast.walk(self.statement):
            if isinstance(each, ast.arg) and each.arg == name:
                return ast.unparse(each.annotation) if each.annotation else ""
        return None

    def _values(self, name: str) -> list[ast.expr]:
        """All that a local name is given."""
        found = []
        for each in ast.walk(self.statement):
            match each:
                case ast.Assign([ast.Tuple(names)], ast.Tuple(values)):
                    pairs = zip(names, values, strict=False)
                    found += [value for target, value in pairs if ast.unparse(target) == name]
                case ast.Assign([ast.Name(target)], value) | ast.AnnAssign(
                    ast.Name(target), _, ast.expr() as value
                ) if target == name:
                    found.append(value)
        return found

    def _loop_names(self) -> set[str]:
        loops = [e for e in ast.walk(self.statement) if isinstance(e, ast.comprehension | ast.For)]
        return {each.target.id for each in loops if isinstance(each.target, ast.Name)}


def _returned(cell: ast.FunctionDef) -> list[ast.expr]:
    return [each.value for each in ast.walk(cell) if isinstance(each, ast.Return) and each.value]


def _is_nil_or_one(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and type(node.value) is int and node.value in (0, 1)


def _names_set(annotation: str | None) -> bool:
    return bool(re.match(r"(frozen)?set\b", annotation or "", re.IGNORECASE))
