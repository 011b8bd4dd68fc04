"""A policy file's columns matched to a plan: inputs, ids, counts and groups, and their codes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError, suggestion
from lifecells.inputs.records import plain_name, position_of
from lifecells.inputs.values import Value, read_value
from lifecells.portfolio.mapping import NONE, ColumnMapping
from lifecells.portfolio.plan import Column, Plan
from lifecells.portfolio.policies.counts import Count, find_count
from lifecells.portfolio.policies.headings import (
    COUNT,
    Table,
    Wanted,
    find_table,
    refuse_overlooked,
)

TEXT = Input("", text=True)
_ID_HEADINGS = ("id", "policy_id", "policy_number", "policy_no", "policy_no.", "point_id")


@dataclass(frozen=True)
class Matched:
    table: Table
    columns: list[Column]
    by: list[str]
    count: Count | None
    codes: dict[str, dict[str, Value]]
    mapped: dict[str, str]  # The heading of each name that a mapping found.


def match_columns(
    reference: str | Path,
    plan: Plan,
    by: Sequence[str],
    given: ColumnMapping,
    for_totals: bool,
    label: str,
) -> Matched:
    possible = plan.possible_columns()
    known = {plain_name(name): each.id for each in possible for name in (each.name, each.id)}
    groups = list(dict.fromkeys(known.get(plain_name(name), plain_name(name)) for name in by))
    given, stated = given.renamed(known), plan.mapping.renamed(known)
    wanted = _wanted(possible, groups, given, stated)
    table = find_table(reference, list(wanted.values()), label or str(reference))
    records = table.records
    columns = [each for each in possible if each.id in records.columns]
    count = find_count(table, wanted[COUNT], plan, columns, for_totals)
    if count:
        records = replace(records, columns={**records.columns, COUNT: count.position})
        table = replace(table, records=records)
    absent = (each for each in plan.columns if each not in columns)
    refuse_overlooked(table, [each for each in absent if not wanted[each.id].is_left_out])
    mapped = {
        name: table.written(at)
        for name, at in records.columns.items()
        if name != COUNT and at != position_of(records.headings, wanted[name].plain)
    }
    return Matched(table, columns, groups, count, _codes(table, wanted, given, stated), mapped)


def _wanted(
    possible: list[Column], by: list[str], given: ColumnMapping, stated: ColumnMapping
) -> dict[str, Wanted]:
    listed = [Wanted("id", _ID_HEADINGS), *(Wanted(name, (name,)) for name in by)]
    listed += [Wanted(e.id, (e.id, e.name), not e.optional, column=e) for e in possible]
    wanted = {}
    for each in [*listed, Wanted(COUNT, ())]:
        name = "count" if each.name == COUNT else each.name
        said = [mapping.headings.get(name, "") for mapping in (given, stated)]
        if each.name == "count":  # That no column is a count does not take an input away.
            said = [heading if heading != NONE else "" for heading in said]
        required = each.required or each.name in by
        wanted[each.name] = each = replace(each, required=required, given=said[0], stated=said[1])
        if required and each.is_left_out:
            raise LifecellsError(f"the column '{name}' is needed, so its heading cannot be {NONE}.")
    for name in given.names:
        if name not in (*wanted, "count"):
            raise LifecellsError(
                f"'{name}' is mapped, but is not a column of the model, 'id', 'count' or a name "
                f"given with --by.{suggestion(name, [*wanted.keys() - {COUNT}, 'count'])}"
            )
    return wanted


def _codes(
    table: Table, wanted: dict[str, Wanted], given: ColumnMapping, stated: ColumnMapping
) -> dict[str, dict[str, Value]]:
    positions, headings = table.records.columns, table.records.headings
    found: dict[str, dict[str, Value]] = {}
    faults = Faults()
    for name in dict.fromkeys([*stated.codes, *given.codes]):
        if name == "id" or (name == "count" and name not in wanted):
            raise LifecellsError(f"'{name}' cannot have codes.")
        if name not in positions:
            if name in given.codes:
                raise table.fault(f"has no column '{name}', for which codes are given.")
            continue
        each = wanted[name]
        # The layout's codes go with its heading: under the plain one, a 1 may well mean 1.
        plain = position_of(headings, each.plain)
        is_plain = each.stated and positions[name] == plain != position_of(headings, [each.stated])
        codes = {**({} if is_plain else stated.codes.get(name, {})), **given.codes.get(name, {})}
        for code, text in codes.items():
            with faults.at(f"the code '{code}' of '{name}'"):
                value = read_value(text, each.column.declared if each.column else TEXT)
                found.setdefault(name, {})[code] = value
    faults.raise_any()
    return found
