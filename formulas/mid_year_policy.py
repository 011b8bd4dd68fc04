"""The terms of a policy issued in the middle of a calendar year, new or already in force.

Entry is at exact age x - 1/2. Calendar year t ends in the middle of policy year t, at exact age
x + t - 1, and a policy of term n matures in the middle of calendar year n + 1.
"""

from lifecells import Input

entry_age = Input("Age next birthday at entry", unit="years", whole=True, low=1, high=120)
term = Input("Term of the policy", unit="years", whole=True, low=1, high=100)
paying_term = Input("Years for which premiums are paid", unit="years", whole=True, low=1)
sum_assured = Input("Basic sum assured", low=0)
premium = Input("Annual premium", low=0)
duration = Input("Year ends passed at the start: nil for new business", whole=True, low=0)
premium_fractions = Input(
    "Share of the annual premium due in each month of the policy year",
    unit="share",
    by="policy_month",
    low=0,
    high=1,
    total=1,
)


def attained_age(t: int) -> int:
    """Exact age at the end of calendar year t."""
    return entry_age() + t - 1


def is_projected(t: int) -> bool:
    """Whether calendar year t lies between the start of the projection and maturity."""
    return duration() < t <= term() + 1


def share_paid(month: int) -> float:
    """Share of the year's premium paid by the end of a month of the policy year."""
    return sum(premium_fractions(each) for each in range(1, month + 1))


def deferred_instalments(t: int) -> float:
    """Share of policy year t's premium that falls due after the end of calendar year t."""
    if t < 1 or t > paying_term():
        return 0.0
    return sum(premium_fractions(month) for month in range(7, 13))
