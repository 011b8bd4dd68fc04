"""Profit test of a new specimen policy, by entry age, priced to earn the required return."""

from formulas.accounts.revenue_account import surplus
from formulas.products.premium_costs import cost_share
from formulas.value.in_force import risk_discount_rate, vif
from lifecells import Input, Parameter, Space, keys, solve

from ._endowment import term
from ._reserve import Commutation, paying_term

age = Parameter("Age next birthday at entry", example=40)

Policy = Space()

sum_assured = specimen_sum_assured = Input("Sum assured of a specimen policy", unit="rands", low=1)
classical_loading = Input("Yearly loading of the classical formula", unit="per 1,000", low=0)
premium_decimals = Input("Decimals of a premium rate per 1,000", whole=True, low=0, high=12)
fixed_premium_rates = Input(
    "Premium rates to hold instead of solving",
    unit="per 1,000",
    by="entry_age",
    low=0.01,
    high=2000,
    gaps=True,
    optional=True,
)


def entry_age() -> int:
    """Age next birthday at entry."""
    return age


def duration() -> int:
    """No year end has passed: the policy is new."""
    return 0


def existing_bonus() -> float:
    """A new policy has no bonus."""
    return 0.0


def premium() -> float:
    """Annual premium, in rands."""
    return premium_rate() * sum_assured() / 1000


def value_less_strain() -> float:
    """Embedded value less the strain, at the first year end: nil at the required return."""
    return surplus(1) + vif(1)


def solved_rate() -> float:
    """Premium per 1,000 at which the embedded value equals the strain."""
    rate = solve(lambda trial: Policy[age].given(premium_rate=trial).value_less_strain(), near=50)
    if rate <= 0:
        raise ValueError("no premium earns the return: commission and expenses take all of it")
    return rate


def premium_rate() -> float:
    """Annual premium per 1,000 of sum assured, as charged."""
    if age in keys(fixed_premium_rates):
        return fixed_premium_rates(age)
    return round(solved_rate(), premium_decimals())


def present_value() -> float:
    """Value at entry of all surplus, per 10,000 of annual premium."""
    return 10_000 * value_less_strain() / (1 + risk_discount_rate()) ** (1 / 2) / premium()


def final_surplus() -> float:
    """Surplus of the last complete calendar year."""
    return surplus(term())


def classical_rate() -> float:
    """Premium per 1,000 by the classical formula, which allows for bonus in its interest rate."""
    benefits = 1000 * Commutation["net_of_bonus"].endowment_assurance(age, term())
    loadings = classical_loading() * Commutation["fund"].annuity_due(age, term())
    paying = Commutation["fund"].annuity_due(age, paying_term())
    return (benefits + loadings) / (paying - cost_share(1))
