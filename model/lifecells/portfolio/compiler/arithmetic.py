"""Python's operations on single values, as terms that refuse whatever Python would refuse."""

import math
import operator
from collections.abc import Callable
from typing import Any

from lifecells import functions
from lifecells.portfolio.compiler.terms import (
    FALSE,
    TRUE,
    ZERO,
    Kind,
    Term,
    choice,
    constant,
    converted,
    join,
    term,
)
from lifecells.portfolio.compiler.text_operations import joined, rank
from lifecells.translation.reading import Untranslatable

_PYTHON: dict[str, Callable[[Any, Any], Any]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"//": operator.floordiv, "%": operator.mod, "**": math.pow},
    **{"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge},
    **{"==": operator.eq, "!=": operator.ne},
}
_TEXTS = ({Kind.TEXT}, {Kind.TEXT, Kind.NEVER})


def refusal(cause: str) -> Term:
    return term("require", Kind.NEVER, FALSE, ZERO, detail=cause)


def required(test: Term, value: Term, cause: str) -> Term:
    return value if test is TRUE else term("require", value.kind, test, value, detail=cause)


def both(first: Term, second: Term) -> Term:
    return choice(first, second, FALSE)


def negation(test: Term) -> Term:
    return (
        constant(not test.detail) if test.operator == "constant" else term("not", Kind.FLAG, test)
    )


class Arithmetic:
    """`where` names the cell, for the causes of faults."""

    def __init__(self, where: str) -> None:
        self.where = where

    def number(self, value: Term) -> Term:
        if value.kind is Kind.TEXT:
            raise Untranslatable("text where a number is needed")
        if value.kind is Kind.MIXED:
            is_number = negation(term("is_text", Kind.FLAG, value))
            cause = f"{self.where} meets text where it needs a number."
            return required(is_number, converted(value, Kind.REAL), cause)
        return converted(value, Kind.WHOLE) if value.kind < Kind.WHOLE else value

    def real(self, value: Term) -> Term:
        return converted(self.number(value), Kind.REAL)

    def whole(self, value: Term) -> Term:
        """`min(t, 7.0)` is real here even where Python would give the whole number t."""
        value = self.number(value)
        if value.kind is not Kind.REAL:
            return value
        cause = f"{self.where} meets a fraction where it needs a whole number."
        return required(term("is_whole", Kind.FLAG, value), self.truncated(value), cause)

    def truncated(self, value: Term) -> Term:
        value = self.number(value)
        if value.kind is not Kind.REAL:
            return value
        fits = self.compare("<", term("abs", Kind.REAL, value), constant(2.0**62))
        cause = f"{self.where} makes a whole number of what is too large, or is not a number."
        return term("truncate", Kind.WHOLE, required(fits, value, cause))

    def truth(self, value: Term) -> Term:
        if value.kind is Kind.FLAG:
            return value
        if value.kind is Kind.MIXED:
            return both(self.compare("!=", value, ZERO), self.compare("!=", value, constant("")))
        return self.compare("!=", value, constant("") if value.kind is Kind.TEXT else ZERO)

    def binary(self, symbol: str, left: Term, right: Term) -> Term:
        if symbol == "+" and {left.kind, right.kind} in _TEXTS:
            return joined(left, right, self.where)
        left, right = self.number(left), self.number(right)
        if left.operator == right.operator == "constant":
            try:
                return constant(_PYTHON[symbol](left.detail, right.detail))
            except (ArithmeticError, ValueError):
                pass  # A fault only for a policy that comes this way.
        kind = Kind.REAL if symbol in ("/", "**") else join(Kind.WHOLE, left.kind, right.kind)
        left, right = converted(left, kind), converted(right, kind)
        if symbol == "**":
            cause = f"{self.where} takes a power that has no value, or is too large."
            return term(symbol, kind, left, right, detail=cause)
        if symbol in ("+", "-") and right is ZERO:
            return left
        if symbol in ("/", "//", "%"):
            right = required(self.truth(right), right, f"division by zero in {self.where}.")
        elif kind is Kind.WHOLE and _may_overflow(symbol, left, right):
            cause = f"a whole number in {self.where} is too large."
            return term(f"exact {symbol}", kind, left, right, detail=cause)
        return term(symbol, kind, left, right)

    def negative(self, value: Term) -> Term:
        value = self.number(value)
        if value.operator == "constant":
            return constant(-value.detail)
        return term("negative", value.kind, value)

    def compare(self, symbol: str, left: Term, right: Term) -> Term:
        kind = join(Kind.FLAG, left.kind, right.kind)
        if symbol not in ("==", "!=") and {left.kind, right.kind} in _TEXTS:
            return self.compare(symbol, rank(left, self.where), rank(right, self.where))
        if symbol not in ("==", "!=") and kind > Kind.REAL:
            return self.compare(symbol, self.number(left), self.number(right))
        if left.operator == right.operator == "constant":
            return constant(_PYTHON[symbol](left.detail, right.detail))
        if left.kind is right.kind is Kind.TEXT:
            return term(symbol, Kind.FLAG, left, right)
        kind = max(kind, Kind.WHOLE)
        left, right = converted(left, kind), converted(right, kind)
        if kind is Kind.MIXED:
            same = term("same", Kind.FLAG, left, right)
            return same if symbol == "==" else negation(same)
        return term(symbol, Kind.FLAG, left, right)

    def extreme(self, name: str, first: Term, second: Term) -> Term:
        """min or max."""
        first, second = self.number(first), self.number(second)
        kind = join(Kind.WHOLE, first.kind, second.kind)
        if first.operator == second.operator == "constant":
            return constant(getattr(functions, name)(first.detail, second.detail))
        return term(name, kind, converted(first, kind), converted(second, kind))


def _may_overflow(symbol: str, left: Term, right: Term) -> bool:
    """Python's whole numbers have no limit. Sums of times and ages come nowhere near ours."""
    if symbol == "*":
        return not (
            left.is_leaf and right.is_leaf and "constant" in (left.operator, right.operator)
        )
    return bool(left.callees and right.callees)
