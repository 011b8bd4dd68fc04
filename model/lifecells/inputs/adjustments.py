"""Changes that move a value rather than replace it: `NAME*=1.1` and `NAME+=1%`."""

import operator
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from lifecells.declarations import Input
from lifecells.errors import LifecellsError, counted
from lifecells.inputs.changes import Change
from lifecells.inputs.numbers import looks_like_number
from lifecells.inputs.tables.meaning import DECREMENTS, expected_meaning
from lifecells.inputs.values import (
    Entries,
    Entry,
    checked_number,
    entry_name,
    holds_number,
    read_number,
)

_OPERATIONS: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "*": operator.mul,
    "/": operator.truediv,
    "+": operator.add,
    "-": operator.sub,
}


def adjusted(name: str, declared: Input, entries: Entries, change: Change) -> tuple[Entries, str]:
    """The entries after the change, and a notice if some had to be held at a bound."""
    if declared.date:
        raise LifecellsError(
            f"'{name}' is a date, so {change.operator}= cannot move it. Give the new date."
        )
    if not holds_number(declared):
        raise LifecellsError(f"'{name}' is not a number, so {change.operator}= cannot move it.")
    if not entries:
        raise LifecellsError(f"'{entry_name(name, change.key)}' has no value yet to be moved.")
    # In decimal, 5.5% and 1% make the very same number as 6.5%.
    amount = Decimal(repr(read_number(change.value, change.mark)))
    if change.operator == "/" and not amount:
        raise LifecellsError("cannot divide by nil.")
    _refuse_doubtful_percentage(name, declared, entries, change)
    certain = certainty(name, declared)
    step = f"{change.operator}= {str(change.value).strip()}"
    moved: Entries = {}
    held = 0
    for key, entry in entries.items():
        number = float(_OPERATIONS[change.operator](Decimal(repr(entry.value)), amount))
        # A table closes with a rate of 1, which any loading would take past certainty.
        if certain is not None and number > certain and change.operator in "*/":
            number, held = certain, held + 1
        try:
            value = checked_number(number, declared, typed_as_percent=True)
        except LifecellsError as error:
            raise LifecellsError(f"{entry_name(name, key)} is {entry.value}, and {error}") from None
        reading = f"{entry.origin.place} {step}"
        moved[key] = Entry(value, replace(change.origin, reading=reading, is_copy=False))
    if 2 * held > len(moved):
        raise LifecellsError(
            f"this takes most of '{name}' above {certain:g}. For 110% of it, write {name}*=1.1."
        )
    notice = f"{name} {step}: {counted(held, 'rate')} held at {certain:g}." if held else ""
    return moved, notice


def certainty(name: str, declared: Input) -> float | None:
    """In a table of probabilities, the value that stands for 1."""
    expected = expected_meaning(name, declared) if declared.by else None
    is_probability = expected and expected.kind in DECREMENTS and expected.measure in ("q", "p")
    return (expected.per or 1) if expected and is_probability else None


def _refuse_doubtful_percentage(
    name: str, declared: Input, entries: Entries, change: Change
) -> None:
    """Ten per cent on a premium is a factor, though it is typed as an amount."""
    text = str(change.value).strip()
    share = read_number(change.value, change.mark)
    is_amount = declared.unit not in ("rate", "share") and any(
        abs(float(each.value)) > 1 for each in entries.values()
    )
    if "%" in text and (is_amount if change.operator in "+-" else text[0] in "+-"):
        factor = 1 - share if change.operator == "-" else 1 + share
        raise LifecellsError(
            f"{change.operator}= {text} is ambiguous here. To change it by that share of itself, "
            f"write {entry_name(name, change.key)}*={factor:g}; otherwise give a plain number."
        )


def sign_doubt(name: str, entries: Entries, change: Change, is_table: bool) -> str:
    """`spot=+1%` may be a new value, or a rise. A minus is as doubtful only for a whole table."""
    text = (
        change.value.strip().lstrip("'").replace("−", "-") if isinstance(change.value, str) else ""
    )
    values = [each.value for each in entries.values() if not isinstance(each.value, str)]
    if not looks_like_number(text) or not any(values):
        return ""
    target, sign, amount = entry_name(name, change.key), text[0], text[1:].strip()
    if sign == "+" or (sign == "-" and is_table and min(values) >= 0):
        plain = amount if sign == "+" else f"({amount})"
        return (
            f"{text} is ambiguous. Write {target}{sign}={amount} to move "
            f"{'every entry' if is_table else 'it'} by {amount}, or {target}={plain} to make "
            f"{'every entry' if is_table else 'it'} {text.lstrip('+')}."
        )
    return ""
