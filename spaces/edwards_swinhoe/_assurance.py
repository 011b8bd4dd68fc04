"""Cash flows, in dollars, of the term assurance that shows the many-year valuation."""

from formulas.interest import simple_interest
from formulas.lives import year_end_withdrawals
from formulas.lives.decrements import deaths, lp
from lifecells import Input, Required, inherit

inherit(simple_interest, year_end_withdrawals)

last_year = mos_term = Input("Term of the policy", unit="years", whole=True, low=1, high=80)
mos_premium = Input("First yearly premium of a policy", unit="dollars", low=0.01)
mos_premium_growth = Input("Yearly step in the premium", unit="rate", low=-0.5, high=0.5)
mos_sum_insured = Input("Sum insured of a policy", unit="dollars", low=0.01)
mos_acquisition = Input("Acquisition cost of a policy", unit="dollars", low=0)
maintenance = Required("Maintenance cost of a policy in year t", by="t")


def premiums(t: int) -> float:
    """Premiums at the start of year t."""
    return lp(t - 1) * mos_premium() * (1 + mos_premium_growth()) ** (t - 1)


def expenses(t: int) -> float:
    """Acquisition and maintenance costs at the start of year t."""
    return lp(t - 1) * (maintenance(t) + (mos_acquisition() if t == 1 else 0.0))


def death_claims(t: int) -> float:
    """Death claims, in the middle of year t."""
    return deaths(t) * mos_sum_insured()


def surrenders(t: int) -> float:
    """Nothing is paid on lapse."""
    return 0.0


def maturities(t: int) -> float:
    """Nothing is paid on expiry."""
    return 0.0
