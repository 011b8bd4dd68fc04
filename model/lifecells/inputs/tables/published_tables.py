"""The part of a table in the SOA's formats that an input asks for."""

import itertools
import re
from dataclasses import replace

from lifecells.errors import LifecellsError
from lifecells.inputs.records import plain_name
from lifecells.inputs.tables import select_rates
from lifecells.inputs.tables.keys import CLASS_KEYS, Band, Role, role_of
from lifecells.inputs.tables.meaning import Meaning
from lifecells.inputs.tables.published import (
    Rates,
    described,
    joined,
    kind_of,
    measure_of,
    parts_of,
)
from lifecells.inputs.tables.request import Request
from lifecells.inputs.tables.source_table import Figures, SourceTable
from lifecells.inputs.tables.xtbml import PublishedTable

MOST_PARTS_SHOWN = 60


class PublishedReader:
    def __init__(self, published: PublishedTable, request: Request) -> None:
        self.published, self.request = published, request
        self.kind = request.stated.kind or kind_of(published)
        self.table = SourceTable(published.label)

    def read(self) -> SourceTable:
        request, table = self.request, self.table
        parts = self._picked_parts()
        self._check_kind(parts[-1])
        if _is_pair(parts) or (
            len(parts) == 1 and parts[0].is_select and len(request.key_names) == 2
        ):
            rates = self._select_or_ultimate(*parts)
        elif len(parts) == 1:
            rates = parts[0]
        else:
            raise self._parts_fault("has several parts")
        if not rates.is_yearly and request.expected.kind and "month" not in str(request.key_names):
            raise self._mismatch(rates, "Its rates are not yearly.")
        if rates.is_scaled and not request.stated.per:
            raise LifecellsError(
                f"{table.label}: has a scaling factor. Say what its rates are per, "
                f"as in {request.typed('per=1000')}."
            )
        measure = measure_of(self.published, rates)
        rates = self._filtered(self._with_bands(rates, measure))
        first = (
            min(1, *rates.along(rates.axes.index("duration"))) if "duration" in rates.axes else None
        )
        table.meaning = Meaning(self.kind or "any", measure, 1, durations_from=first)
        table.figures = self._in_order_of_keys(rates)
        if self.kind == "improvement" and all(
            float(each.value) <= 0 for each in rates.figures.values()
        ):
            table.change_values(
                lambda rate: 0 - rate, "signs reversed, since its falls are negative"
            )
        return table

    def _picked_parts(self) -> list[Rates]:
        parts, picks = parts_of(self.published), self.request.reference.picks
        if not picks:
            return joined(parts)
        if len(picks) > 1 or not picks[0].isdecimal() or not 1 <= int(picks[0]) <= len(parts):
            raise self._parts_fault(f"has no part '{'#'.join(picks)}'")
        self.table.picked.append(f"part {picks[0]}")
        part = parts[int(picks[0]) - 1]
        # How a select or an ultimate part is keyed shows only beside the other.
        is_wanted = part.is_select == (len(self.request.key_names) == 2)
        return parts if _is_pair(parts) and is_wanted else [part]

    def _check_kind(self, rates: Rates) -> None:
        request, wanted = self.request, self.request.expected.kind
        if wanted and self.kind not in ("", "any", wanted):
            typed = request.typed(f"kind={wanted}")
            fault = self._mismatch(rates, f"To use it all the same, write {typed}.")
            request.refuse_or_assume(str(fault), "it is used as it stands")
        if not (wanted or request.declared.kind or request.stated.kind) and self.kind not in (
            "",
            "mortality",
        ):
            self.table.doubts.append(f"it holds {described(self.published, rates)}.")

    def _select_or_ultimate(self, select: Rates, ultimate: Rates | None = None) -> Rates:
        request = self.request
        grid = select_rates.from_entry(select.figures, (0, 1))
        by_age = select_rates.by_age(ultimate.figures) if ultimate else {}
        is_mortality = self.kind in ("mortality", "")
        shift = select_rates.ultimate_shift(grid, by_age) if is_mortality else 0
        by_age = {age + shift: each for age, each in by_age.items()}
        if ultimate is None or len(request.key_names) > 1:
            looks_attained = is_mortality and select_rates.must_be_by_attained_age(
                grid, by_age, on_same_rows=False
            )
            return self._select(select, grid, looks_attained)
        if shift:
            self.table.readings.append(
                f"its ultimate rates are stored by entry age, and are moved up {shift} years to "
                "join the select rates"
            )
        if not (request.declared.soa_id or request.reference.picks):
            self.table.doubts.append("its ultimate rates are used, and its select rates are not.")
        return replace(ultimate, figures={(age,): each for age, each in by_age.items()})

    def _select(self, select: Rates, grid: select_rates.Select, looks_attained: bool) -> Rates:
        expected, table, given = self.request.expected, self.table, self.request.stated.ages
        notes = f"{self.published.description} {select.description}"
        if not given and select_rates.select_period(grid) > 1:
            if re.search(r"\[x ?[-–−] ?t\]", notes):
                given = "attained"
                table.readings.append("its description says q[x-t]+t")
            elif looks_attained:
                given = "attained"
                table.readings.append("only by attained age do its rates rise with duration")
        wanted = expected.ages or "entry"
        start = 1 if expected.durations_from is None else expected.durations_from
        if not expected.ages or expected.durations_from is None:
            table.doubts.append(
                f"it is read by {wanted} age, with {start} as the first policy year. "
                "To confirm or change that, give the Input 'ages' and 'durations_from'."
            )
        table.figures = {(age, years + start): each for (age, years), each in grid.items()}
        select_rates.rekey_ages(table, (0, 1), given or "entry", wanted)
        return replace(select, figures=table.figures)

    def _with_bands(self, rates: Rates, measure: str) -> Rates:
        figures: Figures = {}
        if measure == "nq":
            for start, end in itertools.pairwise(rates.along()):
                band = rates.figures[(start,)]._replace(years=end - start)
                figures |= {(age,): band for age in range(start, end)}
            return replace(rates, figures=figures)
        last, names = rates.along()[-1], self.request.key_names
        is_open = re.search(rf"Maximum[^.]*\b{last} and over", rates.description, re.IGNORECASE)
        if (
            is_open
            and rates.axes == ("duration",)
            and len(names) == 1
            and role_of(names[0]) is not Role.OTHER
        ):
            figures = {(year,): rates.figures[(last,)] for year in Band(last, None).keys(names[0])}
            self.table.readings.append(f"the rate of '{last} and over' runs on")
        return replace(rates, figures=rates.figures | figures)

    def _filtered(self, rates: Rates) -> Rates:
        for name, value in self.request.reference.filters.items():
            if plain_name(name) not in rates.axes or len(rates.axes) == 1:
                raise self._mismatch(rates, f"It has no '{name}' to pick by.")
            at = rates.axes.index(plain_name(name))
            known = rates.along(at)
            if value not in map(str, known):
                raise LifecellsError(
                    f"{self.table.label}: has {name} {known[0]} to {known[-1]}, not {value}."
                )
            kept = {
                key[:at] + key[at + 1 :]: each
                for key, each in rates.figures.items()
                if key[at] == int(value)
            }
            rates = replace(rates, axes=rates.axes[:at] + rates.axes[at + 1 :], figures=kept)
            self.table.picked.append(f"{name} {value}")
        return rates

    def _in_order_of_keys(self, rates: Rates) -> Figures:
        request, names = self.request, self.request.declared.key_names
        is_select = len(names) == 2 and (
            request.duration_axis is not None or request.declared.soa_id
        )
        if rates.axes == ("age",) and is_select and request.declared.optional:
            return {}  # An ultimate table has no select rates.
        for order in itertools.permutations(range(len(rates.axes))):
            if len(order) == len(names) and all(
                map(_fits, names, (rates.axes[at] for at in order))
            ):
                return {tuple(key[at] for at in order): each for key, each in rates.figures.items()}
        words = [name for name in names if role_of(name) is Role.OTHER]
        years = [at for at, axis in enumerate(rates.axes) if axis.endswith("year")]
        remedy = ""
        if words and len(words) < len(names):
            typed = f"{request.name}[{','.join(words).upper()}]={request.reference.text}"
            remedy = f'Give a table for each {" and ".join(words)}, as in "{typed}".'
        elif years and len(rates.axes) > len(names):
            latest = f"{rates.axes[years[0]]}={rates.along(years[0])[-1]}"
            remedy = f"Pick one, as in {request.typed(latest)}."
        raise self._mismatch(rates, remedy)

    def _mismatch(self, rates: Rates, remedy: str) -> LifecellsError:
        request = self.request
        wanted = (
            f"{request.expected.kind or 'values'} by {' and '.join(request.declared.key_names)}"
        )
        return LifecellsError(
            f"{self.table.label}: holds {described(self.published, rates)}, "
            f"but '{request.name}' expects {wanted}. {remedy}".strip()
        )

    def _parts_fault(self, fault: str) -> LifecellsError:
        parts, source = self.published.parts, self.request.reference.text.split("#")[0]
        lines = [f"\n  #{at}: {part.description}" for at, part in enumerate(parts, 1)]
        typed = f'"{self.request.name}={source}#{len(parts)}"'
        listing = "".join(lines[:MOST_PARTS_SHOWN])
        return LifecellsError(f"{self.table.label}: {fault}. Pick one, as in {typed}:{listing}")


def _is_pair(parts: list[Rates]) -> bool:
    return len(parts) == 2 and parts[0].is_select and parts[1].axes == ("age",)


def _fits(key_name: str, axis: str) -> bool:
    role = role_of(key_name)
    if role is Role.OTHER:
        return key_name not in CLASS_KEYS
    if axis == "age" or role is Role.AGE:
        return axis == "age" and role is Role.AGE
    if any((word in key_name) != (word in axis) for word in ("day", "week", "month", "birth")):
        return False
    if axis == "duration":
        return key_name != "calendar_year"
    return role is Role.YEAR or key_name in ("duration", "policy_month")
