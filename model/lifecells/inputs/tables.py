"""An input table from a file: one row an entry, or mortality in the wide select form."""

import itertools
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError
from lifecells.inputs import select_tables
from lifecells.inputs.numbers import looks_like_number
from lifecells.inputs.records import (
    WORDY_HEADINGS,
    Matcher,
    Records,
    by_names,
    find_records,
    missing_columns,
    position_of,
)
from lifecells.inputs.sheets import LARGEST_FILE, Row, Sheet, open_sheets
from lifecells.inputs.values import Entries, Entry, Key, Origin, key_text, read_key, read_value

ROW_NUMBER = "row"  # A table keyed by this needs no key column.
_KEY_ALIASES = {
    "age": ("x", "attained_age", "entry_age", "issue_age"),
    "entry_age": ("age", "issue_age", "x"),
    "policy_year": ("year", "from_policy_year"),
    "from_policy_year": ("policy_year", "year"),
}


def read_tables(
    reference: str | Path, inputs: Mapping[str, Input], label: str, source: str
) -> dict[str, Entries]:
    """The entries of the inputs that share this file, all of them keyed alike."""
    sheets = open_sheets(reference, label, LARGEST_FILE)
    records, wide = _locate(sheets, inputs, label)
    name, first = next(iter(inputs.items()))
    if records is None:
        headings = [each.column or name for name, each in inputs.items()]
        raise missing_columns(sheets, label, [*_key_names(first), *headings])
    if wide:
        return {name: select_tables.read_wide(records, first, source, name)}
    return _entries(records, inputs, _key_names(first), source)


def long_form_records(
    reference: str | Path, inputs: Mapping[str, Input], label: str
) -> Records | None:
    """The rows and columns that `read_tables` reads, if the file has one row an entry."""
    records, wide = _locate(open_sheets(reference, label, LARGEST_FILE), inputs, label)
    return None if wide else records


def _locate(
    sheets: list[Sheet], inputs: Mapping[str, Input], label: str
) -> tuple[Records | None, bool]:
    """The table, and whether it is in the wide form."""
    name, first = next(iter(inputs.items()))
    key_names = _key_names(first)
    aliases = {**_KEY_ALIASES, **{name: (each.column,) for name, each in inputs.items()}}
    sheet_names = [first.table or name]
    named = by_names([*key_names, *inputs], ["source"], aliases)
    if (records := find_records(sheets, label, [named], sheet_names)) or len(inputs) > 1:
        return records, False
    if records := select_tables.find_wide(sheets, first, label, name):
        return records, True
    return find_records(sheets, label, [_one_other_column(key_names, name)], sheet_names), False


def _key_names(declared: Input) -> list[str]:
    return [name for name in declared.key_names if name != ROW_NUMBER]


def in_order(entries: Entries) -> Entries:
    """Numbers in rising order; words stay in the order in which they first came."""
    first_seen = {part: at for at, part in enumerate(dict.fromkeys(itertools.chain(*entries)))}

    def rank(key: Key) -> list[int]:
        return [first_seen[part] if isinstance(part, str) else part for part in key]

    return {key: entries[key] for key in sorted(entries, key=rank)}


def check_table(name: str, declared: Input, entries: Entries) -> None:
    """The faults of a table as a whole: no rows, a gap in its keys, a wrong total."""
    if not entries:
        if declared.optional:
            return
        raise LifecellsError(f"'{name}' has no rows.")
    files = " and ".join(dict.fromkeys(entry.origin.file for entry in entries.values()))
    faults = Faults()
    runs: dict[Key, list[int]] = {}
    for key in entries if not declared.gaps else ():
        if isinstance(key[-1], int):
            runs.setdefault(key[:-1], []).append(key[-1])
    for start, run in runs.items():
        for before, after in itertools.pairwise(sorted(run)):
            if after > before + 1:
                origin = entries[(*start, after)].origin
                place = origin.file + (f", row {origin.row}" if origin.row else "")
                span = f"{before + 1}" + (f" to {after - 1}" if after > before + 2 else "")
                faults.add(f"{place}: '{name}' has a gap: no {declared.key_names[-1]} {span}.")
    if declared.total is not None:
        total = sum(float(entry.value) for entry in entries.values())
        # Twelfths typed to four places pass; a share left out or typed twice does not.
        if abs(total - declared.total) > 5e-4:
            faults.add(f"{files}: '{name}' adds up to {total:g}, not {declared.total:g}.")
    faults.raise_any()


