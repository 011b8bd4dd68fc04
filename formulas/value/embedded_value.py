"""The embedded value of a company, with its net assets, and the yearly increase in it."""

from lifecells import Required

net_assets = Required("Shareholders' net assets at the end of year t", by="t")
vif = Required("Value of the business in force at the end of year t", by="t")


def embedded_value(t: int) -> float:
    """Net assets and the value of the business in force, at the end of year t."""
    return net_assets(t) + vif(t)


def value_added(t: int) -> float:
    """Increase in the embedded value over year t."""
    return embedded_value(t) - embedded_value(t - 1)
