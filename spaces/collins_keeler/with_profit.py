"""What a with-profit cohort contributes to net assets, future transfers and excess assets.

The excess assets that are typed in are the whole fund's, not the shareholders' share.
"""

from lifecells import Columns, Input, Parameter, inherit, keys

from . import _movement
from ._rates import expected_earned_rate, risk_discount_rate

inherit(_movement)

cohort = Parameter("new or in_force", example="in_force")

with_profit_opening_share = Input("Opening share of the excess assets", unit="share", low=0, high=1)
with_profit_closing_share = Input("Closing share of the excess assets", unit="share", low=0, high=1)

value_file = Columns("with_profit_values", unit="pounds", by="cohort")
with_profit_transfers = value_file("transfers", "Value of transfers, at the start or at sale")
with_profit_excess_assets = value_file("excess_assets", "Excess assets, at the start or at sale")
with_profit_expected_profit = value_file("expected_profit", "Transfer expected in the year")

variance_file = Columns("with_profit_variances", unit="pounds", by="source_of_variance")
in_force_net_assets_variance = variance_file(
    "in_force_net_assets", "In force: variance of net assets"
)
in_force_transfers_variance = variance_file(
    "in_force_transfers", "In force: variance of the value of transfers"
)
in_force_excess_assets_variance = variance_file(
    "in_force_excess_assets", "In force: variance of the excess assets"
)
new_net_assets_variance = variance_file("new_net_assets", "New sales: variance of the net assets")
new_transfers_variance = variance_file("new_transfers", "New sales: variance of transfers' value")
new_excess_assets_variance = variance_file("new_excess_assets", "New: variance of excess assets")

change_file = Columns("with_profit_changes", unit="pounds", by="assumption")
in_force_transfers_change = change_file("in_force_transfers", "In force: new basis, on transfers")
in_force_excess_assets_change = change_file(
    "in_force_excess_assets", "In force: new basis, on excess assets"
)
new_transfers_change = change_file("new_transfers", "New sales: new basis, on the transfers")
new_excess_assets_change = change_file(
    "new_excess_assets", "New sales: new basis, on excess assets"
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
