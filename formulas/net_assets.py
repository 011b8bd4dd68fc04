"""Shareholders' net assets, rolled forward from the start of the first year."""

from lifecells import Input

initial_net_assets = Input("Net assets at the start of the first year")
net_asset_rate = Input("Return on net assets", unit="rate", low=-0.5, high=1)
net_asset_tax_rate = Input("Tax on the return on net assets", unit="rate", low=0, high=1)
surplus = Input("Distributable profit at the end of year t", by="t")
capital_adjustment = Input("Capital paid in less dividends, at the end of year t", by="t")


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
