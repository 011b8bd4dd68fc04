"""What a run gives back."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lifecells.portfolio.periods import Periods
from lifecells.portfolio.plan import Line, Plan
from lifecells.portfolio.totals import Group

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Results:
    """`values` and `account` are DataFrames. Grouped, they start with the labels "total"."""

    policies: float  # The sum of any counts, and an int unless they are fractional.
    skipped: int
    files: list[Path]
    record: dict[str, Any] = field(repr=False)
    plan: Plan = field(repr=False)
    by: list[str] = field(repr=False)
    groups: list[Group] = field(repr=False)
    periods: Periods = field(default=Periods(), repr=False)

    @property
    def count_line(self) -> Line:
        is_whole = all(isinstance(each.policies, int) for each in self.groups)
        return Line("policies", "", "Policies", format="#,##0" if is_whole else "#,##0.00")

    @property
    def value_lines(self) -> list[Line]:
        return [line for line in self.plan.values if line.total]

    def value_rows(self) -> Iterator[list[Any]]:
        return ([*each.labels, each.policies, *each.values] for each in self.groups)

    def account_rows(self) -> Iterator[list[Any]]:
        for group in self.groups:
            yield from ([*group.labels, year, *row] for year, row in group.account.items())

    @property
    def values(self) -> "pd.DataFrame":
        import pandas as pd

        names = [*self.by, "policies", *(line.id for line in self.value_lines)]
        return pd.DataFrame(list(self.value_rows()), columns=names)

    @property
    def account(self) -> "pd.DataFrame":
        import pandas as pd

        names = [*self.by, self.periods.name, *(line.id for line in self.plan.account)]
        frame = pd.DataFrame(list(self.account_rows()), columns=names)
        if self.periods.are_months:
            frame["month"] = pd.PeriodIndex(frame["month"].map(self.periods.label), freq="M")
        return frame
