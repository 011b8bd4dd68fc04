"""Profit test of the specimen policy at the office's premium rate, by entry age."""

from formulas.accounts.revenue_account import surplus
from formulas.products.premium_costs import cost_share
from lifecells import Input, Space

from ._endowment import term
from ._reserve import Commutation, paying_term
from ._specimen import age

Rates = Space()

classical_loading = Input("Yearly loading of the classical formula", unit="per 1,000", low=0)


def premium_rate() -> float:
    """Annual premium per 1,000 of sum assured."""
    return Rates.premium_rate(age)


def final_surplus() -> float:
    """Surplus of the last complete calendar year."""
    return surplus(term())


def classical_rate() -> float:
    """Premium per 1,000 by the classical formula, which allows for bonus in its interest rate."""
    benefits = 1000 * Commutation["net_of_bonus"].endowment_assurance(age, term())
    loadings = classical_loading() * Commutation["fund"].annuity_due(age, term())
    return (benefits + loadings) / (
        Commutation["fund"].annuity_due(age, paying_term()) - cost_share(1)
    )
