"""Which measure of a decrement a table gives (q, p, l or m), and turning it into another."""

import itertools
import re
from collections.abc import Callable
from decimal import Decimal

from lifecells.errors import LifecellsError
from lifecells.inputs.records import plain_name
from lifecells.inputs.tables.keys import Role
from lifecells.inputs.tables.meaning import MEASURE_NAMES, NO_RATE, SURVIVAL, measure_named
from lifecells.inputs.tables.request import Request, listed
from lifecells.inputs.tables.source_table import Figure, Figures, SourceTable, with_part
from lifecells.inputs.values import Key

RADIX = 100_000


def _decimal(number: object) -> Decimal:
    """In decimal, 1 - 0.992 is the very same number as 0.008."""
    return Decimal(repr(number))


_EVENLY = "which spreads exits evenly over the year"
_TO_Q: dict[str, tuple[Callable[[float], float], str]] = {
    "p": (lambda p: float(1 - _decimal(p)), "q = 1 - p"),
    "m": (lambda m: m / (1 + m / 2), f"q = m / (1 + m/2), {_EVENLY}"),
}
_FROM_Q: dict[str, tuple[Callable[[float], float], str]] = {
    "p": (lambda q: float(1 - _decimal(q)), "p = 1 - q"),
    "m": (lambda q: q / (1 - q / 2), f"m = q / (1 - q/2), {_EVENLY}"),
}


def settle_measure(table: SourceTable, request: Request) -> str:
    """Blank unless the input is a decrement."""
    wanted, given = request.expected.measure, request.stated.measure or table.meaning.measure
    if not wanted or given:
        return wanted and given
    named = {measure_named(plain_name(each)): each for each in table.headings}
    named.pop("", None)
    if len(named) > 1:
        raise LifecellsError(
            f"{table.label}: the columns {listed(named.values())} measure different things."
        )
    measure, heading = next(iter(named.items()), ("", ""))
    if measure in (NO_RATE, SURVIVAL) and request.is_plain_heading(heading):
        return wanted
    if measure == SURVIVAL:
        raise _unsettled(
            table, request, f"'{heading}' may be survival over a year or since the start"
        )
    # Beside Tx or ex, a capital shows the years lived, not the survivors.
    if measure == NO_RATE or (heading == "Lx" and {"Tx", "ex"} & set(table.other_headings)):
        raise _unsettled(table, request, f"'{heading}' is not {MEASURE_NAMES[wanted]}")
    has_bands = any((each.years or 1) > 1 for each in table.figures.values())
    if measure in ("", "q") and has_bands:
        if _is_abridged(table):
            return "nq"
        table.doubts.append(
            "each figure is taken as a yearly rate. If it is the probability over its whole band, "
            f"write {request.typed('measure=nq')}."
        )
    if not measure:
        _check_notes(table, request)
    return measure or wanted


def _is_abridged(table: SourceTable) -> bool:
    """In a life table, the `qx` of a band is the probability of dying within the whole band."""
    is_life_table = any(
        measure_named(plain_name(each)) in ("l", "m") for each in table.other_headings
    )
    return is_life_table or any(
        re.search(r"abridged|5_?x_?[0-9]", plain_name(each)) for each in table.notes
    )


def _check_notes(table: SourceTable, request: Request) -> None:
    """A title may speak of something else, so it can raise a doubt but not settle one."""
    wanted = request.expected.measure
    is_large = float(next(iter(table.figures.values())).value) > 0.5
    for note in table.notes:
        words = plain_name(note)
        # The Human Mortality Database's "Death rates (period 1x1)" are central rates.
        measure = (
            "m" if re.search(r"death_rates_\((period|cohort)", words) else measure_named(words)
        )
        if measure == wanted or (wanted == "q" and re.search(r"(?<![a-z])q_?\(?x", words)):
            return
        is_force = re.search(r"force_of|hazard|intensit", words)
        if is_force or measure in ("m", "q") or (measure in ("p", "l", SURVIVAL) and is_large):
            doubt = f"'{note}' suggests that these are not {MEASURE_NAMES[wanted]}"
            request.refuse_or_assume(str(_unsettled(table, request, doubt)), "they are so taken")


