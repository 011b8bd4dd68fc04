"""A term is a formula that has no addresses yet, with its value on the present basis.

Whatever is not a term is known when the workbook is built: a plain number, text or structure.
"""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any, cast

from lifecells.translation.reading import Untranslatable

NUMBER, BOOLEAN, TEXT, MIXED = "number", "boolean", "text", "mixed"

# A term's `inputs` is a set of bits: these two, and one for each input that could be frozen.
CONTINUOUS = 1  # It depends on an amount or a rate.
MAYBE_NAN = 2  # It may be "not a number", which is #N/A in the workbook.

ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
    "//": operator.floordiv,
    "%": operator.mod,
}
COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


class Fault:
    """The value of a term that fails on the present basis, as Excel shows it."""

    def __init__(self, code: str) -> None:
        self.code = code


DIVISION, BAD_NUMBER, BAD_VALUE = Fault("#DIV/0!"), Fault("#NUM!"), Fault("#VALUE!")


class Fails(Exception):
    """Python would raise an error here, whatever the live inputs were."""


class Term:
    __slots__ = ("inputs", "kind", "operation", "parts", "value")

    def __init__(
        self, operation: str, parts: Sequence[Any], value: Any, inputs: int, kind: str = NUMBER
    ) -> None:
        self.operation = operation  # An operator, a function, a template or a kind of reference.
        self.parts = parts
        self.value = value
        self.inputs = inputs
        self.kind = kind

    def __bool__(self) -> bool:
        raise Untranslatable("a test that cannot be followed")


def value_of(item: Any) -> Any:
    return item.value if isinstance(item, Term) else item


def is_scalar(item: Any) -> bool:
    return isinstance(item, (Term, int, float, str))


def is_label(value: Any) -> bool:
    """Whether an argument or a parameter is a number that a formula can refer to."""
    return type(value) is int or (type(value) is float and math.isfinite(value))


def kind_of(item: Any) -> str:
    if isinstance(item, Term):
        return item.kind
    return BOOLEAN if isinstance(item, bool) else TEXT if isinstance(item, str) else NUMBER


def number(item: Any) -> Any:
    """The item as Python counts it: in Excel, SUM skips TRUE and text, and both exceed 5."""
    if isinstance(item, Term):
        if item.kind is NUMBER:
            return item
        value = BAD_VALUE if isinstance(item.value, str) else item.value
        value = int(value) if isinstance(value, bool) else value
        return Term("*", (1, item), value, item.inputs)
    if isinstance(item, float):
        return item if item - item == 0 else scalar(item)
    if isinstance(item, int):
        return int(item)
    raise Untranslatable(f"a value of type {type(item).__name__} as a number")


def scalar(item: Any) -> Any:
    """The item as something that a formula can hold."""
    if isinstance(item, float) and not math.isfinite(item):
        if math.isinf(item):
            raise Untranslatable("infinity")
        return Term("NA", (), item, MAYBE_NAN | CONTINUOUS)
    return item


def failure(reason: str) -> Term:
    """An error whose formula says why."""
    return Term("VALUE", (f"Error: {reason}"[:200],), BAD_VALUE, 0)


def apply(
    name: str, function: Callable[..., Any], parts: Sequence[Any], kind: str = NUMBER
) -> Term:
    """A term of these parts, whose value `function` gives from theirs."""
    inputs = 0
    values = []
    fault = None
    for part in parts:
        if isinstance(part, Term):
            inputs |= part.inputs
            part = part.value
            if fault is None and type(part) is Fault:
                fault = part
        values.append(part)
    try:
        value = fault or function(*values)
    except ZeroDivisionError:
        value = DIVISION
    except (ArithmeticError, ValueError):
        value = BAD_NUMBER
    except TypeError:
        value = BAD_VALUE
    return Term(name, parts, BAD_NUMBER if type(value) is complex else value, inputs, kind)


def written(template: str, function: Callable[..., Any], parts: Sequence[Any]) -> Term:
    """A term whose operation is Excel's own text, with {0} and so on for the parts."""
    uses = (template.count(f"{{{at}}}") for at in range(len(parts)))
    once = [reused(part) if count > 1 else part for part, count in zip(parts, uses, strict=True)]
    return apply(template, function, once)


def may_be_nan(item: Any) -> bool:
    return bool(item.inputs & MAYBE_NAN) if isinstance(item, Term) else item != item


def if_nan(item: Term, instead: Any) -> Term:
    """Where Python does not pass "not a number" on, #N/A must stop too."""
    if not may_be_nan(item):
        return item
    value = value_of(instead) if item.value != item.value else item.value
    return Term("_xlfn.IFNA", (item, instead), value, item.inputs & ~MAYBE_NAN, item.kind)


def present(item: Any) -> Any:
    """The item as a number, for a use in which Python refuses "not a number"."""
    item = number(item)
    return if_nan(item, failure("not a number")) if isinstance(item, Term) else item


def arithmetic(name: str, left: Any, right: Any) -> Term:
    left, right = number(left), number(right)
    if name == "**" and may_be_nan(right):  # 1 to any power is 1.
        left = shared(left)
        return either(comparison("==", left, 1), 1, apply(name, operator.pow, (left, right)))
    return apply(name, ARITHMETIC[name], (left, right))


def negative(item: Term) -> Term:
    return apply("negative", operator.neg, (number(item),))


def comparison(name: str, left: Any, right: Any) -> Term:
    kinds = {kind_of(left), kind_of(right)}
    if name in ("==", "!=") and kinds & {TEXT, MIXED}:
        if kinds <= {TEXT, MIXED}:  # Excel's = takes no notice of case.
            same = if_nan(apply("EXACT", operator.eq, (left, right), BOOLEAN), False)
            return same if name == "==" else opposite(same)
        parts = [number(each) if kind_of(each) is BOOLEAN else each for each in (left, right)]
    else:
        parts = [number(left), number(right)]
    return if_nan(apply(name, COMPARISONS[name], parts, BOOLEAN), name == "!=")


def opposite(test: Term) -> Term:
    if test.operation in _OPPOSITES:
        name = _OPPOSITES[test.operation]
        return apply(name, COMPARISONS[name], test.parts, BOOLEAN)
    if test.operation == "NOT":
        return cast(Term, test.parts[0])
    return apply("NOT", operator.not_, (test,), BOOLEAN)


def either(test: Term, then: Any, otherwise: Any) -> Term:
    arms = [
        True if then is test else scalar(then),
        False if otherwise is test else scalar(otherwise),
    ]
    kinds = {kind_of(arm) for arm in arms if getattr(arm, "operation", "") != "VALUE"}
    if len(kinds) > 1:
        arms = [number(arm) if kind_of(arm) is BOOLEAN else arm for arm in arms]
        kinds = {kind_of(arm) for arm in arms}
    inputs = test.inputs
    for arm in arms:
        inputs |= arm.inputs if isinstance(arm, Term) else 0
    value = test.value if type(test.value) is Fault else value_of(arms[0 if test.value else 1])
    kind = MIXED if len(kinds) > 1 else next(iter(kinds), NUMBER)
    return Term("IF", (test, *arms), value, inputs, kind)


def reused(item: Any) -> Any:
    """The item, to be written several times: in a cell of its own, unless it is a reference."""
    is_reference = getattr(item, "operation", "") in ("key", "entry", "shared")
    return item if is_reference else shared(item)


def shared(item: Any) -> Any:
    """The item, to be worked out in one cell however often it is used."""
    if isinstance(item, Term) and item.parts:
        return Term("shared", (item,), item.value, item.inputs, item.kind)
    return item
