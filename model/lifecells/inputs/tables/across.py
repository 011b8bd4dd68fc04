"""Headings that are keys: durations, calendar years, or a column for each sex."""

import re
from dataclasses import dataclass, field

from lifecells.errors import LifecellsError
from lifecells.inputs.records import Records
from lifecells.inputs.tables.headings import Column, is_onwards, is_ultimate, span_of, words_of
from lifecells.inputs.tables.keys import FIRST_CALENDAR_YEAR, Role, class_of, role_of
from lifecells.inputs.tables.meaning import without_meaning
from lifecells.inputs.tables.request import Request, listed
from lifecells.inputs.tables.selection import Selection
from lifecells.inputs.tables.value_column import has_numbers, value_column
from lifecells.inputs.values import Key


@dataclass
class Across:
    """The column for each value of the keys that have no column of their own."""

    columns: dict[Key, Column]
    first_duration: int | None = None  # If the headings are durations.
    ultimate: list[Column] = field(default_factory=list)
    unread: list[Column] = field(default_factory=list)

    @property
    def ages(self) -> str:
        """`entry` or `attained`, if the notation shows it: q[x]+1 against q[x-1]+1."""
        headings = " ".join(each.plain for each in (*self.columns.values(), *self.ultimate))
        if re.search(r"\[x[_−–][0-9]", headings):
            return "attained"
        return "entry" if re.search(r"x\]?\+[0-9]", headings) else ""


def keys_across(
    selection: Selection, missing: list[str], records: Records, request: Request
) -> Across:
    are_numbers = all(
        each.plain.isdecimal() or is_ultimate(each.plain) for each in selection.chosen
    )
    if len(missing) > 1 or (role_of(missing[0]) is Role.OTHER and not are_numbers):
        states = _states(selection, records, request) if len(missing) == 1 else {}
        return Across(states or _word_keys(selection, missing, records.label, request))
    (key,) = missing
    # Where a select period has no meaning, `Duration 5+` is an open band like any other.
    is_select = request.expected.kind in ("", "mortality") and request.expected.ages != "attained"
    across = _number_keys(selection, key, records, request, is_select)
    if not across.columns:
        raise LifecellsError(
            f"{records.label}: has no column '{key}', nor a column for each {key}."
        )
    is_beside_age = request.axis(Role.AGE) is not None and role_of(key) is not Role.AGE
    is_early = max(int(each[0]) for each in across.columns) < FIRST_CALENDAR_YEAR
    if role_of(key) is Role.DURATION or (is_beside_age and is_early and not request.declared.gaps):
        _read_durations(across, records, request)
    is_unstated = request.expected.durations_from is None and request.stated.durations_from is None
    if across.first_duration == 0 and is_unstated:
        request.refuse_or_assume(
            f"{records.place(records.header_row)}: the first heading is 0, and '{request.name}' "
            f"does not say whether its first policy year is {key} 0 or {key} 1. "
            "Give its Input durations_from=0 or durations_from=1.",
            f"the heading 0 is taken as {key} 1",
        )
        across.columns = {(int(each[0]) + 1,): column for each, column in across.columns.items()}
        across.first_duration = 1
    return across


def select_and_ultimate(selection: Selection, records: Records, request: Request) -> Across | None:
    """For an input by age alone, which takes the ultimate rates if the table has both."""
    across = _number_keys(selection, "duration", records, request, is_select=True)
    if not across.columns or not across.ultimate:
        return None
    _read_durations(across, records, request)
    if len(across.ultimate) > 1:
        raise LifecellsError(
            f"{records.label}: the columns {listed(across.ultimate)} could each be the ultimate "
            f"rates. Pick one, as in {request.typed(str(across.ultimate[0]))}."
        )
    return across


