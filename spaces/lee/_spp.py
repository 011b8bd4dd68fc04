"""The single premium plan (SPP): a whole-life bond. Its `term` is the years projected in full."""

from formulas.lives.select_mortality import ultimate_rates
from formulas.products.policy import entry_age
from formulas.products.unit_fund import unit_reserve
from lifecells import Input, override

from ._costs import yearly_expense
from ._unit_linked import premium

spp_allocation = Input("SPP: allocation rate", unit="rate", low=0, high=2)
spp_commission = Input("SPP: commission, of the premium", unit="rate", low=0, high=1)
spp_death_multiple = Input("SPP: death benefit, as a multiple of the units", low=1, high=10)
spp_lapse = Input("SPP: yearly rate of lapse", unit="rate", low=0, high=1)


def qd(t: int) -> float:
    """Rate of mortality in policy year t. With so little at risk, lives are not selected."""
    return ultimate_rates(entry_age() + t - 1)


def lapse_rate(t: int) -> float:
    """Rate of lapse in policy year t."""
    return spp_lapse()


def premium_due(m: int) -> float:
    """Premium due at the start of policy month m."""
    return premium() if m == 1 else 0.0


def spreads_expenses() -> bool:
    """Whether renewal expenses after the first year are paid monthly."""
    return False


def expense_due(m: int) -> float:
    """Renewal expense of policy month m: each year's is paid at its start, unless spread."""
    t = (m + 11) // 12
    if spreads_expenses() and t > 1:
        return yearly_expense(t) / 12
    return yearly_expense(t) if m % 12 == 1 else 0.0


def surrender_value(m: int) -> float:
    """Amount paid on surrender at the end of policy month m: the units in full."""
    return unit_reserve(m)


def allocation_rate() -> float:
    """Share of the premium that buys units."""
    return spp_allocation()


def commission_rate() -> float:
    """Commission, of the premium."""
    return spp_commission()


@override
def death_multiple() -> float:
    """Benefit on death, as a multiple of the units."""
    return spp_death_multiple()


def policy_fee() -> float:
    """The plan has no fee."""
    return 0.0


def earning_months() -> int:
    """Commission is earned at once."""
    return 0


def matures() -> bool:
    """The plan runs for life."""
    return False
