"""The protection plan: whole-life cover, front-end loaded. Its `term` is the years projected."""

from formulas.products.unit_fund import unit_reserve
from lifecells import Input, inherit, override

from . import _regular

inherit(_regular)

protection_allocation = Input("Protection plan: allocation rate", unit="rate", low=0, high=2)
protection_commission = Input(
    "Protection plan: initial commission, of a year's premium", unit="rate", low=0, high=3
)
protection_earning_months = Input(
    "Protection plan: months over which commission is earned",
    unit="months",
    whole=True,
    low=0,
    high=120,
)
protection_nil_months = Input(
    "Protection plan: months that buy no units", unit="months", whole=True, low=0, high=120
)


def surrender_value(m: int) -> float:
    """Amount paid on surrender at the end of policy month m: the units in full."""
    return unit_reserve(m)


def allocation_rate() -> float:
    """Share of a premium, after the fee, that buys units."""
    return protection_allocation()


def commission_rate() -> float:
    """Initial commission, of a year's premium."""
    return protection_commission()


def earning_months() -> int:
    """Months over which initial commission is earned."""
    return protection_earning_months()


@override
def nil_months() -> int:
    """Months whose premiums buy no units."""
    return protection_nil_months()


def matures() -> bool:
    """The plan runs for life."""
    return False
