"""Best estimate liability and the value of a profit carrier, per policy in force.

The cash flows of year t are those of one policy in force at its start.
"""

from formulas.annual_cash_flow import earned_rate, mean_cash_flow, net_cash_flow
from lifecells import Input

last_year = Input("Last year with cash flows", unit="years", whole=True)
persistency = Input("Share of the policies starting year t that stay in force", by="t")
carrier = Input("Profit carrier of year t, valued at the end of the year", by="t")


def year_end_cost(t: int) -> float:
    """Outgo less income of year t, with interest to the end of the year."""
    return -net_cash_flow(t) - earned_rate(t) * mean_cash_flow(t)


def BEL(t: int) -> float:
    """Best estimate liability at the end of year t; at 0, before any premium or expense."""
    if t >= last_year():
        return 0.0
    return (year_end_cost(t + 1) + persistency(t + 1) * BEL(t + 1)) / (1 + earned_rate(t + 1))


def carrier_value(t: int) -> float:
    """Value at the end of year t of the profit carrier of later years."""
    if t >= last_year():
        return 0.0
    return (carrier(t + 1) + persistency(t + 1) * carrier_value(t + 1)) / (1 + earned_rate(t + 1))
