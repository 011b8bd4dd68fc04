"""One policy with terms of its own, new or in force: a row of a policy file.

Year t counts calendar years from entry. Amounts are for the policy in force at the start.
"""

from formulas.embedded_value import EV
from formulas.fund_surplus import surplus
from formulas.zillmer_reserve import reserve
from lifecells import Input, override

from ._endowment import last_year

entry_age = Input("Age next birthday at entry", unit="years", whole=True, low=1, high=120)
term = override(Input("Term of the policy", unit="years", whole=True, low=1, high=100))
duration = Input("Year ends passed: nil for new business", unit="years", whole=True, low=0)
sum_assured = Input("Basic sum assured", unit="rands", low=0)
premium = Input("Annual premium", unit="rands", low=0)
existing_bonus = Input("Bonus attaching, before that declared at the start", unit="rands", low=0)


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
    return EV(duration())


def total_surplus() -> float:
    """All future surplus, without interest."""
    return sum(surplus(t) for t in years())
