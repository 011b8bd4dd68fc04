"""One policy with terms of its own, new or in force: a row of a policy file.

Year t counts calendar years from entry. Amounts are for the policy in force at the start.
"""

from formulas.accounts.revenue_account import surplus
from formulas.value.in_force import vif
from lifecells import Input, override

from ._endowment import last_year
from ._reserve import duration, reserve

entry_age = Input("Age next birthday at entry", unit="years", whole=True, low=1, high=120)
term = override(Input("Term of the policy", unit="years", whole=True, low=1, high=100))
sum_assured = Input("Basic sum assured", unit="rands", low=0)


@override
def years() -> range:
    """From the year end at which the projection starts to the year of maturity."""
    if duration() > term():
        raise ValueError("the policy has matured: its duration is greater than its term")
    return range(duration(), last_year() + 1)


def opening_reserve() -> float:
    """Reserve at the start of the projection, with the bonus then declared."""
    return reserve(duration())


def opening_value() -> float:
    """Embedded value at the start of the projection."""
    return vif(duration())


def total_surplus() -> float:
    """All future surplus, without interest."""
    return sum(surplus(t) for t in years())