def _number_keys(
    selection: Selection, key: str, records: Records, request: Request, is_select: bool
) -> Across:
    chosen = selection.chosen
    if all(is_ultimate(each.plain) for each in chosen):  # The user picked one of several.
        groups = {each.group for each in chosen}
        beside = (each for each in selection.values if each.group in groups)
        chosen = [each for each in beside if each in chosen or not is_ultimate(each.plain)]
    has_notation = any("[x" in each.plain for each in chosen)
    across = Across({})
    for column in chosen:
        is_last = is_ultimate(column.plain) and (is_select or not is_onwards(column.plain))
        if is_last or (has_notation and column.plain in ("qx", "q_x", "q(x)")):
            across.ultimate.append(column)
        elif span := span_of(column.plain):
            for part in span.keys(key):
                if (other := across.columns.setdefault((part,), column)) != column:
                    hint = f" Pick one, as in {request.typed(column.group)}." * bool(column.group)
                    raise LifecellsError(
                        f"{records.label}: the columns '{other}' and '{column}' overlap.{hint}"
                    )
        elif has_numbers(selection.rows, column):
            across.unread.append(column)
    return across


def _read_durations(across: Across, records: Records, request: Request) -> None:
    """One mistyped heading would move every rate after it to another policy year."""
    years = sorted(int(each[0]) for each in across.columns)
    positions = [each.position for each in (*across.columns.values(), *across.ultimate)]
    positions += [records.columns[name] for name in request.key_names if name in records.columns]
    is_mistyped = any(min(positions) < each.position < max(positions) for each in across.unread)
    if is_mistyped or years[0] > 1 or years[-1] - years[0] != len(years) - 1:
        raise LifecellsError(
            f"{records.place(records.header_row)}: the columns after the age must be the "
            "durations, from 0 or from 1 without a gap, and then 'ultimate'."
        )
    across.first_duration = years[0]


def _states(selection: Selection, records: Records, request: Request) -> dict[Key, Column]:
    """In a transition matrix the rows' words head columns too. Then each heading is a key just as
    it stands, even `lapse` or `BB-`."""
    columns = [each for each in selection.chosen if has_numbers(selection.rows, each)]
    headed = {each.heading.casefold(): each for each in columns}
    for at in (records.columns[name] for name in request.key_names if name in records.columns):
        words = {(word := str(cells[at]).strip()).casefold(): word for _, cells in selection.rows}
        if len(headed) == len(columns) and words.keys() <= headed.keys():
            return {(words.get(plain, each.heading),): each for plain, each in headed.items()}
    return {}


def _word_keys(
    selection: Selection, missing: list[str], label: str, request: Request
) -> dict[Key, Column]:
    """`M`, `qx female` or `Male non-smoker`: each heading, less what it measures, is a key."""
    by_key: dict[Key, list[Column]] = {}
    for column in (each for each in selection.chosen if has_numbers(selection.rows, each)):
        label_words = str(column) if len(missing) > 1 else column.group or column.heading
        key = _words(without_meaning(label_words), missing)
        if len(key) != len(missing) or not all(key):
            target = f"{request.name}[{','.join(missing).upper()}]"
            raise LifecellsError(
                f"{label}: the heading '{column}' does not name a {' and a '.join(missing)}. "
                f'Give each its own column, as in "{target}={request.reference.text}#{column}".'
            )
        by_key.setdefault(key, []).append(column)
    if {("H",), ("M",)} <= by_key.keys():
        raise LifecellsError(
            f"{label}: beside H, M may be the women. Give each sex its own column, as in "
            f'"{request.name}[F]={request.reference.text}#M".'
        )
    return {key: value_column(each, selection.rows, request, label) for key, each in by_key.items()}


def _words(heading: str, missing: list[str]) -> Key:
    if len(missing) == 1:
        return (heading,)
    joined = re.fullmatch(r"([MF])(NS|SM|N|S)", heading, re.IGNORECASE)
    words = list(joined.groups()) if joined else words_of(heading)
    if len(words) == 2 and all(class_of(word) is not None for word in words):
        words.sort(key=lambda word: class_of(word) or 0, reverse="smok" in missing[0])
    return tuple(words)
