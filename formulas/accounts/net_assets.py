"""Shareholders' net assets, rolled forward, and the return on the whole embedded value."""

from formulas.value.embedded_value import embedded_value, value_added
from formulas.value.in_force import surplus
from lifecells import Input, Required

initial_net_assets = Input("Net assets at the start of the first year")
net_asset_rate = Input("Return on net assets", unit="rate", low=-0.5, high=1)
net_asset_tax_rate = Input("Tax on the return on net assets", unit="rate", low=0, high=1)
capital_adjustment = Required("Capital paid in less dividends, at the end of year t", by="t")


def first_year() -> int:
    """Number of the first year."""
    return 0


def interest_on_net_assets(t: int) -> float:
    """Interest of year t, after tax. Interest charged on a deficit gets no relief."""
    return net_asset_rate() * (net_assets(t - 1) - net_asset_tax_rate() * max(net_assets(t - 1), 0))


def net_assets(t: int) -> float:
    """Net assets at the end of year t."""
    if t < first_year():
        return initial_net_assets()
    return net_assets(t - 1) + interest_on_net_assets(t) + surplus(t) + capital_adjustment(t)


def total_rate_of_return(t: int) -> float | str:
    """Value added in year t before dividends and new capital, over the opening embedded value."""
    if embedded_value(t - 1) == 0:
        return "no opening value"
    return (value_added(t) - capital_adjustment(t)) / embedded_value(t - 1)
