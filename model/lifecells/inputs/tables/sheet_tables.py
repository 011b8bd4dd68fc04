"""A table in a text file or a workbook: one row an entry, or with a key across the top."""

from collections.abc import Mapping

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.records import Records, plain_name, position_of
from lifecells.inputs.tables import select_rates
from lifecells.inputs.tables.across import Across, keys_across, select_and_ultimate
from lifecells.inputs.tables.figures import KeyedRows
from lifecells.inputs.tables.headings import Column, is_onwards
from lifecells.inputs.tables.keys import ENTRY_AGE, POLICY_YEAR, Role, ages_named, class_of, role_of
from lifecells.inputs.tables.meaning import Meaning
from lifecells.inputs.tables.regions import split_regions
from lifecells.inputs.tables.request import Request, listed
from lifecells.inputs.tables.selection import select
from lifecells.inputs.tables.source_table import SourceTable
from lifecells.inputs.tables.value_column import value_column
from lifecells.inputs.values import Key


class SheetReader:
    def __init__(
        self, records: Records, inputs: Mapping[str, Input], request: Request, faults: Faults
    ) -> None:
        self.inputs, self.request, self.faults = inputs, request, faults
        self.regions = split_regions(records, request.key_names)
        self.records = self.regions.records
        self.keys = {
            name: records.columns[name] for name in request.key_names if name in records.columns
        }
        self.missing = [name for name in request.key_names if name not in self.keys]
        self.age_key = next((name for name in self.keys if role_of(name) is Role.AGE), "")
        self.selection = select(self.regions, self.keys, request, may_pick=len(inputs) == 1)

    def tables(self) -> dict[str, SourceTable]:
        request, selection = self.request, self.selection
        if self.missing:
            across = keys_across(selection, self.missing, self.records, request)
            return {request.name: self._wide_table(across)}
        is_by_age = request.key_names == [self.age_key] and len(self.inputs) == 1
        may_be_select = is_by_age and request.name not in self.records.columns
        if may_be_select and (select := select_and_ultimate(selection, self.records, request)):
            return {request.name: self._wide_table(select)}
        columns = self.value_columns()
        rows = self._rows(list(columns.values()))
        may_be_short = is_by_age and selection.has_picked_column
        tables = {
            name: self._table(rows, {(): column}, self.inputs[name], may_be_short)
            for name, column in columns.items()
        }
        if len(tables) == 1:
            self._settle_listed_ages(tables[request.name])
        return tables

    def value_columns(self) -> dict[str, Column]:
        """Each input's column, in a file with one row an entry."""
        request, selection, found = self.request, self.selection, {}
        for name in self.inputs:
            columns = selection.chosen
            if name in self.records.columns and not selection.has_picked_column:
                columns = self._named_columns(self.records.headings[self.records.columns[name]])
            found[name] = value_column(columns, selection.rows, request, self.records.label)
            if found[name].position in self.keys.values() and not self.inputs[name].table:
                raise LifecellsError(
                    f"{self.records.label}: the column '{found[name]}' would be both the key and "
                    f"the value of '{name}'. Give the input and its key different names."
                )
        if not selection.picked and not all(self.records.headings[at] for at in self.keys.values()):
            raise LifecellsError(
                f"{self.records.label}: has no heading over its first column. If that is the "
                f"{request.key_names[0]}, head it so, or write "
                f"{request.typed(str(found[request.name]))}."
            )
        return found

    def _named_columns(self, heading: str) -> list[Column]:
        """`mortality_female` beside `mortality` makes that one the men's."""

        def is_named(column: Column) -> bool:
            rest = plain_name(column.heading).removeprefix(heading)
            return not rest or (
                len(self.inputs) == 1 and rest != column.plain and class_of(rest) is not None
            )

        return list(filter(is_named, self.regions.columns))

    def _rows(self, columns: list[Column]) -> KeyedRows:
        return KeyedRows(
            self.records, self.selection.rows, self.keys, columns, self.request, self.faults
        )

    def _table(
        self, rows: KeyedRows, columns: Mapping[Key, Column], declared: Input, may_be_short: bool
    ) -> SourceTable:
        table = SourceTable(
            self.records.label,
            notes=[*self.regions.notes, *self.selection.labels],
            picked=self.selection.picked,
        )
        table.other_headings = [each.unit or each.heading for each in self.selection.values]
        order = [[*self.keys, *self.missing].index(name) for name in self.request.key_names]
        for along, column in columns.items():
            for down, figure in rows.figures(column, declared, may_be_short):
                key = (*down, *along)
                table.figures[tuple(key[at] for at in order) if along and self.missing else key] = (
                    figure
                )
        if bands := [row.typed for row in rows.rows if len(row.keys) > 1]:
            table.has_bands = True
            table.readings.append(f"each of the bands {listed(bands)} has one value throughout")
        if self.regions.parameters:
            table.readings.append(f"the rows {listed(self.regions.parameters)} are not read")
        for name, at in self.keys.items():
            if role_of(name) is Role.DURATION:
                table.duration_heading = self.records.headings[at]
        return table

    def _wide_table(self, across: Across) -> SourceTable:
        declared, is_select = (
            self.request.declared,
            across.first_duration is not None and bool(self.age_key),
        )
        # Beside a column of entry ages, one of attained ages belongs to the ultimate rates.
        if is_select and (entry := position_of(self.records.headings, ENTRY_AGE)) is not None:
            self.keys[self.age_key] = entry
        rows = self._rows([*across.columns.values(), *across.ultimate])
        table = self._table(rows, across.columns, declared, may_be_short=bool(self.age_key))
        table.meaning = Meaning(durations_from=across.first_duration)
        if is_select:
            last: dict[Key, Column] = {(): across.ultimate[0]} if across.ultimate else {}
            table = self._settle_wide_ages(across, table, self._table(rows, last, declared, True))
        elif across.first_duration is None:
            self._settle_listed_ages(table)
        table.is_wide = True
        if across.unread:
            table.doubts.append(f"{listed(across.unread)} is not read: the heading is not a key.")
        return table

    def _settle_wide_ages(
        self, across: Across, select: SourceTable, ultimate: SourceTable
    ) -> SourceTable:
        request, wanted = self.request, self.request.expected.ages
        said = {ages_named(self.records.headings[self.keys[self.age_key]]), across.ages} - {""}
        said = said or {ages_named(plain_name(each)) for each in self.regions.notes} - {""}
        if not (said or wanted or across.ultimate or request.stated.ages):
            return select  # The file and the input both say just `age`.
        # Our own form, with `ultimate`, is by entry age. Others' mortality tables that count
        # durations from 0, or end in `2+`, go either way.
        usual = "entry" if across.ultimate else wanted
        is_from_nil = across.first_duration == 0 and not across.ultimate and wanted == "entry"
        if any(is_onwards(each.plain) for each in across.ultimate) or (
            is_from_nil and request.expected.kind == "mortality"
        ):
            usual = ""
        axes = (0, 1)
        if self.missing:
            axes = request.key_names.index(self.age_key), request.key_names.index(self.missing[0])
        result = select if self.missing else ultimate
        looks_attained = len(self.keys) == 1 and self._looks_attained(select, ultimate, axes)
        named = said.pop() if len(said) == 1 else ""
        given = select_rates.settle_ages(request, result, named, usual, looks_attained)
        if given == "entry" and not request.stated.ages and len(self.keys) == 1:
            self._check_join(select, ultimate, axes)
        if self.missing:
            select_rates.rekey_ages(
                select, axes, given, wanted or ("entry" if across.ultimate else given)
            )
        elif given == "entry":
            period = len(across.columns)
            result.figures = {(int(key[0]) + period,): each for key, each in result.figures.items()}
            result.readings.append(f"the ultimate rate on the row of age x is that at x + {period}")
        return result

    def _settle_listed_ages(self, table: SourceTable) -> None:
        """Entry or attained ages, where the age and any duration have columns of their own."""
        request, wanted = self.request, self.request.expected.ages
        age_axis, time_axis = request.axis(Role.AGE), request.axis(Role.DURATION)
        if age_axis is None or not self.age_key:
            return
        heading = self.records.headings[self.keys[self.age_key]]
        named = ages_named(heading)
        if heading == self.age_key and not request.stated.ages:
            return
        if time_axis is None:
            if request.expected.kind == "mortality" and named == "entry" != wanted:
                table.doubts.append(f"the column '{heading}' is taken as the attained age.")
        elif wanted and all(
            isinstance(key[at], int) for key in table.figures for at in (age_axis, time_axis)
        ):
            axes = age_axis, time_axis
            is_usual = wanted == "attained" or table.duration_heading in (*POLICY_YEAR, "year")
            looks_attained = len(request.key_names) == 2 and self._looks_attained(
                table, SourceTable(""), axes
            )
            given = select_rates.settle_ages(
                request, table, named, wanted if is_usual else "", looks_attained
            )
            select_rates.rekey_ages(table, axes, given, wanted)

    def _is_testable(self) -> bool:
        expected = self.request.expected
        return (
            expected.kind == "mortality" and expected.ages != "attained" and not self.faults.found
        )

    def _looks_attained(
        self, select: SourceTable, ultimate: SourceTable, axes: tuple[int, int]
    ) -> bool:
        return self._is_testable() and select_rates.must_be_by_attained_age(
            select_rates.from_entry(select.figures, axes),
            select_rates.by_age(ultimate.figures),
            on_same_rows=True,
        )

    def _check_join(
        self, select: SourceTable, ultimate: SourceTable, axes: tuple[int, int]
    ) -> None:
        if self._is_testable() and select_rates.falls_at_the_join(
            select_rates.from_entry(select.figures, axes), select_rates.by_age(ultimate.figures)
        ):
            self.request.refuse_or_assume(
                f"{select.label}: by entry age, its ultimate rates lie below its last select ones. "
                "On the row of age x they must be those at x plus the select period. If they are, "
                f"write {self.request.typed('ages=entry')}.",
                "they are so taken",
            )
