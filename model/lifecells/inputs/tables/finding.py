"""Which row of a file heads a table, and which columns hold its keys."""

from collections.abc import Mapping, Sequence

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.inputs.numbers import looks_like_number
from lifecells.inputs.records import (
    WORDY_HEADINGS,
    Matcher,
    Records,
    find_records,
    missing_columns,
    plain_name,
    position_of,
)
from lifecells.inputs.sheets import ALIGNED, Row, Sheet
from lifecells.inputs.tables.headings import duration_of, span_of
from lifecells.inputs.tables.keys import Role, has_keys, is_key, key_headings, mentions_age, role_of
from lifecells.inputs.tables.request import Request
from lifecells.inputs.values import holds_number

ROWS_UNDER_A_TITLE = 5


def find_table(sheets: list[Sheet], inputs: Mapping[str, Input], request: Request) -> Records:
    """Its columns are the keys that have one, any inputs headed by their names, and `source`."""
    matchers = [_by_names(inputs, request)]
    if len(inputs) == 1:
        matchers += [
            _by_keys(request, is_loose=is_loose, is_across=is_across)
            for is_loose in (False, True)
            for is_across in (False, True)
        ]
        matchers.append(_by_empty_corner(request))
    delimited = [each for each in sheets if each.delimiter != ALIGNED]
    names = [request.declared.table or request.name]
    for views in (delimited, [each for each in sheets if each not in delimited]):
        records = find_records(views, request.label, matchers, names, twins=len(inputs) == 1)
        if records and (views is delimited or set(",;|").isdisjoint("".join(records.headings))):
            return records
    values = [each.column or name for name, each in inputs.items()]
    error = missing_columns(delimited, request.label, [*request.key_names, *values])
    if not request.key_names or "is empty" in error.faults[0]:
        raise error
    remedy = request.typed(f"{request.key_names[0]}=HEADING")
    raise LifecellsError(*error.faults, f"If a key has another heading, write {remedy}.")


def _key_columns(headings: list[str], request: Request) -> dict[str, int]:
    found: dict[str, int] = {}
    # Keys under their own names first, so that `year` is not taken for another key's column.
    for name in sorted(request.key_names, key=lambda each: each not in headings):
        free = ["" if at in found.values() else each for at, each in enumerate(headings)]
        mapped = [
            heading
            for key, heading in request.reference.filters.items()
            if plain_name(key) == name and not looks_like_number(heading)
        ]
        names = (*mapped, *key_headings(name), *_corner_headings(name, request))
        if (position := position_of(free, names)) is not None:
            found[name] = position
    return found


def _corner_headings(name: str, request: Request) -> list[str]:
    """The corner of a matrix may name the key that runs down, and then the one across: from/to."""
    others = [each for each in request.key_names if each != name]
    is_word = role_of(name) is Role.OTHER
    return [f"{name}{slash}{other}" for other in others for slash in "/\\" if is_word]


def _with_source(columns: dict[str, int], headings: list[str]) -> dict[str, int]:
    source = position_of(headings, ["source"])
    return columns if source is None else {"source": source, **columns}


def _by_names(inputs: Mapping[str, Input], request: Request) -> Matcher:
    def match(headings: list[str], below: Sequence[Row]) -> dict[str, int] | None:
        columns = _key_columns(headings, request)
        for name, each in inputs.items():
            if (position := position_of(headings, (name, each.column))) is not None:
                columns[name] = position
        is_whole = columns.keys() == {*request.key_names, *inputs}
        return _with_source(columns, headings) if is_whole else None

    return match


def _by_keys(request: Request, *, is_loose: bool, is_across: bool) -> Matcher:
    """Loose: any heading that speaks of age will do. Across: a key runs along the headings."""
    age_keys = [name for name in request.key_names if role_of(name) is Role.AGE]

    def match(headings: list[str], below: Sequence[Row]) -> dict[str, int] | None:
        columns = _key_columns(headings, request)
        ages = [at for at, each in enumerate(headings) if is_loose and mentions_age(each)]
        if age_keys and len({headings[at] for at in ages}) == 1 and has_keys(below[:3], ages[0]):
            columns.setdefault(age_keys[0], ages[0])
        missing = [name for name in request.key_names if name not in columns]
        others = [
            heading
            for at, heading in enumerate(headings)
            if heading not in WORDY_HEADINGS and at not in columns.values()
        ]
        fits = bool(columns) and _runs_across(missing, others) if is_across else not missing
        if not fits or not others or _is_title(headings, columns, below, request):
            return None
        return _with_source(columns, headings)

    return match


def _runs_across(missing: list[str], others: list[str]) -> bool:
    if not missing or len(others) < 2:
        return False
    if all(role_of(name) is Role.OTHER for name in missing):
        return True
    return len(missing) == 1 and any(map(span_of, others))


def _is_title(
    headings: list[str], columns: dict[str, int], below: Sequence[Row], request: Request
) -> bool:
    """A title such as `Age, sex and rates` may hold a key's name, but the real headings follow."""
    if not request.key_names:
        has_data = not below or any(map(looks_like_number, below[0][1]))
        return holds_number(request.declared) and not has_data
    for _, cells in below[:ROWS_UNDER_A_TITLE]:
        later = [plain_name(cell) for cell in cells]
        if any(is_key(cell) for at, cell in enumerate(cells) if at in columns.values()):
            break
        if later != headings and len(_key_columns(later, request)) >= len(columns):
            return True
    return False


def _by_empty_corner(request: Request) -> Matcher:
    """Published curves and improvement scales often have no heading over their keys."""

    def match(headings: list[str], below: Sequence[Row]) -> dict[str, int] | None:
        first = next((at for at, each in enumerate(headings) if each), 0)
        down = [name for name in request.key_names if role_of(name) is not Role.OTHER]
        # Ages and durations could run either way, but calendar years cannot be ages.
        if len(down) == 2 and all(
            span_of(each) and duration_of(each) is None for each in headings if each
        ):
            down = [name for name in down if role_of(name) is Role.AGE]
        is_corner = first > 0 and len(down) == 1 and has_keys(below, first - 1)
        return {down[0]: first - 1} if is_corner else None

    return match
