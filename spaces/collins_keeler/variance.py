"""Actual profit of a cohort against a benchmark: the plan on actual sales, or the pricing basis."""

from lifecells import Parameter, Space

from ._rates import valuation_rate

cohort = Parameter("new, in_force or total", example="in_force")
benchmark = Parameter("expected or pricing", example="expected")

Account = Space()


def actual() -> Space:
    """The actual account."""
    return Account[cohort, "actual"]


def planned() -> Space:
    """The account on the benchmark."""
    return Account[cohort, benchmark]


def sources() -> tuple[str, ...]:
    """The sources of profit."""
    return ("interest", "expense", "mortality", "surrender")


def difference(source: str) -> float:
    """Gain from this source on the valuation basis: actual less benchmark."""
    if source == "interest":
        return actual().surplus_interest(1) - planned().surplus_interest(1)
    if source == "expense":
        return actual().surplus_expense(1) - planned().surplus_expense(1)
    if source == "mortality":
        return actual().surplus_death(1) - planned().surplus_death(1)
    if source == "surrender":
        return actual().surplus_surrender(1) - planned().surplus_surrender(1)
    raise ValueError("the source is interest, expense, mortality or surrender")


def total_difference() -> float:
    """Variance of profit, as the sum of the differences in the gains."""
    return sum(difference(source) for source in sources())


def adjusted_interest() -> float:
    """Interest on the actual assets at the benchmark rate."""
    return planned().earned_rate(1) * actual().asset_base(1)


def adjusted_interest_gain() -> float:
    """Gain from interest on the actual assets and reserves at the benchmark rate."""
    return adjusted_interest() - actual().reserve_interest(1)


def interest_volume_variance() -> float:
    """Gain from interest due to the amounts invested and reserved."""
    return adjusted_interest_gain() - planned().surplus_interest(1)


def excess_rate() -> float:
    """Rate of interest earned above the benchmark."""
    return actual().earned_rate(1) - planned().earned_rate(1)


def extra_claims() -> float:
    """Death claims above the benchmark."""
    return actual().death_claims(1) - planned().death_claims(1)


def gain(source: str) -> float:
    """Variance from this source, with the volume variance of interest moved to its causes."""
    rate = planned().earned_rate(1)
    if source == "interest":
        return excess_rate() * actual().asset_base(1)
    if source == "expense":
        return difference(source) - rate * (actual().expenses(1) - planned().expenses(1))
    if source == "mortality":
        extra_decrease = actual().reserve_death(1) - planned().reserve_death(1)
        return difference(source) + (valuation_rate() * extra_decrease - rate * extra_claims()) / 2
    return difference(source)


def total_gain() -> float:
    """Variance of profit, as the sum of the reallocated gains."""
    return sum(gain(source) for source in sources())


def explained_profit() -> float:
    """Profit on the benchmark, with the variances."""
    return planned().surplus(1) + total_gain()


def surrender_volume_variance() -> float:
    """Gain from the extra reserves surrendered, had the benchmark's share of them been paid."""
    released = planned().reserve_surrender(1)
    kept = planned().surplus_surrender(1) / released if released != 0 else 0.0
    return (actual().reserve_surrender(1) - released) * kept
