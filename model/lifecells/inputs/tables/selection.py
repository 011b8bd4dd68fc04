"""The rows and columns that the user picks after `#`, and the tables that must be picked from."""

import re
from dataclasses import dataclass, field

from lifecells.errors import LifecellsError, suggestion
from lifecells.inputs.numbers import looks_like_number
from lifecells.inputs.records import WORDY_HEADINGS, plain_name, position_of
from lifecells.inputs.sheets import Cell, Row
from lifecells.inputs.tables.headings import Column, matching
from lifecells.inputs.tables.keys import CLASS_KEYS, key_headings, mentions_age, same_word
from lifecells.inputs.tables.regions import Regions
from lifecells.inputs.tables.request import Request, listed
from lifecells.inputs.tables.value_column import has_numbers

_TIMES = (*key_headings("year"), *key_headings("duration"), "x")


@dataclass
class Selection:
    rows: list[Row]
    spare: list[Column]  # All but the keys.
    values: list[Column]  # Those that could hold values.
    chosen: list[Column]  # Of those, the ones left by the user's picks.
    has_picked_column: bool = False
    picked: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)  # Of the rows kept, such as `mx`.


def select(regions: Regions, keys: dict[str, int], request: Request, may_pick: bool) -> Selection:
    """`may_pick` is false where several inputs each have a column, and only rows can be picked."""
    headings = regions.records.headings
    key_headings_found = {headings[at] for at in keys.values()}
    spare = [each for each in regions.columns if plain_name(each.heading) not in key_headings_found]
    named = [each for each in spare if each.plain not in WORDY_HEADINGS]
    values = [each for each in named if not _is_further_key(each, regions.rows)] or named
    selection = Selection(regions.rows, spare, values, values)
    picks = list(request.reference.picks)
    for name, value in request.reference.filters.items():
        key = plain_name(name)
        position = position_of(headings, key_headings(key))
        if key in keys and position_of(headings, [value]) == keys[key]:
            selection.picked.append(f"{name} under '{value}'")
        elif column := next((each for each in regions.columns if each.position == position), None):
            _keep_rows(selection, column, value, regions.records.label)
        elif may_pick and matching(values, value):
            picks.append(value)  # `sex=F`, where each sex has a column.
        else:
            raise _no_such_column(regions, name, regions.columns)
    for pick in picks:
        _pick(selection, pick, regions, may_pick)
    _refuse_stacked_tables(selection, list(keys.values()), request, regions.records.label)
    return selection


def _is_further_key(column: Column, rows: list[Row]) -> bool:
    """A year beside the age, or the `x+2` of a printed select table."""
    is_age = mentions_age(column.plain) or re.fullmatch(r"x_?\+_?[0-9]+", column.plain)
    cells = (cells[column.position] for _, cells in rows)
    return bool(is_age or column.plain in _TIMES) and all(
        each is None or _is_label(each) for each in cells
    )


def _pick(selection: Selection, pick: str, regions: Regions, may_pick: bool) -> None:
    """A bare word is a column or, failing that, a word such as `F` that some rows have."""
    columns = selection.chosen if selection.has_picked_column else selection.spare
    holding = [
        each
        for each in selection.spare
        if each not in selection.values or not has_numbers(selection.rows, each)
        if any(same_word(cells[each.position], pick) for _, cells in selection.rows)
    ]
    found = matching(columns, pick) if may_pick else []
    if found and found != holding:
        selection.chosen, selection.has_picked_column = found, True
        selection.picked.append(f"column {pick}")
    elif len(holding) == 1:
        _keep_rows(selection, holding[0], pick, regions.records.label)
    else:
        raise _no_such_column(regions, pick, columns)


def _keep_rows(selection: Selection, column: Column, value: str, label: str) -> None:
    at, labels = column.position, _filled_down(selection.rows, column)
    if labels[0] is None:
        raise LifecellsError(f"{label}, row {selection.rows[0][0]}: has nothing under '{column}'.")
    # The very word, if it is there, and else another spelling of it.
    words = {each for each in labels if plain_name(each) == plain_name(value)}
    words = words or {each for each in labels if same_word(each, value)}
    kept = [
        (number, [*cells[:at], word, *cells[at + 1 :]])
        for (number, cells), word in zip(selection.rows, labels, strict=True)
        if word in words
    ]
    if not kept:
        known = listed(labels)
        raise LifecellsError(f"{label}: no row has '{value}' under '{column}', only {known}.")
    selection.rows = kept
    selection.chosen = [each for each in selection.chosen if each != column] or selection.chosen
    selection.picked.append(f"{column} {value}")
    selection.labels.append(value)


def _filled_down(rows: list[Row], column: Column) -> list[Cell]:
    """A label that is merged, or typed once as in a pivot table, holds until the next."""
    labels = [cells[column.position] for _, cells in rows]
    for at in range(1, len(labels)):
        labels[at] = labels[at - 1] if labels[at] is None else labels[at]
    return labels


def _no_such_column(regions: Regions, pick: str, columns: list[Column]) -> LifecellsError:
    what = "sheet or column" if regions.records.sheet.name else "column"
    hint = suggestion(pick, map(str, columns)) or f" Its columns are {listed(columns)}."
    return LifecellsError(f"{regions.records.label}: has no {what} '{pick}'.{hint}")


def _refuse_stacked_tables(
    selection: Selection, keys: list[int], request: Request, label: str
) -> None:
    """Rows for several sexes or years are several tables, and the user must say which."""
    rows = selection.rows

    def count(*positions: int) -> int:
        return len({tuple(plain_name(cells[at]) for at in positions) for _, cells in rows})

    def splits(column: Column) -> bool:
        at = column.position
        if column.plain in CLASS_KEYS and not has_numbers(rows, column):
            return count(at) > 1
        return (
            column.plain not in WORDY_HEADINGS
            and all(_is_label(cells[at]) for _, cells in rows)
            and (count(at) <= len(rows) / 2 or column not in selection.values)
            and count(*keys, at) >= 1.5 * count(*keys)
        )

    if splitting := list(filter(splits, selection.spare if keys else ())):
        column = min(
            splitting, key=lambda each: (each.plain not in CLASS_KEYS, count(each.position))
        )
        values = _filled_down(rows, column)
        raise LifecellsError(
            f"{label}: holds a table for each '{column}': {listed(values)}. "
            f"Pick one, as in {request.typed(f'{column}={values[-1]}')}."
        )


def _is_label(cell: Cell) -> bool:
    return not looks_like_number(cell) or re.fullmatch(r"[0-9]+(\.0)?", str(cell)) is not None
