"""Policies projected by modelx: the check on compiled formulas, and the way without them."""

import math
import numbers
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from lifecells.errors import LifecellsError
from lifecells.inputs.values import Origin, Value
from lifecells.loading.definition import INPUTS
from lifecells.loading.nodes import Node, Place
from lifecells.portfolio.one_policy import with_row
from lifecells.portfolio.plan import Column, Line, Plan
from lifecells.portfolio.projection import Projection, not_a_number, widened

TOLERANCE = 1e-9
# A figure that is the difference of large ones keeps their rounding, in which a compiled power or
# logarithm may differ. So this much of the policy's largest figure is allowed too.
ROUNDING = 1e-13

Row = Mapping[Column, Value]
Figures = tuple[list[float], dict[int, list[float]]]  # The values, and the account by year.


class Difference(LifecellsError):
    """Compiled formulas and modelx disagree."""

    exit_code = 1


def evaluate(plan: Plan, row: Row) -> Figures:
    """Leaves the row's values as the model's inputs. A fault in the row is a LifecellsError."""
    cells, place = plan.cells, plan.place_of(row)
    cells.use(with_row(cells.basis, row, Origin("the policy file")))

    def value(name: str, *arguments: Any, home: Place = place) -> Any:
        name = cells.spaces[home.name].aliases.get(name, name)
        is_cell = name in cells.spaces[home.name].cells
        return cells.evaluate(Node(home if is_cell else Place(INPUTS), name, arguments))

    def figure(line: Line, *arguments: Any) -> float:
        return as_number(line, value(line.cell, *arguments, home=line.place or place))

    def as_number(line: Line, found: Any) -> float:
        number = float(found) if isinstance(found, numbers.Real) else math.nan
        if line.total and not math.isfinite(number):
            raise LifecellsError(not_a_number(line))
        return number

    try:
        account: dict[int, list[float]] = {}
        years = value(plan.years) if plan.account else ()
        origin = value(plan.origin) if plan.account and plan.origin else 0
        for t, year in _numbered(years, origin, plan):
            earlier = account.get(year, [0.0] * len(plan.account))
            figures = [figure(line, t) for line in plan.account]
            account[year] = [one + other for one, other in zip(earlier, figures, strict=True)]
        if plan.listed:
            return list(map(as_number, plan.values, value(plan.listed))), account
        return [figure(line) for line in plan.values], account
    except OverflowError:
        raise LifecellsError("a figure is too large a number.") from None
    finally:
        cells.builder.clear_reruns()
        if place != plan.place:
            cells.top_space(place.name).clear_items()  # Or there would be one for each policy.


def _numbered(years: Any, origin: Any, plan: Plan) -> list[tuple[Any, int]]:
    try:
        if all(t - origin == int(t - origin) for t in years):
            return [(t, int(t - origin)) for t in years]
    except (TypeError, ValueError):
        pass
    raise LifecellsError(f"{plan.place.name}.{plan.years} must give whole numbers, as a range.")


def project(
    plan: Plan,
    row_of: Callable[[int], Row],
    groups: Any,
    advance: Callable[[int], None],
    weights: Any = None,
) -> Projection:
    accounts = np.zeros((groups.max(initial=0) + 1, 0, len(plan.account) + 1))
    found = Projection(np.zeros((len(groups), len(plan.values))), 0, accounts, {})
    for policy, group in enumerate(groups):
        try:
            found.values[policy], account = evaluate(plan, row_of(policy))
        except LifecellsError as error:
            found.faults[policy], account = str(error).partition("\n")[0], {}
        if account:
            room = widened(found.first_year, found.accounts, min(account), max(account))
            found.first_year, found.accounts = room
        weight = 1.0 if weights is None else float(weights[policy])
        for year, figures in account.items():
            found.accounts[group, year - found.first_year] += [1, *(weight * x for x in figures)]
        advance(policy + 1)
    return found


def unmoved(plan: Plan, row: Row, count: Column) -> list[str]:
    """The lines to be added up that are the same, and not nil, for one policy as for two."""

    def lines(policies: int) -> dict[str, list[float]]:
        values, account = evaluate(plan, {**row, count: type(row[count])(policies)})
        found = {e.id: [x[at] for x in account.values()] for at, e in enumerate(plan.account)}
        return found | {e.id: [x] for e, x in zip(plan.values, values, strict=True) if e.total}

    try:
        one, two = lines(1), lines(2)
    except LifecellsError:
        return []  # The run itself reports a bad row.
    return [name for name, figures in one.items() if any(figures) and figures == two[name]]


def check(plan: Plan, row: Row, compiled: Figures | str, place: str) -> None:
    """Raise unless modelx gives these figures for the row or, given a fault, refuses it too."""
    try:
        expected: Figures | str = evaluate(plan, row)
    except LifecellsError as error:
        expected = str(error).partition("\n")[0]
    if isinstance(expected, str) and isinstance(compiled, str):
        return
    if isinstance(expected, str) or isinstance(compiled, str):
        sides = [each if isinstance(each, str) else "figures." for each in (compiled, expected)]
        raise _difference(place, f"Compiled formulas give: {sides[0]} modelx gives: {sides[1]}")
    found, wanted = _by_name(plan, compiled), _by_name(plan, expected)
    largest = max((abs(each) for each in wanted.values() if math.isfinite(each)), default=0.0)
    for name in found | wanted:
        one, other = found.get(name), wanted.get(name)
        if one is None or other is None or not _agree(one, other, largest):
            raise _difference(place, f"{name} is {one!r} compiled, but {other!r} on modelx.")


def _agree(one: float, other: float, largest: float) -> bool:
    close = math.isclose(one, other, rel_tol=TOLERANCE, abs_tol=ROUNDING * largest)
    return close or (math.isnan(one) and math.isnan(other))


def _by_name(plan: Plan, figures: Figures) -> dict[str, float]:
    values, account = figures
    ids = [f"{e.id} ({at + 1})" if plan.listed else e.id for at, e in enumerate(plan.values)]
    named = dict(zip(ids, values, strict=True))
    for year, row in account.items():
        named |= {f"{line.id} in year {year}": row[at] for at, line in enumerate(plan.account)}
    return named


def _difference(place: str, what: str) -> Difference:
    return Difference(
        f"{place}: the check against modelx failed. {what}\n"
        "Nothing was written. With --no-compile the whole file runs on modelx."
    )
