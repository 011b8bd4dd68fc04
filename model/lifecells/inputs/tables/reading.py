"""The entries of an input table, from wherever a reference points."""

import itertools
from collections.abc import Mapping
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.records import MOST_ROWS, ROWS_SEARCHED, Records, plain_name
from lifecells.inputs.sheets import LARGEST_FILE, Sheet, aligned_sheets, open_sheets
from lifecells.inputs.tables import xtbml
from lifecells.inputs.tables.checks import check_bands
from lifecells.inputs.tables.conversion import convert
from lifecells.inputs.tables.finding import find_table
from lifecells.inputs.tables.plausibility import check_sizes
from lifecells.inputs.tables.published_tables import PublishedReader
from lifecells.inputs.tables.request import Reference, Request
from lifecells.inputs.tables.sheet_tables import SheetReader
from lifecells.inputs.tables.source_table import SourceTable
from lifecells.inputs.values import Entries, Entry, Origin, checked_number, holds_number


def read_tables(request: Request, inputs: Mapping[str, Input]) -> dict[str, Entries]:
    """The request is for the first of the inputs, which share one file and are keyed alike."""
    faults, tables = Faults(), {}
    with faults.at():
        for name, table in _source_tables(request, inputs, faults).items():
            own = replace(request, name=name, declared=inputs[name])
            with faults.at():
                convert(table, own)
                tables[name] = _entries(table, own, faults)
            if not faults.found:
                check_bands(table, own)
                check_sizes(table, own)
                request.notices.extend(_notices(table, own))
    faults.raise_any()
    return tables


def long_form_records(path: Path, inputs: Mapping[str, Input], label: str) -> Records:
    """The rows and columns of a file whose entries were read from it just as they stand."""
    request = Request(Reference(label, path), *next(iter(inputs.items())), label, "", is_own=True)
    reader = SheetReader(
        find_table(_sheets(path, request), inputs, request), inputs, request, Faults()
    )
    values = {name: each.position for name, each in reader.value_columns().items()}
    return replace(reader.records, columns=reader.records.columns | values)


def _source_tables(
    request: Request, inputs: Mapping[str, Input], faults: Faults
) -> dict[str, SourceTable]:
    reference, label = request.reference, request.label
    if reference.path is None:
        published = xtbml.read_collection(reference.soa_id or 0)
    else:
        sheets = _sheets(reference.path, request)
        wanted = "".join(reference.picks[:1]).lower()
        if named := [each for each in sheets if each.name and each.name.lower() == wanted]:
            sheets = named
            request = replace(request, reference=replace(reference, picks=reference.picks[1:]))
        if (in_file := _published_in(reference.path, sheets, label)) is None:
            return SheetReader(
                find_table(sheets, inputs, request), inputs, request, faults
            ).tables()
        published = in_file
    if len(inputs) > 1:
        raise LifecellsError(
            f"{published.label}: is one table, but each of several inputs needs one."
        )
    return {request.name: PublishedReader(published, request).read()}


def _sheets(path: Path, request: Request) -> list[Sheet]:
    sheets = open_sheets(path, request.label, LARGEST_FILE)
    return (
        sheets + aligned_sheets(path, sheets[0].encoding)
        if sheets and sheets[0].delimiter
        else sheets
    )


def _published_in(path: Path, sheets: list[Sheet], label: str) -> xtbml.PublishedTable | None:
    if sheets and sheets[0].delimiter:
        with path.open(encoding=sheets[0].encoding, errors="replace") as file:
            start = file.read(2000)
            if start.lstrip("\ufeff \t\r\n").startswith("<") and "xtbml" in start.lower():
                return xtbml.read_xtbml(start + file.read(), label)
    found = []
    for sheet in sheets:
        with closing(sheet.rows()) as rows, suppress(LifecellsError):
            top = itertools.islice(rows, ROWS_SEARCHED)
            if any(plain_name(cell) == xtbml.CORNER for _, cells in top for cell in cells[:5]):
                found.append(sheet)
    if len(found) > 1 and found[0].name:
        raise LifecellsError(
            f"{label}: several sheets could be the table. "
            f"Name one, as in {path.name}#{found[0].name}."
        )
    if not found:
        return None
    with closing(found[0].rows()) as rows:
        return xtbml.read_site_file(found[0], list(itertools.islice(rows, MOST_ROWS)), label)


def _entries(table: SourceTable, request: Request, faults: Faults) -> Entries:
    is_published = request.reference.path is None
    file, source = (table.label, "published") if is_published else (request.label, request.source)
    reading = "; ".join([*table.picked, *table.readings])
    is_copy = not (
        reading or table.is_wide or table.meaning.kind or request.reference.has_selectors
    )
    entries: Entries = {}
    for key, figure in table.figures.items():
        value = figure.value
        try:
            if holds_number(request.declared):
                value = checked_number(float(value), request.declared, figure.has_scale)
        except LifecellsError as error:
            faults.add(f"{table.place(key, figure)}: {error}")
        entries[key] = Entry(
            value, Origin(file, figure.row, figure.source or source, reading, is_copy)
        )
    return entries


def _notices(table: SourceTable, request: Request) -> list[str]:
    start = f"{table.label}, as '{request.name}'"
    readings = [f"{start}: {'; '.join(table.readings)}."] if table.readings else []
    return readings + [f"{start}: {doubt}" for doubt in table.doubts]