def _unsettled(table: SourceTable, request: Request, doubt: str) -> LifecellsError:
    return LifecellsError(
        f"{table.label}: {doubt}. Say what the figures are, as in {request.typed('measure=q')}: q "
        "for yearly probabilities of exit, p for those of survival, l for survivors, m for "
        "central rates."
    )


def change_measure(table: SourceTable, request: Request, measure: str) -> None:
    wanted, axis = request.expected.measure, request.axis(Role.AGE)
    if "l" in (measure, wanted) and (axis is None or request.axis(Role.DURATION) is not None):
        raise LifecellsError(
            f"{table.label}: survivors (l) are converted only in a table by age, with no select "
            f"period. Give '{request.name}' {MEASURE_NAMES[wanted]}."
        )
    for key, each in table.figures.items():
        highest = {"l": float("inf"), "m": 2}.get(measure, 1)
        if not 0 <= float(each.value) <= highest:
            raise LifecellsError(
                f"{table.place(key, each)}: {each.value:g} cannot be one of the "
                f"{MEASURE_NAMES[measure]}."
            )
    if measure == "l" and axis is not None:
        _from_survivors(table, axis)
    elif measure == "nq":
        _from_bands(table)
    elif measure != "q":
        table.change_values(*_TO_Q[measure])
    if wanted == "l" and axis is not None:
        _to_survivors(table, axis)
    elif wanted != "q":
        table.change_values(*_FROM_Q[wanted])


def _runs(figures: Figures, axis: int) -> list[list[tuple[Key, Figure]]]:
    """The figures in order of age, apart for each sex or year."""
    runs: dict[Key, list[tuple[Key, Figure]]] = {}
    for key in sorted(figures, key=lambda each: each[axis]):
        runs.setdefault(with_part(key, axis, 0), []).append((key, figures[key]))
    return list(runs.values())


def _from_survivors(table: SourceTable, axis: int) -> None:
    rates: Figures = {}
    widest = 1
    for run in _runs(table.figures, axis):
        # A band gave each of its ages the survivors at its start.
        starts = [
            run[0],
            *(
                now
                for was, now in itertools.pairwise(run)
                if now[1].row is None or now[1] != was[1]
            ),
        ]
        for (key, start), (later, end) in itertools.pairwise(starts):
            if float(end.value) > float(start.value):
                raise LifecellsError(f"{table.place(later, end)}: the survivors rise with age.")
            years = int(later[axis]) - int(key[axis])
            widest = max(widest, years)
            for age in range(int(key[axis]), int(later[axis])) if start.value else ():
                over_band = float(1 - _decimal(end.value) / _decimal(start.value))
                rates[with_part(key, axis, age)] = start._replace(value=_yearly(over_band, years))
    table.figures = rates
    level = ", level between the ages given" if widest > 1 else ""
    table.readings.append(f"q = 1 - l(x+1) / l(x){level}, so the last age has no rate")


def _from_bands(table: SourceTable) -> None:
    table.figures = {
        key: each._replace(value=_yearly(float(each.value), each.years))
        for key, each in table.figures.items()
        if each.years
    }
    table.readings.append(
        "an abridged table: q = 1 - (1 - nq)^(1/n), level within each band of n years; "
        "the open last band has no yearly rate"
    )


def _yearly(over_band: float, years: int) -> float:
    return over_band if years == 1 else float(1 - (1 - over_band) ** (1 / years))


def _to_survivors(table: SourceTable, axis: int) -> None:
    survivors: Figures = {}
    for run in _runs(table.figures, axis):
        alive = float(RADIX)
        for key, each in run:
            survivors[key] = each._replace(value=alive)
            alive *= 1 - float(each.value)
        survivors[with_part(key, axis, int(key[axis]) + 1)] = each._replace(value=alive)
    table.figures = survivors
    table.readings.append(f"l(x+1) = l(x) (1 - q), from {RADIX:,} at the first age")
