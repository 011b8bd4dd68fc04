"""The regular premium plan (RPP): a savings endowment with actuarially funded capital units."""

from formulas.products.unit_fund import capital_units, unit_reserve
from lifecells import Input, inherit, override

from . import _regular

inherit(_regular)

rpp_allocation = Input("RPP: allocation rate", unit="rate", low=0, high=2)
rpp_commission = Input("RPP: initial commission, of a year's premium", unit="rate", low=0, high=3)
rpp_earning_months = Input(
    "RPP: months over which commission is earned", unit="months", whole=True, low=0, high=120
)
rpp_capital_months = Input(
    "RPP: months that buy capital units", unit="months", whole=True, low=0, high=120
)
rpp_funding_rate = Input("RPP: rate of actuarial funding", unit="rate", low=0, high=0.5)
rpp_surrender_penalty = Input(
    "RPP: deduction on surrender, of capital units' face value", unit="rate", low=0, high=1
)
rpp_first_surrender_month = Input(
    "RPP: first month with a surrender value", unit="months", whole=True, low=0
)


def surrender_value(m: int) -> float:
    """Amount paid on surrender at the end of policy month m."""
    if m < rpp_first_surrender_month():
        return 0.0
    return max(unit_reserve(m) - rpp_surrender_penalty() * capital_units(m), 0)


def allocation_rate() -> float:
    """Share of a premium, after the fee, that buys units."""
    return rpp_allocation()


def commission_rate() -> float:
    """Initial commission, of a year's premium."""
    return rpp_commission()


def earning_months() -> int:
    """Months over which initial commission is earned."""
    return rpp_earning_months()


@override
def capital_months() -> int:
    """Last month that buys capital units."""
    return rpp_capital_months()


@override
def funding_rate() -> float:
    """Rate of actuarial funding of capital units."""
    return rpp_funding_rate()


def matures() -> bool:
    """The units are paid out at the end of the term."""
    return True
