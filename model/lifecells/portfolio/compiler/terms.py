"""Terms: typed expressions of single values, with every space, table and name resolved.

Equal terms are one object, so a value that a formula names twice is worked out once.
"""

import weakref
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any


class Kind(IntEnum):
    NEVER = 0  # No value: the formula refuses, or its kind is not known yet.
    FLAG = 1
    WHOLE = 2
    REAL = 3
    TEXT = 4
    MIXED = 5  # A number or a text.


@dataclass(frozen=True, eq=False)
class Term:
    """The operators that are not plain arithmetic, with what they hold:

    constant, variable, input: `detail` is the value or the name.
    choice: test, then, otherwise.
    after: a value to work out first, for its faults, and the result.
    call: the arguments of the cell `detail`.
    fold: a stream to reduce, by the method `detail[0]`, and any further arguments.
    solve: a variable, its start, its low and its high, and the miss at that variable.
    numba: the arguments of a declared function; `detail` is its name and its refusals.
    inline, finite: `detail` is a template, and the refusal of a result that is not finite.

    A stream is `give` (one item), `series` (of streams), a `choice` of streams, or `each`:
    variable, start, stop, step, stream.
    """

    operator: str
    kind: Kind
    operands: tuple["Term", ...]
    detail: Any
    variables: frozenset["Term"]  # Those not bound inside it.
    callees: frozenset[Any]

    @property
    def is_leaf(self) -> bool:
        return self.operator in ("constant", "variable", "input")


_made: "weakref.WeakValueDictionary[Any, Term]" = weakref.WeakValueDictionary()


def term(operator: str, kind: Kind, *operands: Term, detail: Any = None) -> Term:
    key = operator, kind, operands, repr(detail) if operator == "constant" else detail
    if (found := _made.get(key)) is None:
        variables = frozenset[Term]().union(*map(free_variables, operands))
        callees = frozenset[Any]().union(*(each.callees for each in operands))
        variables -= {operands[0]} if operator in ("each", "solve") else set()
        callees |= {detail} if operator == "call" else set()
        found = _made[key] = Term(operator, kind, operands, detail, variables, callees)
    return found


def free_variables(of: Term) -> frozenset[Term]:
    return frozenset([of]) if of.operator == "variable" else of.variables


def constant(value: bool | float | str) -> Term:
    kinds = {bool: Kind.FLAG, int: Kind.WHOLE, float: Kind.REAL, str: Kind.TEXT}
    value = float(value) if isinstance(value, int) and abs(value) >= 2**62 else value
    return term("constant", kinds[type(value)], detail=value)


def variable(name: str, kind: Kind) -> Term:
    return term("variable", kind, detail=(name, object()))


TRUE, FALSE, ZERO, ONE = constant(True), constant(False), constant(0), constant(1)
NOTHING = term("series", Kind.NEVER)


def join(*kinds: Kind) -> Kind:
    """The kind that can hold any of these."""
    if Kind.TEXT in kinds and any(Kind.NEVER < kind < Kind.TEXT for kind in kinds):
        return Kind.MIXED
    return max(kinds, default=Kind.NEVER)


def choice(test: Term, then: Term, otherwise: Term) -> Term:
    if test.operator == "constant":
        return then if test.detail else otherwise
    if (then, otherwise) == (TRUE, FALSE):
        return test
    if then is otherwise and then.kind is Kind.FLAG and then.operator == "constant":
        return then
    return term("choice", join(then.kind, otherwise.kind), test, then, otherwise)


def after(first: Term, result: Term) -> Term:
    return result if first.is_leaf or first is result else term("after", result.kind, first, result)


def converted(value: Term, kind: Kind) -> Term:
    """As a kind that holds it."""
    if value.kind is kind or (value.kind is Kind.NEVER and kind is Kind.WHOLE):
        return value
    if value.operator == "constant" and kind in (Kind.WHOLE, Kind.REAL):
        return constant(int(value.detail) if kind is Kind.WHOLE else float(value.detail))
    return term("convert", kind, value)


def series(*streams: Term) -> Term:
    kind = join(*(each.kind for each in streams))
    return streams[0] if len(streams) == 1 else term("series", kind, *streams)


def offset(of: Term) -> tuple[Term, int]:
    """`t - 1` as t and -1."""
    if of.operator in ("+", "-") and of.kind is Kind.WHOLE:
        left, right = of.operands
        if of.operator == "+" and left.operator == "constant":
            left, right = right, left
        if right.operator == "constant":
            base, shift = offset(left)
            return base, shift + (right.detail if of.operator == "+" else -right.detail)
    return of, 0


def parts(whole: Term) -> Iterator[Term]:
    """The term and all those inside it, once each, in a fixed order."""
    seen, pending = {whole}, [whole]
    while pending:
        yield (each := pending.pop())
        fresh = [operand for operand in dict.fromkeys(each.operands) if operand not in seen]
        seen.update(fresh)
        pending += reversed(fresh)


def rewritten(whole: Term, change: Callable[[Term], Term | None]) -> Term:
    """Each outermost part for which `change` gives a term is replaced by it."""
    done: dict[Term, Term] = {}

    def visit(each: Term) -> Term:
        if each not in done:
            done[each] = change(each) or term(
                each.operator, each.kind, *map(visit, each.operands), detail=each.detail
            )
        return done[each]

    return visit(whole)


def substituted(whole: Term, values: Mapping[Term, Term]) -> Term:
    return rewritten(whole, values.get)
