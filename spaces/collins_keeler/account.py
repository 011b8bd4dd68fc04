"""Statutory account of a cohort for the reported year, t = 1: reserves and sources of profit.

All costs are met from the year's premiums, so initial costs show in the new cohort's gain from
loadings, and not as a strain.
"""

from formulas.accounts.revenue_account import net_cash_flow, reserve_increase
from formulas.interest.simple_interest import asset_base, mean_cash_flow
from formulas.reporting.analysis_of_surplus import reserve_total
from lifecells import Parameter, Space

from ._cohort import entries, parts
from ._rates import pricing_rate, valuation_rate

experience = Parameter("expected, actual or pricing", example="actual")

Assumptions = Space()


def earned_rate(t: int) -> float:
    """Rate of interest earned."""
    return Assumptions.interest_rate(experience)


def reserve(t: int) -> float:
    """Statutory reserve at the start of the year (t = 0), and as developed to its end."""
    if t == 0:
        return sum(entries(k, experience).opening_reserve() for k in parts(1))
    return reserve_total(t)


def premiums(t: int) -> float:
    """Premiums received."""
    return sum(entries(k, experience).premiums() for k in parts(t))


def loadings(t: int) -> float:
    """Loadings in the premiums, on the valuation basis."""
    return sum(entries(k, experience).loadings() for k in parts(t))


def expenses(t: int) -> float:
    """Commission and expenses."""
    return sum(entries(k, experience).expenses() for k in parts(t))


def death_claims(t: int) -> float:
    """Death claims paid."""
    return sum(entries(k, experience).death_claims() for k in parts(t))


def surrenders(t: int) -> float:
    """Surrender values paid."""
    return sum(entries(k, experience).surrender_values() for k in parts(t))


def maturities(t: int) -> float:
    """Maturity claims paid."""
    return sum(entries(k, experience).maturities() for k in parts(t))


def reserve_death(t: int) -> float:
    """Decrease of the reserve for deaths."""
    return sum(entries(k, experience).death_decrease() for k in parts(t))


def reserve_surrender(t: int) -> float:
    """Decrease of the reserve for surrenders."""
    return sum(entries(k, experience).surrender_decrease() for k in parts(t))


reserve_maturity = maturities  # The reserve falls by the amount paid.


def reserve_expense(t: int) -> float:
    """Net premiums taken by the reserve."""
    return premiums(t) - loadings(t)


def reserve_base(t: int) -> float:
    """Mean reserve on which the valuation requires interest."""
    return reserve(t - 1) + reserve_expense(t) - reserve_death(t) / 2


def reserve_interest(t: int) -> float:
    """Interest required by the valuation."""
    return valuation_rate() * reserve_base(t)


def natural_reserve(t: int) -> float:
    """Natural reserve at the start of the year (t = 0), and as developed to its end."""
    if t == 0:
        return sum(entries(k, experience).opening_natural_reserve() for k in parts(1))
    return natural_reserve(t - 1) + net_cash_flow(t) + natural_interest(t) - profit_margin(t)


def natural_interest(t: int) -> float:
    """Interest at the pricing rate on the natural reserve and the cash flows."""
    return pricing_rate() * (natural_reserve(t - 1) + mean_cash_flow(t))


def profit_margin(t: int) -> float:
    """Profit loading in the premiums, which leaves the natural reserve at the year end."""
    return sum(entries(k, experience).profit_margin() for k in parts(t))


def interest_on_excess(t: int) -> float:
    """Interest at the pricing rate on the excess of the statutory over the natural reserve."""
    return pricing_rate() * (reserve(t - 1) - natural_reserve(t - 1))


def reserve_basis_impact(t: int) -> float:
    """Profit from holding the statutory reserve instead of the natural one."""
    natural_increase = natural_reserve(t) - natural_reserve(t - 1)
    return natural_increase - reserve_increase(t) + interest_on_excess(t)


def interest_over_pricing(t: int) -> float:
    """Interest earned above the pricing rate."""
    return (earned_rate(t) - pricing_rate()) * asset_base(t)


def profit_by_natural_reserve(t: int) -> float:
    """Profit, as the impact of the reserve basis, the profit loading and excess interest."""
    return reserve_basis_impact(t) + profit_margin(t) + interest_over_pricing(t)
