"""From what a source's numbers mean to what the input expects, or a refusal that says why not."""

import re
from decimal import Decimal

from lifecells.errors import LifecellsError
from lifecells.inputs.records import plain_name
from lifecells.inputs.tables.keys import POLICY_YEAR
from lifecells.inputs.tables.meaning import DECREMENTS, kind_named, scale_named
from lifecells.inputs.tables.measures import change_measure, settle_measure
from lifecells.inputs.tables.plausibility import is_plausible
from lifecells.inputs.tables.request import Request
from lifecells.inputs.tables.source_table import SourceTable, with_part
from lifecells.inputs.values import holds_number

# `Per 100,000 births` is a radix, and `per 1000 sum assured` a unit.
_NO_SCALE = re.compile(r"(000|thousand|mille)_(live_)?(births|born|(of_)?(sum|face|cover))")


def convert(table: SourceTable, request: Request) -> None:
    if table.figures and holds_number(request.declared):
        _check_kind(table, request)
        measure = settle_measure(table, request)
        per = 1 if measure == "l" else _settle_scale(table, request, measure)
        wanted = request.expected.per or 1
        if measure == request.expected.measure:
            _rescale(table, per, wanted)
        else:
            _rescale(table, per, 1)
            change_measure(table, request, measure)
            _rescale(table, 1, wanted)
    if table.figures:
        _renumber_durations(table, request)


def _check_kind(table: SourceTable, request: Request) -> None:
    wanted = request.expected.kind
    if not wanted or request.stated.kind or table.meaning.kind:
        return
    # Improvements are often called factors.
    fair = ("", wanted, "factors") if wanted == "improvement" else ("", wanted)
    for heading in table.headings:
        if kind_named(plain_name(heading)) not in fair and not request.is_plain_heading(heading):
            request.refuse_or_assume(
                f"{table.label}: the column '{heading}' does not look like {wanted}, which "
                f"'{request.name}' expects. If it is, write {request.typed(f'kind={wanted}')}.",
                "it is used as it stands",
            )
    kinds = {kind_named(plain_name(note)): note for note in table.notes}
    for kind, note in kinds.items():
        if kind not in (*fair, "other") and wanted not in kinds:
            table.doubts.append(f"'{note}' speaks of {kind}, but the table is read as {wanted}.")


def _settle_scale(table: SourceTable, request: Request, measure: str) -> float:
    """What the figures are per. A heading or a title settles that only if they bear it out:
    a workbook's `Rate (%)` is as often over 0.05 as over 5."""
    wanted = request.expected.per
    if given := request.stated.per or table.meaning.per:
        return given
    bare = {key: each for key, each in table.figures.items() if not each.has_scale}
    headings = {each.column for each in bare.values()}
    scales = {scale_named(plain_name(each)): each for each in sorted(headings)}
    is_in_headings = any(scales)
    if not is_in_headings:
        notes = [*table.notes, request.unit] if wanted and bare else []
        notes = [each for each in notes if not _NO_SCALE.search(plain_name(each))]
        scales = {per: each for each in notes if (per := scale_named(plain_name(each)))}
    if not scales:
        return wanted or 1
    per, words = next((per, words) for per, words in scales.items() if per)
    if len(scales) == 1 and wanted:
        as_typed, scaled = (is_plausible(bare, request, measure, each) for each in (1, per))
        if per == wanted or (scaled and not as_typed):
            return per
        if as_typed and not scaled and not is_in_headings:
            table.doubts.append(f"'{words}' is not applied: the figures are decimals already.")
            return 1
    raise LifecellsError(
        f"{table.label}: '{words}' names a scale, and the figures do not show whether it still "
        f"has to be applied. Write {request.typed(f'per={per:.0f}')} if they are per {per:,.0f}, "
        f"or {request.typed(f'per={wanted or 1:.0f}')} to take them as they stand."
    )


def _rescale(table: SourceTable, per: float, wanted: float) -> None:
    if per == wanted:
        return
    # In decimal, 0.59 per mille is the very same number as 0.00059.
    for key, each in table.figures.items():
        own = Decimal(1 if each.has_scale else repr(per))
        value = float(Decimal(repr(each.value)) / own * Decimal(repr(wanted)))
        table.figures[key] = each._replace(value=value, has_scale=False)
    ratio = per / wanted
    table.readings.append(f"divided by {ratio:,.0f}" if ratio > 1 else f"times {1 / ratio:,.0f}")


def _renumber_durations(table: SourceTable, request: Request) -> None:
    axis, wanted = request.duration_axis, request.expected.durations_from
    if axis is None or wanted is None or not all(isinstance(k[axis], int) for k in table.figures):
        return
    given = request.stated.durations_from
    if given is None:
        given = table.meaning.durations_from
    if given is None:
        given = _first_duration(table, request, axis, wanted)
    if given != wanted:
        table.figures = {
            with_part(key, axis, int(key[axis]) - given + wanted): each
            for key, each in table.figures.items()
        }
        name = request.declared.key_names[axis]
        table.readings.append(f"its first year, {given}, is {name} {wanted}")


def _first_duration(table: SourceTable, request: Request, axis: int, wanted: int) -> int:
    """The number that a column of durations gives to the first policy year."""
    heading, declared = table.duration_heading, request.declared
    lowest = min(int(key[axis]) for key in table.figures)
    is_decrement = request.expected.kind in DECREMENTS
    if min(lowest, 1) == wanted or lowest < 0:
        return wanted
    if wanted == 0 and heading in POLICY_YEAR:
        return 1
    remedy = (
        f"Write {request.typed('durations_from=0')} if 0 is the first policy year, or "
        f"{request.typed('durations_from=1')} if 1 is."
    )
    is_own = heading == declared.key_names[axis]
    if (is_own and not declared.kind) or (not is_decrement and (is_own or heading == "year")):
        # The model may well read this row, as the amount at issue.
        if lowest == 0 and (is_decrement or not is_own):
            table.doubts.append(f"{heading} 0 is not taken as the first policy year. {remedy}")
        return wanted
    has_rates = any(each.value for key, each in table.figures.items() if key[axis] == 0)
    if is_decrement and has_rates and not heading.startswith(("policy_", "from_policy_")):
        return 0
    raise LifecellsError(
        f"{table.label}: starts at {heading} {lowest}, but '{request.name}' counts from {wanted}. "
        + remedy
    )
