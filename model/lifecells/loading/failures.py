"""A failed calculation, told in the user's terms."""

import re
from collections.abc import Callable
from typing import Protocol

from modelx.core.errors import NoneReturnedError

from lifecells.errors import suggestion
from lifecells.inputs.basis import Basis
from lifecells.inputs.tables.keys import read_band
from lifecells.inputs.values import key_text
from lifecells.loading.definition import INPUTS
from lifecells.loading.evaluation import DEEPEST_CHAIN, MOST_NODES, Circle, Endless, TooManyNodes
from lifecells.loading.nodes import Node, Place

LONGEST_CIRCLE_SHOWN = 12


class Written(Protocol):
    @property
    def source(self) -> str: ...
    @property
    def file(self) -> str: ...
    @property
    def line(self) -> int: ...


def explain(
    cause: BaseException,
    frames: list[tuple[Node, int]],
    formula_of: Callable[[Node], Written | None],
    basis: Basis,
) -> str:
    """The frames run from the node asked for to the one at fault, each with its running line."""
    last = frames[-1][0] if frames else None
    unread = last if last and last.place == Place(INPUTS) and last.cell in basis.declared else None
    if unread and isinstance(cause, KeyError):
        frames = frames[:-1]
        if not frames:
            return f"{unread.call} {_outside(unread, basis)}"
    if not frames:
        return f"{type(cause).__name__}: {cause}"
    node, line = frames[0 if isinstance(cause, Circle | TooManyNodes) else -1]
    if unread and isinstance(cause, KeyError):
        fault = f"{node} reads {unread.call}, which {_outside(unread, basis)}"
    else:
        fault = _fault(cause, node, [each for each, _ in frames])
    formula = formula_of(node)
    if formula is None or not formula.file:
        return fault
    lines = formula.source.split("\n")
    offset = line - 1 if 0 < line <= len(lines) else 0
    message = f"{formula.file}, line {formula.line + offset}: {fault}\n    {lines[offset].strip()}"
    return message if frames[0][0] == node else f"{message}\n  It was needed for {frames[0][0]}."


def _fault(cause: BaseException, node: Node, chain: list[Node]) -> str:
    match cause:
        case Circle():
            turn = [str(each) for each in chain]
            if len(turn) > LONGEST_CIRCLE_SHOWN:
                turn[6:-5] = [f"... {len(turn) - 11:,} more ..."]
            return f"circular reference: {' -> '.join([*turn, turn[0]])}."
        case Endless():
            return (
                f"{node} is more than {DEEPEST_CHAIN:,} steps down a chain of cells, which is the "
                "limit. Does the recursion have a case that stops it?"
            )
        case TooManyNodes():
            return f"{node} takes the model past the limit of {MOST_NODES:,} values."
        case ZeroDivisionError():
            return f"division by zero in {node}."
        case OverflowError():
            return f"a number in {node} is too large."
        case NoneReturnedError():
            return f"{node} gives no value: a 'return' is missing."
        case ValueError() if "math domain" in str(cause) or "expected a" in str(cause):
            return f"{node} takes the logarithm or root of a number that has none."
        case ValueError() if cause.args:
            return f"{node}: {str(cause).rstrip('.')}."
        case TypeError() if "'complex'" in str(cause):
            return f"{node} meets a negative number that was raised to a fractional power."
        case AttributeError() if missing := re.search(r"'(\w+)'\W*$", str(cause)):
            return f"{node} asks for '{missing[1]}', which is not there."
    return f"{node} fails: {str(cause).rstrip('.') or 'no reason given'} ({type(cause).__name__})."


def _outside(node: Node, basis: Basis) -> str:
    entries = basis.entries[node.cell]
    if not entries:
        return "is in a table with no rows."
    keys = list(entries)
    names = ", ".join(basis.declared[node.cell].key_names)
    file = entries[keys[0]].origin.file
    hint = (
        suggestion(key_text(node.args), map(key_text, keys)) if isinstance(keys[0][0], str) else ""
    )
    if isinstance(node.args[0], int) and read_band(keys[0][0]):
        hint = ' To read its bands as numbers, give the Input a kind, such as kind="any".'
    span = f"{key_text(keys[0])} to {key_text(keys[-1])}"
    return f"is outside the table: {file} has {names} {span}.{hint}"
