"""The lines of the account that all three applications share, for a cohort of policies."""

from formulas import year_end_withdrawals, yearly_account
from formulas.decrements import deaths, lp
from lifecells import Space, inherit

from ._business import business_name, term

inherit(year_end_withdrawals, yearly_account)

Tariff = Space()


def tariff() -> Space:
    """Premiums, benefits and reserves per policy."""
    return Tariff[business_name()]


def premiums(t: int) -> float:
    """Premiums received at the start of policy year t."""
    return lp(t - 1) * tariff().premium_due(t)


def death_claims(t: int) -> float:
    """Death claims paid at the end of policy year t."""
    return deaths(t) * tariff().sum_assured()


def survival_benefits(t: int) -> float:
    """Maturities and annuities paid at the end of policy year t."""
    return lp(t) * tariff().survival_benefit(t)


def reserve(t: int) -> float:
    """Reserve held at the end of policy year t, after any maturities."""
    if t == 0 or t == term():
        return 0.0
    return lp(t) * tariff().policy_value(t)
