"""Select tables: whether a row holds one entry age or one attained age, and the ultimate rates."""

import statistics
from collections.abc import Mapping

from lifecells.inputs.tables.request import Request
from lifecells.inputs.tables.source_table import Figure, Figures, SourceTable, with_part

Select = Mapping[tuple[int, int], Figure]  # By the age of the row, and whole years since entry.
Ultimate = Mapping[int, Figure]

FEWEST_REVERSALS = 3
ADULT_AGE = 40  # From here on, rates rise steadily with age.
ROUNDING = 0.995
WORST_JOIN = 2.0  # The published tables' last select rates are 0.6 to 1.2 of their ultimate ones.


def from_entry(figures: Figures, axes: tuple[int, int]) -> Select:
    """`axes` are where the age and the duration stand in a key."""
    age, time = axes
    first = min((int(key[time]) for key in figures), default=0)
    return {(int(key[age]), int(key[time]) - first): each for key, each in figures.items()}


def by_age(figures: Figures) -> dict[int, Figure]:
    return {int(key[0]): each for key, each in figures.items()}


def select_period(select: Select) -> int:
    return max((years for _, years in select), default=-1) + 1


def must_be_by_attained_age(select: Select, ultimate: Ultimate, on_same_rows: bool) -> bool:
    """Selection wears off: at one age, rates rise with duration and then join the ultimate rate.

    A table by attained age, read by entry age, breaks that order where its selection is slight.
    The converse shows nothing, so the rates can never prove that rows are by entry age.
    """
    shift = select_period(select) if on_same_rows else 0
    by_entry = _reversals(
        {(age + years, years): each for (age, years), each in select.items()},
        {age + shift: each for age, each in ultimate.items()},
    )
    return by_entry >= FEWEST_REVERSALS and 10 * _reversals(select, ultimate) < by_entry


def falls_at_the_join(select: Select, ultimate: Ultimate) -> bool:
    """Whether most ultimate rates lie below the last select rate of their own attained age, when
    both stand on rows of entry age."""
    last = select_period(select) - 1
    pairs = [
        (select[age + 1, last], each) for age, each in ultimate.items() if (age + 1, last) in select
    ]
    falls = sum(float(after.value) < ROUNDING * float(before.value) for before, after in pairs)
    return falls >= FEWEST_REVERSALS and 2 * falls > len(pairs)


def _reversals(by_attained_age: Select, ultimate: Ultimate) -> int:
    period = select_period(by_attained_age)
    chain = {**by_attained_age, **{(age, period): each for age, each in ultimate.items()}}
    return sum(
        float(chain[age, years + 1].value) < ROUNDING * float(each.value)
        for (age, years), each in chain.items()
        if (age, years + 1) in chain
    )


def ultimate_shift(select: Select, ultimate: Ultimate) -> int:
    """The select period, if the ultimate rates join on only when taken as keyed by entry age."""
    period = select_period(select)
    has_same_rows = {age for age, _ in select} == set(ultimate)
    if has_same_rows and not _joins(select, ultimate, 0) and _joins(select, ultimate, period):
        return period
    return 0


def _joins(select: Select, ultimate: Ultimate, shift: int) -> bool:
    last = select_period(select) - 1
    ratios = [
        float(each.value) / float(later.value)
        for (age, years), each in select.items()
        if years == last and age + last >= ADULT_AGE
        if (later := ultimate.get(age + last - shift)) and later.value
    ]
    return not ratios or 1 / WORST_JOIN <= statistics.median(ratios) <= WORST_JOIN


def settle_ages(
    request: Request, table: SourceTable, named: str, usual: str, looks_attained: bool
) -> str:
    """`entry` or `attained`: by the user's word, the headings, the rates, or what is usual."""
    remedy = f"Write {request.typed('ages=entry', 'ages=attained')}, or head the ages"
    remedy += " 'entry_age' or 'attained_age'."
    if request.stated.ages:
        return request.stated.ages
    if named:
        if looks_attained and named == "entry":
            table.doubts.append(
                "its headings say entry age, but the rates then fall with duration, as if each "
                f"row were one attained age. If so, write {request.typed('ages=attained')}."
            )
        return named
    if looks_attained and usual != "entry":
        table.readings.append(
            "rows taken as attained ages, since only then do rates rise with duration"
        )
        return "attained"
    if looks_attained or not usual:
        sign = " By entry age, the rates would fall with duration." if looks_attained else ""
        request.refuse_or_assume(
            f"{table.label}: does not say whether a row is one entry age or one attained age."
            f"{sign} {remedy}",
            "" if looks_attained else "it is taken as an entry age",
        )
        return "entry"
    if request.expected.kind == "mortality":
        table.doubts.append(f"each row is taken as one {usual} age. {remedy}")
    return usual


def rekey_ages(table: SourceTable, axes: tuple[int, int], given: str, wanted: str) -> None:
    if given == wanted or not table.figures:
        return
    age, time = axes
    youngest, first = (min(int(key[at]) for key in table.figures) for at in axes)
    sign = -1 if wanted == "entry" else 1
    ages = {key: int(key[age]) + sign * (int(key[time]) - first) for key in table.figures}
    table.figures = {
        with_part(key, age, ages[key]): each
        for key, each in table.figures.items()
        if ages[key] >= youngest
    }
    table.readings.append(f"rates by {given} age moved to their {wanted} ages")
