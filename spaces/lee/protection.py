"""The protection plan: whole-life cover, front-end loaded. Most of its terms are inferred."""

from formulas.products.unit_fund import unit_reserve
from lifecells import Input, inherit, override

from . import _regular

inherit(_regular)

entry_age = protection_age = Input("Age at entry", unit="years", whole=True, low=0, high=120)
premium = protection_premium = Input("Protection plan: annual premium", unit="£", low=0)
sum_assured = protection_sum_assured = Input("Protection: least death benefit", unit="£", low=0)
term = protection_projection_years = Input(
    "Protection plan: years projected in full", unit="years", whole=True, low=1, high=100
)
allocation_rate = protection_allocation = Input("Allocation rate", unit="rate", low=0, high=2)
commission_rate = protection_commission = Input(
    "Protection plan: initial commission, of a year's premium", unit="rate", low=0, high=3
)
earning_months = protection_earning_months = Input(
    "Protection plan: earning period of commission", unit="months", whole=True, low=0, high=120
)
protection_nil_months = Input("Months buying no units", unit="months", whole=True, low=0, high=120)
nil_months = override(protection_nil_months)
surrender_value = unit_reserve  # The units are paid in full.


def matures() -> bool:
    """The plan runs for life."""
    return False
