"""A fund that starts each year equal to its reserve, and releases the surplus at the year end."""

from formulas import fund_surplus
from formulas.annual_cash_flow import earned_rate, mean_cash_flow, net_cash_flow
from formulas.held_reserve import brought_forward
from lifecells import inherit

inherit(fund_surplus)


def asset_base(t: int) -> float:
    """Mean assets that earn interest in year t."""
    return brought_forward(t) + mean_cash_flow(t)


def interest(t: int) -> float:
    """Interest earned in year t."""
    return earned_rate(t) * asset_base(t)


def fund(t: int) -> float:
    """Assets at the end of year t, before the surplus is released."""
    return brought_forward(t) + net_cash_flow(t) + interest(t)
