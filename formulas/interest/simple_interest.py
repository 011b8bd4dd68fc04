"""Simple interest on a year's cash flows, which fall at its start, its middle or its end.

Premiums and costs fall at the start, death claims in the middle, and the rest at the end. For other
timing, replace `opening_flow` or `mid_year_outgo`.
"""

from formulas.accounts.revenue_account import brought_forward, costs, death_claims, premiums
from formulas.interest.discounting import earned_rate

mid_year_outgo = death_claims


def opening_flow(t: int) -> float:
    """Premiums less commission and expenses, at the start of year t."""
    return premiums(t) - costs(t)


def mean_cash_flow(t: int) -> float:
    """Mean amount that the cash flows of year t leave invested during it."""
    return opening_flow(t) - mid_year_outgo(t) / 2


def asset_base(t: int) -> float:
    """Mean assets that earn interest in year t."""
    return brought_forward(t) + mean_cash_flow(t)


def interest(t: int) -> float:
    """Interest earned in year t."""
    return earned_rate(t) * asset_base(t)
