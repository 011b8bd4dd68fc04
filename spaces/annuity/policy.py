"""One life annuity, immediate or deferred, valued on a yield curve.

The method is in formulas/products/annuity.py, and the mortality in
formulas/lives/annuitant_mortality.py. Time 0 is the valuation date, and year t ends at time t.
"""

from formulas.lives import annuitant_mortality
from formulas.products.annuity import (
    deferred_period,
    expenses_value,
    lp,
    payments_value,
    reserve,
    years,
)
from lifecells import Input, Space, inherit

inherit(annuitant_mortality)

Curve = Space()

initial_expense = Input("Expense at issue", low=0)
commission_rate = Input("Commission, as a share of each premium", unit="rate", low=0, high=0.9)


def curve() -> Space:
    """The space that discounts."""
    return Curve


def value_of_years(first: int, last: int) -> float:
    """Value of the payments of these years and those between."""
    return sum(payments_value(t) for t in years() if first <= t <= last)


def expense_value() -> float:
    """Value of the renewal expenses."""
    return sum(expenses_value(t) for t in years())


def single_premium() -> float:
    """Premium at time 0 that meets the payments, the expenses and its own commission."""
    return (reserve(0) + initial_expense()) / (1 - commission_rate())


def annual_premium() -> float | str:
    """Level premium that does the same, paid yearly in advance until vesting or death."""
    if deferred_period() == 0:
        return "not deferred"
    return single_premium() / sum(
        lp(t - 1) * Curve.payment_discount(t, 0.0) for t in range(1, deferred_period() + 1)
    )