def _one_other_column(key_names: list[str], name: str) -> Matcher:
    """The values may have any heading, such as `q` or `rate`, if no other column could be them."""

    def match(headings: list[str], below: Sequence[Row]) -> dict[str, int] | None:
        columns = {}
        for key in key_names:
            position = position_of(headings, (key, *_KEY_ALIASES.get(key, ())))
            if position is None:
                return None
            columns[key] = position
        others = [
            position
            for position, heading in enumerate(headings)
            if heading not in WORDY_HEADINGS and position not in columns.values()
        ]
        if len(others) > 1:
            named = position_of(headings, ("value", "rate", "q", "qx", "q_x", "q(x)"))
            others = [named] if named is not None else [p for p in others if _has_numbers(below, p)]
        if len(others) != 1:
            return None
        source = position_of(headings, ["source"])
        return {**columns, name: others[0]} | ({} if source is None else {"source": source})

    return match


def _has_numbers(rows: Sequence[Row], position: int) -> bool:
    return any(looks_like_number(cell) for _, cells in rows for cell in cells[position:][:1])


def _entries(
    records: Records, inputs: Mapping[str, Input], key_names: list[str], source: str
) -> dict[str, Entries]:
    rows = records.all()
    if not rows:
        raise LifecellsError(f"{records.label}: has no rows under its headings.")
    mark = records.decimal_mark(rows, [*key_names, *inputs])
    numbered = {
        name: 2 * sum(looks_like_number(cells[records.columns[name]]) for _, cells in rows)
        >= len(rows)
        for name in key_names
    }
    faults = Faults()
    tables: dict[str, Entries] = {name: {} for name in inputs}
    first_rows: dict[Key, int] = {}
    for row, cells in rows:
        if all(cells[records.columns[name]] is None for name in (*key_names, *inputs)):
            continue
        with faults.at(records.place(row)):
            records.check_alignment(cells)
        parts = []
        for name in key_names:
            with faults.at(records.place(row, name)):
                part = read_key(cells[records.columns[name]], mark)
                if isinstance(part, str) and (numbered[name] or is_total(part)):
                    raise LifecellsError(_not_a_key(part))
                parts.append(part)
        if len(parts) < len(key_names):
            continue
        key = tuple(parts) or (len(first_rows) + 1,)
        if first_rows.setdefault(key, row) != row:
            faults.add(
                f"{records.place(row)}: {', '.join(key_names)} {key_text(key)} "
                f"is given twice, first in row {first_rows[key]}."
            )
        own_source = cells[records.columns["source"]] if "source" in records.columns else None
        origin = Origin(records.label, row, str(own_source or source))
        for name, declared in inputs.items():
            with faults.at(records.place(row, name)):
                cell = cells[records.columns[name]]
                scaled = in_heading_unit(cell, records.headings[records.columns[name]])
                tables[name][key] = Entry(read_value(scaled, declared, mark), origin)
    faults.raise_any()
    return tables


def in_heading_unit(cell: object, heading: str) -> object:
    """Refuse to guess whether `0.5` under `Rate (%)` or `q per 1000` still has to be scaled."""
    if re.search(r"%|‰|per_?(cent|mille|1[,_]?000|thousand)", heading) and "%" not in str(cell):
        raise LifecellsError(
            "the heading names a scale. Give decimals under a plain heading, "
            "or put % after each number."
        )
    return cell


def is_total(text: object) -> bool:
    return re.match(r"(grand |sub-?)?(totals?|sum)\b", str(text).strip().lower()) is not None


def _not_a_key(text: str) -> str:
    if is_total(text):
        return f"'{text}' looks like a totals row. Delete the row."
    return f"'{text}' is not a whole number."
