"""The regular premium plan (RPP): a savings endowment with actuarially funded capital units."""

from formulas.products.unit_fund import capital_units, unit_reserve
from lifecells import Input, inherit, override

from . import _regular

inherit(_regular)

entry_age = rpp_age = Input("RPP: age at entry", unit="years", whole=True, low=0, high=120)
premium = rpp_premium = Input("RPP: annual premium, payable monthly", unit="£", low=0)
term = rpp_term = Input("RPP: term", unit="years", whole=True, low=1, high=100)
rpp_guarantee_share = Input("Least death benefit, of all premiums due", unit="rate", low=0, high=10)
allocation_rate = rpp_allocation = Input("RPP: allocation rate", unit="rate", low=0, high=2)
commission_rate = rpp_commission = Input("Initial, of annual premium", unit="rate", low=0, high=3)
earning_months = rpp_earning_months = Input(
    "RPP: months over which commission is earned", unit="months", whole=True, low=0, high=120
)
rpp_capital_months = Input("Months of capital units", unit="months", whole=True, low=0, high=120)
capital_months = override(rpp_capital_months)
rpp_funding_rate = Input("RPP: rate of actuarial funding", unit="rate", low=0, high=0.5)
funding_rate = override(rpp_funding_rate)
rpp_surrender_penalty = Input("Penalty, of capital units' face value", unit="rate", low=0, high=1)
rpp_first_surrender_month = Input("First month with a cash value", unit="months", whole=True, low=0)
criterion = rpp_criterion = Input("Target NPV, of initial commission", unit="rate", low=0, high=10)
policies_sold = rpp_policies = Input("RPP: policies sold each year", unit="policies", low=0)


def sum_assured() -> float:
    """Guaranteed least benefit on death."""
    return rpp_guarantee_share() * premium() * term()


def surrender_value(m: int) -> float:
    """Amount paid on surrender at the end of policy month m."""
    if m < rpp_first_surrender_month():
        return 0.0
    return max(unit_reserve(m) - rpp_surrender_penalty() * capital_units(m), 0)


def matures() -> bool:
    """The units are paid out at the end of the term."""
    return True
