"""A formula as one expression: early returns become choices, and local names become bindings."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, eq=False)
class Expression:
    """Compared by identity, so that a back end can attach facts to each one cheaply."""


@dataclass(frozen=True, eq=False)
class Constant(Expression):
    value: Any


@dataclass(frozen=True, eq=False)
class Name(Expression):
    """An argument, a local name, a cell, a parameter, a space or a function."""

    name: str


@dataclass(frozen=True, eq=False)
class Let(Expression):
    """`name = value`, in force for the body."""

    name: str
    value: Expression
    body: Expression


@dataclass(frozen=True, eq=False)
class Choice(Expression):
    test: Expression
    then: Expression
    otherwise: Expression


@dataclass(frozen=True, eq=False)
class Refusal(Expression):
    """`raise ValueError("why")`, or running off the end with no `return`."""

    reason: str


@dataclass(frozen=True, eq=False)
class Unary(Expression):
    operator: str  # - + not
    operand: Expression


@dataclass(frozen=True, eq=False)
class Binary(Expression):
    operator: str  # + - * / // % **
    left: Expression
    right: Expression


@dataclass(frozen=True, eq=False)
class Comparison(Expression):
    """One comparison: `a < b < c` is read as two, joined by `and`."""

    operator: str  # < <= > >= == != in, not in, is, is not
    left: Expression
    right: Expression


@dataclass(frozen=True, eq=False)
class Logical(Expression):
    """Short-circuits, and gives one of its operands, as Python does."""

    operator: str  # and or
    operands: tuple[Expression, ...]


@dataclass(frozen=True, eq=False)
class Call(Expression):
    function: Expression
    arguments: tuple[Expression, ...]
    keywords: tuple[tuple[str, Expression], ...] = ()


@dataclass(frozen=True, eq=False)
class Attribute(Expression):
    owner: Expression
    name: str


@dataclass(frozen=True, eq=False)
class Index(Expression):
    """`Policy[age]`, or an item of a sequence."""

    owner: Expression
    index: Expression


@dataclass(frozen=True, eq=False)
class Slice(Expression):
    start: Expression
    stop: Expression
    step: Expression


@dataclass(frozen=True, eq=False)
class Items(Expression):
    """A tuple or a list, written out."""

    items: tuple[Expression, ...]
    is_list: bool = False


@dataclass(frozen=True, eq=False)
class Loop:
    """`for names in over if condition`. Several names unpack a tuple."""

    names: tuple[str, ...]
    over: Expression
    conditions: tuple[Expression, ...]


@dataclass(frozen=True, eq=False)
class Comprehension(Expression):
    """A generator or a list comprehension; the first loop is the outermost."""

    element: Expression
    loops: tuple[Loop, ...]


@dataclass(frozen=True, eq=False)
class Lambda(Expression):
    """Of one argument, as `solve` takes."""

    name: str
    body: Expression


@dataclass(frozen=True, eq=False)
class Reading:
    name: str
    parameters: tuple[str, ...]
    defaults: tuple[Any, ...]  # Of the last parameters.
    body: Expression
