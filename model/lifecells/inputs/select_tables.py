"""Select-and-ultimate mortality: by SOA id, as saved from the SOA's site, or in the wide form.

An input keyed by age alone takes the ultimate rates. One keyed by entry age and policy year, from
1, takes the select rates.
"""

import itertools
import re
import warnings
from collections.abc import Sequence
from dataclasses import replace

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.numbers import looks_like_number
from lifecells.inputs.records import Records, find_records, plain_name, position_of
from lifecells.inputs.sheets import Row, Sheet
from lifecells.inputs.values import Entries, Entry, Origin, read_key, read_number, read_value

_SOA_CORNER = "row\\column"
_AGE_HEADINGS = ("age", "entry_age", "issue_age", "x", "[x]", "age_[x]", "age_at_entry")
_SELECT_HEADING = re.compile(
    r"(?:(?:duration|dur|policy_year|year|d|t)_?)?([0-9]+)(?:\.0+)?|q_?\[x\]\+?([0-9]*)"
)
_ULTIMATE_HEADING = re.compile(r"(q_?)?ult.*|(duration_?)?[0-9]+(\+|_and_over)|q_?\(?x\+[0-9]+\)?")


def read_soa(table_id: int, declared: Input) -> Entries:
    """A table of the Society of Actuaries' collection, from the copy that pymort ships."""
    from pymort import MortXML

    try:
        with warnings.catch_warnings(action="ignore"):
            found = MortXML.from_id(table_id)
    except OSError:
        raise LifecellsError(f"there is no SOA table {table_id}.") from None
    label = f"SOA table {table_id}, {found.ContentClassification.TableName.strip()}"
    axes = [[axis.AxisName for axis in part.MetaData.AxisDefs] for part in found.Tables]
    if found.Tables[-1].Values.index.nlevels == 1 and axes[-1] == ["Age", "Duration"]:
        axes[-1].pop()  # The CMI's tables give their ultimate part one duration, such as "2+".
    if axes not in ([["Age"]], [["Age", "Duration"], ["Age"]]):
        raise LifecellsError(f"{label}: is neither an ultimate nor a select-and-ultimate table.")
    faults = Faults()
    entries: Entries = {}
    for part, names in zip(found.Tables, axes, strict=True):
        if part.MetaData.ScalingFactor:
            raise LifecellsError(f"{label}: its rates are scaled, which lifecells does not read.")
        if len(names) != len(declared.key_names):
            continue
        shift = 1 - part.MetaData.AxisDefs[-1].MinScaleValue
        for index, rate in part.Values["vals"].items():
            # A select period of one year is indexed by age alone.
            age, year = (index[0], index[1] + shift) if isinstance(index, tuple) else (index, 1)
            key = (int(age), int(year))[: len(names)]
            with faults.at(f"{label}, age {key[0]}"):
                entries[key] = Entry(read_value(rate, declared), Origin(label, None, "published"))
    faults.raise_any()
    return entries


def find_wide(sheets: list[Sheet], declared: Input, label: str, name: str) -> Records | None:
    """A table by age with durations across the top."""
    if "age" not in declared.key_names[0].split("_") or len(declared.key_names) > 2:
        return None
    return find_records(sheets, label, [_soa_headings, _wide_headings], [name])


def read_wide(records: Records, declared: Input, source: str, name: str) -> Entries:
    want_select = len(declared.key_names) == 2
    if _SOA_CORNER in records.headings:
        return _soa_file(records, declared, source, want_select)
    durations = [column for column in records.columns if column.isdigit()]
    _check_durations(records, durations)
    if want_select:
        return _rates(records, records.all(), durations, declared, source)
    if "ultimate" not in records.columns:
        raise LifecellsError(
            f"{records.label}: '{name}' is by age, but no column is headed 'ultimate'."
        )
    # The ultimate rate on the row of entry age x is that at age x plus the select period.
    rates = _rates(records, records.all(), ["ultimate"], declared, source)
    return {(int(age) + len(durations),): entry for (age, _), entry in rates.items()}


