"""Best estimate liability, value of a profit carrier, and natural reserve, per policy in force.

The cash flows of year t are those of one policy in force at its start. The natural reserve is on
the pricing basis, with all profit loaded as a level share of the carrier.
"""

from formulas.accounts.revenue_account import net_cash_flow
from formulas.interest.discounting import earned_rate
from formulas.interest.simple_interest import mean_cash_flow
from formulas.lives.decrements import persistency
from lifecells import Required, override

last_year = Required("Last year with cash flows", unit="years")
carrier = Required("Profit carrier of year t, valued at the end of the year", by="t")


@override
def lp(t: int) -> float:
    """Each year's cash flows are per policy in force at its start."""
    return 1.0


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


def natural_margin() -> float:
    """Share of the carrier that makes the reserve nil at issue; negative if business loses."""
    return -BEL(0) / carrier_value(0)


def natural_reserve(t: int) -> float:
    """Natural reserve per policy in force at the end of year t."""
    return BEL(t) + natural_margin() * carrier_value(t)
