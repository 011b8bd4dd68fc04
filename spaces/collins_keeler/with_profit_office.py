"""A with-profit company: its embedded value in three parts, and its variances over both cohorts."""

from lifecells import Input, Space, inherit

from . import _company

inherit(_company)

WithProfit = Space()

initial_net_assets = with_profit_net_assets = Input("Opening net assets", unit="pounds")
with_profit_capital_adjustment = Input("Capital injected less dividends", unit="pounds")


def columns() -> tuple[str, ...]:
    """The parts of the embedded value."""
    return business("in_force").columns()


def business(cohort: str) -> Space:
    """The contribution of a cohort."""
    return WithProfit[cohort]


def capital_adjustment(t: int) -> float:
    """Capital injected less dividends, at the year end."""
    return with_profit_capital_adjustment()


def variance(source: str, column: str) -> float:
    """Shareholders' variance from one source, in one part or the total."""
    if column == "total":
        return sum(variance(source, each) for each in columns())
    new, in_force = business("new"), business("in_force")
    whole = new.variance(source, column) + in_force.variance(source, column)
    return in_force.share(column) * whole


def change(item: str, column: str) -> float:
    """Effect on shareholders of one change of assumption, in one part or the total."""
    if column == "total":
        return sum(change(item, each) for each in columns())
    new, in_force = business("new"), business("in_force")
    return in_force.share(column) * (new.change(item, column) + in_force.change(item, column))


def all_variances(column: str) -> float:
    """The variances and changes of assumption of both cohorts, in one part or the total."""
    steps = ("variance", "basis_change")
    return sum(business(each).line(step, column) for each in ("in_force", "new") for step in steps)
