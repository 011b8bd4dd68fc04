"""The embedded value of a company, with its net assets, and the yearly increase in it."""

from lifecells import Input

net_assets = Input("Shareholders' net assets at the end of year t", by="t")
stock = Input("Value of the business in force at the end of year t", by="t")


def embedded_value(t: int) -> float:
    """Net assets and the value of the business in force, at the end of year t."""
    return net_assets(t) + stock(t)


def value_added(t: int) -> float:
    """Increase in the embedded value over year t."""
    return embedded_value(t) - embedded_value(t - 1)
