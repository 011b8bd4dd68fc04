"""Totals by group. Chunks are added in the order of the file, so threads make no difference."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifecells.errors import LifecellsError
from lifecells.portfolio.plan import Plan
from lifecells.portfolio.projection import Projection, widened

MOST_GROUPS = 5_000
ALL = "total"

Labels = tuple[str, ...]


@dataclass(frozen=True)
class Group:
    labels: Labels
    policies: float  # An int, unless counts are fractional.
    values: list[float]
    account: dict[int, list[float]]


def grouped(labels: Sequence[Any], positions: Any) -> tuple[list[Labels], Any]:
    """The different sets of labels in these rows, and which of them each row has."""
    groups = np.zeros(len(positions), np.int64)
    if not labels:
        return [()], groups
    for column in labels:
        coded = column.dictionary_encode()
        groups = groups * len(coded.dictionary) + coded.indices.to_numpy()[positions]
        _, firsts, groups = np.unique(groups, return_index=True, return_inverse=True)
    _refuse_too_many(len(firsts))
    found = (column.take(positions[firsts]).to_pylist() for column in labels)
    return list(zip(*found, strict=True)), groups


class Totals:
    def __init__(self, plan: Plan, by: Sequence[str], is_weighted: bool) -> None:
        self.by, self.is_weighted = by, is_weighted
        self.added = [at for at, line in enumerate(plan.values) if line.total]
        self.places: dict[Labels, int] = {}
        self.values = np.zeros((MOST_GROUPS, len(self.added) + 2))  # After rows and policies.
        self.first_year = 0
        self.accounts = np.zeros((0, 0, len(plan.account) + 1))

    def add(
        self, labels: list[Labels], groups: Any, values: Any, counts: Any, found: Projection
    ) -> None:
        """`groups`, `values` and any `counts` are those of the rows that have no fault."""
        first_year, accounts = found.first_year, found.accounts
        places = [self.places.setdefault(each, len(self.places)) for each in labels]
        _refuse_too_many(len(self.places))
        years = accounts.shape[1]
        self.first_year, self.accounts = widened(
            self.first_year, self.accounts, first_year, first_year + years - 1, len(self.places)
        )
        start = first_year - self.first_year
        with np.errstate(all="ignore"):
            added = values.T[self.added] * counts if self.is_weighted else values.T[self.added]
            for at, figures in enumerate([None, counts, *added]):
                self.values[places, at] += np.bincount(groups, figures, len(labels))
            self.accounts[places, start : start + years] += accounts[: len(labels)]

    def groups(self) -> list[Group]:
        """The whole portfolio and then, if it is divided, each group."""
        order = sorted(self.places, key=lambda labels: list(map(natural_order, labels)))
        places = [self.places[each] for each in order]
        with np.errstate(all="ignore"):
            values, accounts = self.values[places].sum(axis=0), self.accounts[places].sum(axis=0)
        if not (np.isfinite(values).all() and np.isfinite(accounts).all()):
            raise LifecellsError("A total is too large a number. Nothing was written.")
        found = [self._group((ALL,) * len(self.by), values, accounts)]
        for labels, place in zip(order, places, strict=True):
            if self.by and self.values[place, 0]:
                found.append(self._group(labels, self.values[place], self.accounts[place]))
        return found

    def _group(self, labels: Labels, values: Any, accounts: Any) -> Group:
        years = enumerate(accounts.tolist(), self.first_year)
        account = {year: figures for year, (count, *figures) in years if count}
        _, policies, *totals = values.tolist()
        return Group(labels, int(policies) if policies.is_integer() else policies, totals, account)


def _refuse_too_many(count: int) -> None:
    if count > MOST_GROUPS:
        raise LifecellsError(
            f"--by gives more than the limit of {MOST_GROUPS:,} groups. "
            "Group by fewer columns, or use --per-policy."
        )


def natural_order(label: str) -> tuple[bool, float, str, str]:
    is_number = re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", label) is not None
    return not is_number, float(label) if is_number else 0.0, label.casefold(), label
