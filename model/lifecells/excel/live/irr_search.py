"""The search of `functions.irr`, laid out as cells."""

import math
from typing import Any

from lifecells.excel.live import terms
from lifecells.excel.live.grid import Block, Column, Slot
from lifecells.excel.live.operations import total
from lifecells.excel.live.terms import CONTINUOUS, Term, apply, arithmetic, comparison, either
from lifecells.functions.rates_of_return import GRID_RATE_IN_EXCEL, GRID_RATES, GRID_STEPS

SHEET = "IRR"
HALVINGS = 56


class IrrSearch:
    def __init__(self, asked_by: str, flows: list[Any]) -> None:
        self.block = Block(SHEET, f"Rate of return for {asked_by}")
        self.items = flows
        # Not every program's SERIESSUM passes #N/A on, so it goes round the search.
        self._missing: Slot | None = None
        flows = [terms.shared(each) if terms.may_be_nan(each) else each for each in flows]
        if doubtful := list(filter(terms.may_be_nan, flows)):
            missing = self._column("missing", "", "Nil, or #N/A if a flow is not a number")
            self._missing = missing.put((), arithmetic("*", 0, total(doubtful)))
            flows = [terms.if_nan(each, 0) for each in flows]
        self.flows = self._column("flow", "period", "The cash flows").fill(flows, 0)
        backwards = self._column("backwards", "period", "The flows, last first")
        self.backwards = backwards.fill(self.flows[::-1], 0)
        self.inputs = apply("", lambda *_: 0, flows).inputs | CONTINUOUS
        self._rate: Slot | None = None
        rates = self._column("rate", "step", "A grid of rates, from -99% to 10,000%")
        signs = self._column("sign", "step", "Sign of the value; where that is nil, the last sign")
        counts = self._column("changes", "step", "Changes of sign so far")
        sign: Any = 0
        count: Any = 0
        for step, value in zip(GRID_STEPS, GRID_RATES, strict=True):
            rate = rates.put((step,), Term(GRID_RATE_IN_EXCEL, (step,), value, 0))
            # Doubling lets the new sign outweigh the last one.
            now = arithmetic("*", 2, _sign(self._value(rate)))
            last, sign = sign, signs.put((step,), _sign(arithmetic("+", now, sign)))
            changed = comparison("<", arithmetic("*", sign, last), 0)
            count = counts.put((step,), arithmetic("+", count, changed))
        self.rates, self.signs, self.counts = (
            list(each.slots.values()) for each in (rates, signs, counts)
        )
        self.count = self._column("irr_count", "", "How many rates there are").put((), count)

    def is_of(self, flows: list[Any]) -> bool:
        return len(flows) == len(self.items) and all(map(_is_same, flows, self.items))

    def checked_count(self) -> Term:
        """The count, which Python refuses if a flow is not a number."""
        if self._missing is None:
            return self.count
        return arithmetic("+", self.count, apply("TRUNC", int, (terms.present(self._missing),)))

    def rate(self) -> Slot:
        if self._rate is None:
            self._rate = self._bisect()
        return self._rate

    def _bisect(self) -> Slot:
        def first_with(count: int, *counts: int) -> int:
            return counts.index(count) + 1

        found = apply("position", first_with, (self.count, *self.counts))
        place = self._column("position", "", "Row of the grid just above the highest rate")
        position = place.put((), apply("MAX", max, (found, 2)))
        before = arithmetic("-", position, 1)
        sign = self._column("sign_below", "", "Sign of the value below that rate")
        sign_below = sign.put((), _at(self.signs, before))
        lows = self._column("low", "halving", "A rate below the one sought")
        highs = self._column("high", "halving", "A rate above it")
        middles = self._column("middle", "halving", "Half way between")
        sides = self._column("is_below", "halving", "Whether the middle is below the rate sought")
        low, high = _at(self.rates, before), _at(self.rates, position)
        for halving in range(HALVINGS):
            low, high = lows.put((halving,), low), highs.put((halving,), high)
            middle = middles.put((halving,), arithmetic("/", arithmetic("+", low, high), 2))
            is_same = comparison("==", _sign(self._value(middle)), sign_below)
            is_below = sides.put((halving,), is_same)
            low, high = either(is_below, middle, low), either(is_below, high, middle)
        rate = either(comparison("==", self.count, 0), math.nan, middle)
        if self._missing is not None:
            rate = arithmetic("+", rate, self._missing)
        return self._column("irr", "", "The highest rate; #N/A if there is none").put((), rate)

    def _value(self, rate: Term) -> Term:
        """Valuing at the end for a negative rate keeps the sign, and cannot overflow."""
        growth = arithmetic("+", 1, rate)
        at_end = self._series(growth, self.backwards)
        at_start = self._series(arithmetic("/", 1, growth), self.flows)
        return either(comparison("<", rate, 0), at_end, at_start)

    def _series(self, factor: Term, amounts: list[Slot]) -> Term:
        value: Any = 0.0
        try:
            for amount in reversed(amounts):
                value = value * factor.value + amount.value
        except TypeError:
            faults = (each.value for each in (factor, *amounts))
            value = next(each for each in faults if isinstance(each, terms.Fault))
        whole = Term("range", (amounts[0], len(amounts)), None, 0)
        return Term("SERIESSUM", (factor, 0, 1, whole), value, self.inputs)

    def _column(self, name: str, key: str, description: str) -> Column:
        return Column(self.block, name, (key,) if key else (), description)


def _sign(term: Term) -> Term:
    return apply("SIGN", lambda value: (value > 0) - (value < 0), (term,))


def _at(slots: list[Slot], position: Term) -> Term:
    found = apply("INDEX", lambda at: slots[at - 1].value, (position,))
    found.parts = (Term("range", (slots[0], len(slots)), None, 0), position)
    return found


def _is_same(first: Any, second: Any) -> bool:
    if not isinstance(first, Term) or not isinstance(second, Term):
        return first is second or (not isinstance(first, Term) and first == second)
    return first is second or (
        first.operation == second.operation
        and 0 < len(first.parts) == len(second.parts)
        and all(map(_is_same, first.parts, second.parts))
    )
