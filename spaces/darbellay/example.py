"""The illustration of section 3.3: a company that puts all its equity into new business."""

from formulas.value import embedded_value
from lifecells import Input, inherit

inherit(embedded_value)

example_opening_net_assets = Input("Net assets at the start of the year", unit="cu")
example_closing_net_assets = Input("Net assets at the end of the year", unit="cu")
example_opening_stock = Input("Business in force at the start of the year", unit="cu")
example_closing_stock = Input("Business in force at the end of the year", unit="cu")


def net_assets(t: int) -> float:
    """Net assets at the end of year t; the year shown is year 0."""
    return example_opening_net_assets() if t < 0 else example_closing_net_assets()


def vif(t: int) -> float:
    """Value of the business in force at the end of year t."""
    return example_opening_stock() if t < 0 else example_closing_stock()
