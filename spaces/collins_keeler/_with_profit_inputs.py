"""The amounts behind the with-profit layout. Excess assets are the whole fund's, not a share."""

from lifecells import Input

with_profit_opening_share = Input(
    "Shareholders' opening share of the excess assets", unit="share", low=0, high=1
)
with_profit_closing_share = Input(
    "Shareholders' closing share of the excess assets", unit="share", low=0, high=1
)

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
