"""From what a source's numbers mean to what the input expects, or a refusal that says why not."""

import re
from dataclasses import replace
from decimal import Decimal

from lifecells.inputs.records import plain_name
from lifecells.inputs.tables.keys import COMPLETED_YEARS, POLICY_YEAR
from lifecells.inputs.tables.meaning import (
    DECREMENTS,
    MEASURE_NAMES,
    kind_named,
    qualifiers,
    scale_named,
)
from lifecells.inputs.tables.measures import change_measure, settle_measure
from lifecells.inputs.tables.plausibility import is_plausible
from lifecells.inputs.tables.request import Request
from lifecells.inputs.tables.source_table import SourceTable, with_part
from lifecells.inputs.values import holds_number

# `Per 100,000 births` is a radix, and `per 1000 sum assured` or `% of premium` a unit.
_NO_SCALE = re.compile(
    r"(000|thousand|mille)_(live_)?(births|born|sa(?![a-z])|(of_)?(sum|face|cover))"
    r"|(%|cent|centage)_of_"
)
_BESIDE_THE_POINT = re.compile(
    r"(?<![a-z])(before|after|with|without|no|excl|incl|allow|net_of|not)|[0-9]%"
)


def convert(table: SourceTable, request: Request) -> None:
    if table.figures and holds_number(request.declared):
        if not (request.stated.kind or table.meaning.kind):
            _check_kind(table, request)
            _check_qualifiers(table, request)
        _change_units(table, request)
    if table.figures:
        _renumber_durations(table, request)


def _change_units(table: SourceTable, request: Request) -> None:
    expected, declared = request.expected, request.declared
    measure, wanted = settle_measure(table, request), expected.per or 1
    per = 1 if measure == "l" else _settle_scale(table, request, measure)
    is_told = (
        table.meaning.kind or request.reference.has_selectors or declared.measure or declared.per
    )
    may_be_meant = not is_told and (declared.high is None or declared.high > 1)
    if may_be_meant and request.is_of_format_1 and (measure, per) != (expected.measure, wanted):
        # With no bound to show otherwise, the model's own formulas may do the converting.
        holds = MEASURE_NAMES[measure] if measure != expected.measure else f"figures per {per:,.0f}"
        table.doubts.append(
            f"it seems to hold {holds}, which are used as they stand. To have them converted, give "
            "the Input a kind or high=1."
        )
        table.meaning = replace(table.meaning, per=per)
    elif measure == expected.measure:
        _rescale(table, per, wanted)
    else:
        _rescale(table, per, 1)
        change_measure(table, request, measure)
        _rescale(table, 1, wanted)


def _check_kind(table: SourceTable, request: Request) -> None:
    wanted = request.expected.kind
    # Improvements are often called factors.
    fair = ("", wanted, "factors") if wanted == "improvement" else ("", wanted)
    headings = [each for each in table.headings if not request.is_plain_heading(each)]
    titles = {kind_named(plain_name(note)): note for note in table.notes}
    against = [each for each in headings if kind_named(plain_name(each)) not in fair]
    against += [
        title
        for kind, title in titles.items()
        if kind not in (*fair, "other") and wanted not in titles
        if not _BESIDE_THE_POINT.search(plain_name(title)) and not scale_named(plain_name(title))
    ]
    if wanted and against:
        request.refuse_or_assume(
            f"{table.label}: '{against[0]}' does not look like {wanted}, which '{request.name}' "
            f"expects. If it is, write {request.typed(f'kind={wanted}')}.",
            "it is used as it stands",
        )


def _check_qualifiers(table: SourceTable, request: Request) -> None:
    """A monthly, cumulative or forward rate is not the rate that the input asks for."""
    declared = request.declared
    own = plain_name(f"{request.name} {declared.description} {declared.by} {declared.column}")
    is_rate = request.expected.kind or declared.unit == "rate"
    for words in (*table.headings, *table.notes) if is_rate else ():
        if odd := [each for each in qualifiers(plain_name(words)) if each not in own]:
            request.refuse_or_assume(
                f"{table.label}: '{words}' says '{odd[0]}', and '{request.name}' does not "
                f"({declared.description}). If the figures are what it expects, write "
                f"{request.typed('kind=' + (request.expected.kind or 'any'))}.",
                "they are used as they stand",
            )


def _settle_scale(table: SourceTable, request: Request, measure: str) -> float:
    """What the figures are per. A heading or a title settles that only if they bear it out:
    `Rate (%)` is as often over 0.05 as over 5."""
    wanted = request.expected.per
    if given := request.stated.per or table.meaning.per:
        return given
    bare = {key: each for key, each in table.figures.items() if not each.has_scale}
    headings = {each.column for each in bare.values() if not request.is_plain_heading(each.column)}
    scales = {scale_named(plain_name(each)): each for each in sorted(headings)}
    is_in_headings = any(scales)
    if not is_in_headings:
        notes = [*table.notes, request.unit] if wanted and bare else []
        scales = {per: each for each in notes if (per := scale_named(plain_name(each)))}
    if not scales:
        return wanted or 1
    per, words = next((per, words) for per, words in scales.items() if per)
    if len(scales) == 1 and wanted:
        as_typed, scaled = (is_plausible(bare, request, measure, each) for each in (1, per))
        if per == wanted or (scaled and not as_typed):
            return per
        if as_typed and not is_in_headings and _NO_SCALE.search(plain_name(words)):
            return wanted
        if as_typed and not scaled and not is_in_headings:
            table.doubts.append(f"'{words}' is not applied: the figures are decimals already.")
            return 1
    request.refuse_or_assume(
        f"{table.label}: '{words}' names a scale, and the figures do not show whether it still "
        f"has to be applied. Write {request.typed(f'per={per:.0f}')} if they are per {per:,.0f}, "
        f"or {request.typed(f'per={wanted or 1:.0f}')} to take them as they stand.",
        "" if is_in_headings and re.search("%|‰|per", words.lower()) else "they are so taken",
    )
    return wanted or 1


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
    if heading in COMPLETED_YEARS:
        return 0
    if min(lowest, 1) == wanted or lowest < 0:
        return wanted
    if wanted == 0 and heading in POLICY_YEAR:
        return 1
    remedy = (
        f"Write {request.typed('durations_from=0')} if 0 is the first policy year, or "
        f"{request.typed('durations_from=1')} if 1 is."
    )
    is_as_named = heading == declared.key_names[axis]
    has_rates = any(each.value for key, each in table.figures.items() if key[axis] == 0)
    if (is_as_named and not declared.kind) or (
        not is_decrement and (is_as_named or heading == "year")
    ):
        # The model may well read this row, as the amount at issue.
        if has_rates and (is_decrement or not (is_as_named or request.is_own)):
            table.doubts.append(f"{heading} 0 is not taken as the first policy year. {remedy}")
        return wanted
    if is_decrement and has_rates and not heading.startswith(("policy_", "from_policy_")):
        return 0
    request.refuse_or_assume(
        f"{table.label}: starts at {heading} {lowest}, but '{request.name}' counts from {wanted}. "
        + remedy,
        "the keys are taken as they stand",
    )
    return wanted
