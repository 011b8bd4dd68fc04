"""The terms that every policy has, and the years for which it runs."""

from lifecells import Input

entry_age = Input("Age at entry", unit="years", whole=True, low=0, high=120)
term = Input("Term of the policy", unit="years", whole=True, low=1, high=120)
sum_assured = Input("Basic sum assured", low=0)


def last_year() -> int:
    """Last policy year projected."""
    return term()


def years() -> range:
    """The policy years projected."""
    return range(1, term() + 1)
