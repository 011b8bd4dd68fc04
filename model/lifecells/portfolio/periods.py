"""The steps of a run's account as calendar months, or added up by calendar year."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from lifecells.errors import LifecellsError, notices
from lifecells.functions.dates import date_of, month_end
from lifecells.inputs.dates import calendar_date
from lifecells.portfolio.plan import Column, Line, Plan
from lifecells.portfolio.totals import Group


@dataclass(frozen=True)
class Periods:
    """With no `first_month`, steps keep their numbers."""

    first_month: int | None = None  # Of step 0, as 12 times its year and the months before it.
    yearly: bool = False

    @property
    def are_months(self) -> bool:
        return self.first_month is not None and not self.yearly

    @property
    def name(self) -> str:
        return "month" if self.are_months else "year"

    def label(self, step: int) -> int | str:
        """A month is written 2026-01, which sorts rightly."""
        if not self.are_months:
            return step
        year, month = self._month(step)
        return f"{year}-{month:02}"

    def last_day(self, step: int) -> int:
        try:
            return month_end(date_of(*self._month(step), 1))
        except ValueError as error:
            raise LifecellsError(f"step {step} of the account has no month: {error}.") from None

    def gathered(self, groups: list[Group], lines: tuple[Line, ...]) -> list[Group]:
        """The first group is the whole portfolio. Every group's balance is taken at that one's
        last month of the year, so that the groups still add up to it."""
        if not self.yearly:
            return groups
        last_steps = {self._month(step)[0]: step for step in groups[0].account}
        found = []
        for group in groups:
            years: dict[int, list[float]] = {}
            for step, figures in group.account.items():
                year = self._month(step)[0]
                totals = years.setdefault(year, [0.0] * len(lines))
                for at, line in enumerate(lines):
                    totals[at] += figures[at] if step == last_steps[year] or not line.balance else 0
            found.append(replace(group, account=years))
        return found

    def _month(self, step: int) -> tuple[int, int]:
        year, before = divmod((self.first_month or 0) + step, 12)
        return year, before + 1


def periods_of(plan: Plan, columns: Iterable[Column], yearly: bool) -> Periods:
    if not plan.start:
        if yearly:
            raise LifecellsError(
                "--yearly needs an account by months. Under [portfolio] in the layout, add "
                'step = "month", and name the date of step 0, as in start = "valuation_date".'
            )
        return Periods()
    basis = plan.cells.basis
    if any(each.name == plan.start for each in columns):
        raise LifecellsError(
            f"the months are counted from '{plan.start}', so it cannot differ by policy. "
            f"Add --column {plan.start}=none, and give its value with --set."
        )
    if plan.start in basis.unsupplied:
        raise LifecellsError(basis.lack_of(plan.start))
    if yearly:
        flows, balances = (
            ", ".join(each.id for each in plan.account if each.balance is wanted) or "none"
            for wanted in (False, True)
        )
        notices.warning(
            f"Added up over each year: {flows}. At its last month (balance = true): {balances}."
        )
    # Step 1 is January, whether the start is 31 December or 1 January.
    eve = calendar_date(int(basis.value(plan.start)) - 1)
    return Periods(12 * eve.year + eve.month - 1, yearly)
