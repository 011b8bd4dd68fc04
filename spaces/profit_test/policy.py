"""Yearly profit test of one policy: a term assurance, an endowment or a pure endowment.

The method is in formulas/products/profit_test.py, and this file holds what is the product's own.
Edit these cells, or replace others with @override, such as `death_benefit(t)`, `premium_due(t)` or
`qd(t)`. Time 0 is issue, and year t ends at time t.
"""

from formulas.products.profit_test import initial_expense, lapse_rate, premium, renewal_expense
from formulas.value.in_force import npv
from formulas.value.profit_measures import premium_value
from lifecells import Input, override

entry_age = age = Input("Age at entry", unit="years", whole=True, low=0, high=120)
maturity_benefit = override(Input("Benefit on survival to the end of the term", low=0))
surrender_value = override(Input("Amount paid on a lapse at the year end", by="policy_year", low=0))
initial_expense_rate = Input("Expense at time 0, of the premium", unit="rate", low=0, high=3)
renewal_expense_rate = Input("Expense of every premium", unit="rate", low=0, high=1)
target_margin = Input("Profit margin to price for", unit="rate", low=0, high=1)


@override
def expense(t: int) -> float:
    """Expense at the start of year t, or at time 0."""
    if t == 0:
        return initial_expense() + initial_expense_rate() * premium()
    return renewal_expense() + renewal_expense_rate() * premium()


@override
def qw(t: int) -> float:
    """Rate of lapse at the end of year t. Here an empty table is a fault, and not nil lapses."""
    return lapse_rate(t)


def shortfall() -> float:
    """Value by which profit falls short of the target margin."""
    return target_margin() * premium_value() - npv()
