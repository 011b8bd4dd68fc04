"""Shareholders' net assets, rolled forward from the start of year 0."""

from lifecells import Input

initial_net_assets = Input("Net assets at the start of year 0")
net_asset_rate = Input("Return on net assets", unit="rate", low=-0.5, high=1)
net_asset_tax_rate = Input("Tax on the return on net assets", unit="rate", low=0, high=1)
dividend_rate = Input("Share of a year's distributable profit paid out", unit="rate", low=0, high=1)
surplus = Input("Distributable profit at the end of year t", by="t")
contribution = Input("Capital paid in by shareholders at the end of year t", by="t")


def interest_on_net_assets(t: int) -> float:
    """Interest of year t, after tax. Interest charged on a deficit gets no relief."""
    return net_asset_rate() * (net_assets(t - 1) - net_asset_tax_rate() * max(net_assets(t - 1), 0))


def dividend(t: int) -> float:
    """Dividend paid at the end of year t."""
    return dividend_rate() * max(surplus(t), 0)


def capital_adjustment(t: int) -> float:
    """Capital paid in less the dividend paid out, at the end of year t."""
    return contribution(t) - dividend(t)


def net_assets(t: int) -> float:
    """Net assets at the end of year t."""
    if t < 0:
        return initial_net_assets()
    return net_assets(t - 1) + interest_on_net_assets(t) + surplus(t) + capital_adjustment(t)
