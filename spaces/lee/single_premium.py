"""The single premium plan (SPP): a whole-life bond. Its `term` is the years projected in full."""

from formulas.lives.select_mortality import ultimate_rates
from formulas.products.unit_fund import unit_reserve
from lifecells import Input, inherit, override

from . import _unit_linked
from ._costs import yearly_expense

inherit(_unit_linked)

spp_age = Input("SPP: age at entry", unit="years", whole=True, low=0, high=100)
premium = spp_premium = Input("SPP: single premium", unit="£", low=0)
term = spp_projection_years = Input("Years projected", unit="years", whole=True, low=1, high=100)
allocation_rate = spp_allocation = Input("SPP: allocation rate", unit="rate", low=0, high=2)
commission_rate = spp_commission = Input("Commission, of the premium", unit="rate", low=0, high=1)
spp_death_multiple = Input("SPP: death benefit, as a multiple of the units", low=1, high=10)
death_multiple = override(spp_death_multiple)
lapses = spp_lapse = Input("SPP: yearly rate of lapse", unit="rate", low=0, high=1)
criterion = spp_criterion = Input("Target NPV, of initial commission", unit="rate", low=0, high=10)
policies_sold = spp_policies = Input("SPP: policies sold each year", unit="policies", low=0)
surrender_value = unit_reserve  # The units are paid in full.


def entry_age() -> int:
    """Age at entry. A contract may be older than the model policy's limit."""
    return spp_age()


def sum_assured() -> float:
    """The plan guarantees no fixed sum on death."""
    return 0.0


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
    """Whether renewal expenses after the first year are paid monthly, as in section 12.2 alone."""
    return False


def expense_due(m: int) -> float:
    """Renewal expense of policy month m: each year's is paid at its start, unless spread."""
    t = (m + 11) // 12
    if spreads_expenses() and t > 1:
        return yearly_expense(t) / 12
    return yearly_expense(t) if m % 12 == 1 else 0.0


def policy_fee() -> float:
    """The plan has no fee."""
    return 0.0


def earning_months() -> int:
    """Commission is earned at once."""
    return 0


def matures() -> bool:
    """The plan runs for life."""
    return False
