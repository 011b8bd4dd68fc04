"""What projecting some policies gives, whether compiled or on modelx."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from lifecells.errors import LifecellsError

if TYPE_CHECKING:
    from lifecells.portfolio.plan import Line

MOST_FIGURES = 10_000_000


@dataclass
class Projection:
    values: Any  # By policy and line. Unlike the accounts, never weighted.
    first_year: int
    accounts: Any  # By group, year and line, after a first line that counts the rows.
    faults: dict[int, Any]  # By policy. Such a policy is in no account.


def widened(
    first_year: int, accounts: Any, low: int, high: int, groups: int = 0
) -> tuple[int, Any]:
    """The accounts, with room for the years from low to high and for so many groups."""
    count, years, lines = accounts.shape
    if years and high < low:
        low, high = first_year, first_year
    start = min(low, first_year) if years else low
    end = max(high + 1, first_year + years) if years else high + 1
    shape = max(count, groups), end - start, lines
    if shape == accounts.shape:
        return first_year, accounts
    if shape[0] * shape[1] * lines > MOST_FIGURES:
        raise LifecellsError(
            f"Accounts for the years {start:,} to {end - 1:,}, for every group, pass the limit of "
            f"{MOST_FIGURES:,} figures. Group --by fewer columns, or use --per-policy."
        )
    wider = np.zeros(shape)
    if years:
        wider[:count, first_year - start : first_year - start + years] = accounts
    return start, wider


def not_a_number(line: "Line") -> str:
    return f"'{line.id}' is not a finite number, so it cannot be added up."
