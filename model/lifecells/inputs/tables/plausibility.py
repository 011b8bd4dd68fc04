"""Whether figures could be what an input expects, judged by their sizes alone."""

import statistics

from lifecells.inputs.tables.keys import Role
from lifecells.inputs.tables.request import Request
from lifecells.inputs.tables.source_table import Figures, SourceTable, with_part

# Up to each age, the lowest and highest yearly rates of mortality of any large group of lives.
_MORTALITY = ((0, 1e-4, 0.5), (30, 1e-5, 0.03), (59, 1e-5, 0.1), (79, 5e-4, 0.5), (1000, 5e-3, 1.0))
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


def check_sizes(table: SourceTable, request: Request) -> None:
    """A test basis may be anything, so odd sizes are refused only if they fit another reading."""
    expected, axis = request.expected, request.axis(Role.AGE)
    if not table.figures or expected.kind not in ("mortality", "improvement"):
        return
    is_settled = table.meaning.per or request.stated.per or request.stated.measure
    is_settled = is_settled or expected.measure == "l"
    per = expected.per or 1
    if not is_settled and not is_plausible(table.figures, request, expected.measure, per):
        doubt = (
            f"the figures are of an unlikely size for {expected.kind}. If they are scaled, or are "
            f"not rates, say so, as in {request.typed('per=1000', 'measure=p')}; "
            f"{request.typed(f'per={per:.0f}')} confirms them."
        )
        rates = [float(each.value) / per for each in table.figures.values()]
        is_like_survival = min(rates[:2]) > 0.5 and rates[0] > rates[-1]
        is_unscaled = per != 1 and is_plausible(table.figures, request, expected.measure, 1)
        if is_like_survival or is_unscaled:
            request.refuse_or_assume(f"{table.label}: {doubt}", "they are used as they stand")
        else:
            table.doubts.append(doubt)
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
