"""What a with-profit cohort contributes to net assets, future transfers and excess assets.

The excess assets that are typed in are the whole fund's, not the shareholders' share.
"""

from lifecells import Input, Parameter, inherit, keys

from . import _movement
from ._rates import expected_earned_rate, risk_discount_rate

inherit(_movement)

cohort = Parameter("new or in_force", example="in_force")

with_profit_opening_share = Input("Opening share of the excess assets", unit="share", low=0, high=1)
with_profit_closing_share = Input("Closing share of the excess assets", unit="share", low=0, high=1)

with_profit_transfers = Input(
    "Value of shareholders' transfers, at the start or at sale",
    unit="pounds",
    by="cohort",
    table="with_profit_values",
    column="transfers",
)
with_profit_excess_assets = Input(
    "Excess assets of the fund, at the start or at sale",
    unit="pounds",
    by="cohort",
    table="with_profit_values",
    column="excess_assets",
)
with_profit_expected_profit = Input(
    "Shareholders' transfer expected in the year",
    unit="pounds",
    by="cohort",
    table="with_profit_values",
    column="expected_profit",
)

in_force_net_assets_variance = Input(
    "In force: variance of the net assets",
    unit="pounds",
    by="source_of_variance",
    table="with_profit_variances",
    column="in_force_net_assets",
)
in_force_transfers_variance = Input(
    "In force: variance of the value of transfers",
    unit="pounds",
    by="source_of_variance",
    table="with_profit_variances",
    column="in_force_transfers",
)
in_force_excess_assets_variance = Input(
    "In force: variance of the excess assets",
    unit="pounds",
    by="source_of_variance",
    table="with_profit_variances",
    column="in_force_excess_assets",
)
new_net_assets_variance = Input(
    "New sales: variance of the net assets",
    unit="pounds",
    by="source_of_variance",
    table="with_profit_variances",
    column="new_net_assets",
)
new_transfers_variance = Input(
    "New sales: variance of the value of transfers",
    unit="pounds",
    by="source_of_variance",
    table="with_profit_variances",
    column="new_transfers",
)
new_excess_assets_variance = Input(
    "New sales: variance of the excess assets",
    unit="pounds",
    by="source_of_variance",
    table="with_profit_variances",
    column="new_excess_assets",
)

in_force_transfers_change = Input(
    "In force: effect of new assumptions on the value of transfers",
    unit="pounds",
    by="assumption",
    table="with_profit_changes",
    column="in_force_transfers",
)
in_force_excess_assets_change = Input(
    "In force: effect of new assumptions on the excess assets",
    unit="pounds",
    by="assumption",
    table="with_profit_changes",
    column="in_force_excess_assets",
)
new_transfers_change = Input(
    "New sales: effect of new assumptions on the value of transfers",
    unit="pounds",
    by="assumption",
    table="with_profit_changes",
    column="new_transfers",
)
new_excess_assets_change = Input(
    "New sales: effect of new assumptions on the excess assets",
    unit="pounds",
    by="assumption",
    table="with_profit_changes",
    column="new_excess_assets",
)


def columns() -> tuple[str, ...]:
    """The parts of the embedded value."""
    return ("net_assets", "transfers", "excess_assets")


def steps() -> tuple[str, ...]:
    """The steps that make up the cohort's contribution."""
    return (
        "sales",
        "planned_return",
        "expected_profit",
        "variance",
        "basis_change",
        "share_change",
    )


def share(column: str) -> float:
    """Shareholders' opening share of a part."""
    return with_profit_opening_share() if column == "excess_assets" else 1.0


def opening(column: str) -> float:
    """A part at the start of the year or at sale, before the shareholders' share is taken."""
    if len(keys(with_profit_transfers)) != 2:
        raise ValueError("with_profit_values must have two rows: in_force and new")
    if column == "net_assets":
        return 0.0
    if column == "transfers":
        return with_profit_transfers(cohort)
    return with_profit_excess_assets(cohort)


def variance(source: str, column: str) -> float:
    """Variance of a part from one source, before the shareholders' share is taken."""
    new = cohort == "new"
    if column == "net_assets":
        return new_net_assets_variance(source) if new else in_force_net_assets_variance(source)
    if column == "transfers":
        return new_transfers_variance(source) if new else in_force_transfers_variance(source)
    return new_excess_assets_variance(source) if new else in_force_excess_assets_variance(source)


def change(item: str, column: str) -> float:
    """Effect on a part of one change of assumption, before the shareholders' share is taken."""
    new = cohort == "new"
    if column == "net_assets":
        return 0.0
    if column == "transfers":
        return new_transfers_change(item) if new else in_force_transfers_change(item)
    return new_excess_assets_change(item) if new else in_force_excess_assets_change(item)


def whole(step: str, column: str) -> float:
    """Effect of a step on a part, before the shareholders' share is taken."""
    if step == "opening":
        return 0.0 if cohort == "new" else opening(column)
    if step == "sales":
        return opening(column) if cohort == "new" else 0.0
    if step == "planned_return":
        rate = risk_discount_rate() if column == "transfers" else expected_earned_rate()
        return rate * opening(column)
    if step == "expected_profit":
        if column == "excess_assets":
            return 0.0
        return with_profit_expected_profit(cohort) * (1 if column == "net_assets" else -1)
    if step == "variance":
        return sum(variance(source, column) for source in keys(new_transfers_variance))
    if step == "basis_change":
        return sum(change(item, column) for item in keys(new_transfers_change))
    raise ValueError("the statement has no such step")


def closing_excess_assets() -> float:
    """The fund's excess assets at the end of the year."""
    moved = sum(whole(step, "excess_assets") for step in steps() if step != "share_change")
    return whole("opening", "excess_assets") + moved


def entry(step: str, column: str) -> float:
    """Effect of a step on the shareholders' interest in a part."""
    if step != "share_change":
        return share(column) * whole(step, column)
    if column != "excess_assets":
        return 0.0
    return (with_profit_closing_share() - with_profit_opening_share()) * closing_excess_assets()