def _check_durations(records: Records, durations: list[str]) -> None:
    """One mistyped heading would move every rate after it to another policy year."""
    years = sorted(map(int, durations))
    positions = list(records.columns.values())
    between = set(range(min(positions), max(positions))) - set(positions)
    if (
        not years
        or years not in (list(range(len(years))), list(range(1, len(years) + 1)))
        or any(looks_like_number(cells[at]) for _, cells in records.all() for at in between)
    ):
        raise LifecellsError(
            f"{records.place(records.header_row)}: the columns after the age must be the "
            "durations, from 0 or from 1 without a gap, and then 'ultimate'."
        )


def _soa_headings(headings: list[str], below: Sequence[Row]) -> dict[str, int] | None:
    if _SOA_CORNER not in headings:
        return None
    durations = {heading: at for at, heading in enumerate(headings) if heading.isdigit()}
    return {"age": headings.index(_SOA_CORNER), **durations}


def _wide_headings(headings: list[str], below: Sequence[Row]) -> dict[str, int] | None:
    age = position_of(headings, _AGE_HEADINGS)
    columns = {}
    for position, heading in enumerate(headings):
        if select := _SELECT_HEADING.fullmatch(heading):
            columns[str(int(select[1] or select[2] or 0))] = position
        elif _ULTIMATE_HEADING.fullmatch(heading):
            columns.setdefault("ultimate", position)
    return {"age": age, **columns} if age is not None and len(columns) > 1 else None


def _soa_file(records: Records, declared: Input, source: str, want_select: bool) -> Entries:
    """The site's export: a select part, if any, then an ultimate one, each under its own notes."""
    age = records.columns["age"]
    rows = list(records.sheet.rows())
    for row, cells in rows:
        if plain_name(cells[0]) == "scaling_factor:" and read_number([*cells, 0][1] or 0):
            raise LifecellsError(f"{records.place(row)}: scaled rates are not read.")
    parts = []
    for index, (row, cells) in enumerate(rows):
        headings = [plain_name(cell) for cell in cells]
        if columns := _soa_headings(headings, []):
            part = replace(records, header_row=row, headings=headings, columns=columns)
            below = itertools.islice(part, len(rows) - index)
            body = itertools.takewhile(lambda each: plain_name(each[1][age]) != "table_#", below)
            parts.append((part, list(body)))
    if (
        len(parts) > 2
        or len(parts[-1][0].columns) != 2
        or len(parts[0][0].columns) < len(parts) + 1
    ):
        raise LifecellsError(
            f"{records.label}: is neither an ultimate nor a select-and-ultimate table."
        )
    if want_select and len(parts) == 1:
        return {}
    part, body_rows = parts[0] if want_select else parts[-1]
    rates = _rates(part, body_rows, list(part.columns)[1:], declared, source)
    return rates if want_select else {key[:1]: entry for key, entry in rates.items()}


def _rates(
    records: Records, rows: list[Row], columns: list[str], declared: Input, source: str
) -> Entries:
    """Entries by age and by policy year from 1, whether the headings count from 0 or from 1."""
    mark = records.decimal_mark(rows, columns)
    first = min((int(column) for column in columns if column.isdigit()), default=1)
    faults = Faults()
    entries: Entries = {}
    first_rows: dict[int | str, int] = {}
    spans = {column: _filled_span(rows, records.columns[column]) for column in columns}
    for row, cells in rows:
        with faults.at(records.place(row)):
            records.check_alignment(cells)
        with faults.at(records.place(row, "age")):
            age_cell = cells[records.columns["age"]]
            age_cell = age_cell.strip("[]") if isinstance(age_cell, str) else age_cell
            age = read_key(age_cell, mark)
            if not looks_like_number(age):
                raise LifecellsError(f"'{age}' is not an age.")
            if first_rows.setdefault(age, row) != row:
                raise LifecellsError(f"age {age} is given twice, first in row {first_rows[age]}.")
            for column in columns:
                if row in spans[column]:
                    with faults.at(records.place(row, column)):
                        rate = read_value(cells[records.columns[column]], declared, mark)
                        year = int(column) - first + 1 if column.isdigit() else 1
                        entries[age, year] = Entry(rate, Origin(records.label, row, source))
    faults.raise_any()
    return entries


def _filled_span(rows: list[Row], position: int) -> range:
    """Select columns stop short at the youngest and oldest ages; a hole between is a fault."""
    filled = [number for number, cells in rows if cells[position] is not None]
    return range(filled[0], filled[-1] + 1) if filled else range(0)
