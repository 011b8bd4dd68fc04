"""Whether figures could be what an input expects, judged by their sizes alone."""

import statistics

from lifecells.inputs.tables.keys import Role
from lifecells.inputs.tables.request import Request
from lifecells.inputs.tables.source_table import Figures, SourceTable, with_part

# Up to each age, the lowest and highest yearly rates of mortality of any large group of lives.
_MORTALITY = ((0, 1e-4, 0.5), (59, 1e-5, 0.1), (79, 5e-4, 0.5), (1000, 5e-3, 1.0))
SPIKE = 5


def is_plausible(figures: Figures, request: Request, measure: str, per: float) -> bool:
    rates = {key: float(each.value) / per for key, each in figures.items()}
    axis, declared = request.axis(Role.AGE), request.declared
    highest = 2 if measure == "m" else (declared.high or 1) / (request.expected.per or 1)
    if max(map(abs, rates.values())) > max(highest, 1):
        return False
    if request.expected.kind == "improvement":
        return statistics.median(map(abs, rates.values())) < 0.1
    if request.expected.kind != "mortality" or axis is None or measure not in ("q", "m"):
        return True
    fits = [
        next(low <= rate <= high for oldest, low, high in _MORTALITY if age <= oldest)
        for key, rate in rates.items()
        if rate and isinstance(age := key[axis], int) and age <= _MORTALITY[-1][0]
    ]
    return 2 * sum(fits) >= len(fits)


def note_doubts(table: SourceTable, request: Request) -> None:
    """Sizes prove nothing, since a test basis may be anything, so these are never refusals."""
    expected, axis = request.expected, request.axis(Role.AGE)
    if not table.figures or expected.kind not in ("mortality", "improvement"):
        return
    is_settled = table.meaning.per or request.stated.per or request.stated.measure
    if not is_settled and not is_plausible(
        table.figures, request, expected.measure, expected.per or 1
    ):
        table.doubts.append(
            f"the figures are of an unlikely size for {expected.kind}. If they are scaled, or are "
            f"not rates, say so, as in {request.typed('per=1000', 'measure=p')}; "
            f"{request.typed('per=1')} confirms them."
        )
    if expected.kind == "mortality" and expected.measure == "q" and axis is not None:
        _note_spike(table, axis)


def _note_spike(table: SourceTable, axis: int) -> None:
    """A misplaced decimal point, of which the published collection has a few too."""
    for key, each in table.figures.items():
        age = key[axis]
        if not isinstance(age, int) or age < 15:
            continue
        beside = [table.figures.get(with_part(key, axis, age + step)) for step in (-1, 1)]
        rates = [float(other.value) for other in beside if other and other.value]
        rate = float(each.value)
        if len(rates) == 2 and not min(rates) / SPIKE <= rate <= max(rates) * SPIKE:
            table.doubts.append(
                f"the rate at age {age}, {rate:g}, is far from those beside it, "
                f"{rates[0]:g} and {rates[1]:g}. Is it mistyped?"
            )
            return
