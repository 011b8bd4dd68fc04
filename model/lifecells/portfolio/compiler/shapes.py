"""Values that exist only while compiling: sequences, spaces, cells, tables and functions."""

from collections.abc import Callable
from dataclasses import dataclass

from lifecells.loading.nodes import Place
from lifecells.portfolio.compiler.terms import Kind, Term, after, choice
from lifecells.reruns.changes import Layer
from lifecells.translation.reading import Untranslatable


@dataclass(frozen=True)
class Span:
    start: Term
    stop: Term
    step: Term


@dataclass(frozen=True)
class Listed:
    items: tuple["Value", ...]


@dataclass(frozen=True)
class KeySet:
    """The keys of a table that a rerun changes, where no input has just those."""

    keys: tuple[tuple[int | str, ...], ...]


@dataclass(frozen=True)
class Keys:
    table: str | KeySet
    kinds: tuple[Kind, ...]


@dataclass(frozen=True)
class Generated:
    """Given what to do with each item, `stream` gives the loops that do it."""

    stream: Callable[[Callable[["Value"], Term]], Term]


@dataclass(frozen=True)
class Either:
    test: Term
    then: "Value"
    otherwise: "Value"


@dataclass(frozen=True)
class SpaceValue:
    place: Place  # Its parameters are values, and the operands of its changes are terms.


@dataclass(frozen=True)
class CellValue:
    place: Place
    name: str


@dataclass(frozen=True)
class InputValue:
    name: str


@dataclass(frozen=True)
class Changed:
    """One group of a file of changes."""

    layer: Layer


@dataclass(frozen=True)
class Called:
    """What is only there to be called: a lambda, or the `given` of a space."""

    function: Callable[..., "Value"]
    keys: tuple[str, ...] | None = None  # The groups, if it is a file of changes.


@dataclass(frozen=True)
class Named:
    """A function of the vocabulary, or the module `math`."""

    name: str


Sequence = Span | Listed | Keys | Generated
Value = Term | Sequence | Either | SpaceValue | CellValue | InputValue | Changed | Called | Named


def is_never(value: Value) -> bool:
    return isinstance(value, Term) and value.kind is Kind.NEVER


def single(value: Value) -> Term:
    if not isinstance(value, Term):
        raise Untranslatable("a sequence, a space or a cell where a single value is needed")
    return value


def after_items(of: Value, result: Term) -> Term:
    """Python works out every item of a tuple, so a fault in one that is not used counts too."""
    if isinstance(of, Listed):
        for each in reversed(of.items):
            result = after_items(each, result)
    return after(of, result) if isinstance(of, Term) else result


def either(test: Term, then: Value, otherwise: Value) -> Value:
    """Ranges, and tuples of one length, are merged part by part, so their users are not doubled."""
    if test.operator == "constant":
        return then if test.detail else otherwise
    if isinstance(then, Term) and isinstance(otherwise, Term):
        found = choice(test, then, otherwise)
        return after(test, found) if found.is_leaf else found  # The test may fail.
    if isinstance(then, Span) and isinstance(otherwise, Span):
        pairs = zip(vars(then).values(), vars(otherwise).values(), strict=True)
        return Span(*(one if one is other else choice(test, one, other) for one, other in pairs))
    rows = [each.items for each in (then, otherwise) if isinstance(each, Listed)]
    if rows and rows[0] and len(rows[0]) == len(rows[-1]):
        first, second = (
            each.items if isinstance(each, Listed) else (each,) * len(rows[0])
            for each in (then, otherwise)
        )
        if len(rows) == 2 or is_never(then) or is_never(otherwise):
            return Listed(tuple(either(test, *pair) for pair in zip(first, second, strict=True)))
    return Either(test, then, otherwise)


def for_each_case(value: Value, use: Callable[[Value], Value]) -> Value:
    """What `use` makes of the value, whichever of its alternatives that turns out to be."""
    if isinstance(value, Either):
        cases = (for_each_case(each, use) for each in (value.then, value.otherwise))
        return either(value.test, *cases)
    return value if is_never(value) else use(value)
