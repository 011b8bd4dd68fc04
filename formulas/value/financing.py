"""The capital that a growing office needs while its surplus is negative."""

from formulas.value.in_force import risk_discount_rate, surplus
from lifecells import Required

years = Required("The calendar years of the plan, as a range")


def start_year() -> int:
    """First year of the plan."""
    return min(years())


def subsidy(t: int) -> float:
    """Capital put in at the end of year t; negative once surplus is taken out."""
    return -surplus(t)


def accumulated_subsidies(t: int) -> float:
    """Subsidies up to the end of year t, accumulated at the risk discount rate."""
    if t < start_year():
        return 0.0
    return accumulated_subsidies(t - 1) * (1 + risk_discount_rate()) + subsidy(t)


def subsidy_period() -> int:
    """Number of the plan's years that need a subsidy."""
    return sum(1 if subsidy(t) > 0 else 0 for t in years())


def last_subsidy_year() -> int:
    """Last of the plan's years to need a subsidy; the year before the plan if none does."""
    return max(t if subsidy(t) > 0 else start_year() - 1 for t in years())


def self_financing_from() -> int:
    """Year of the plan, counted from 1, from which no subsidy is needed."""
    return last_subsidy_year() - start_year() + 2


def early_subsidies(n: int) -> float:
    """Subsidies of the first n years, net of any surplus."""
    return sum(subsidy(t) for t in range(start_year(), start_year() + n))


def mean_subsidy(n: int) -> float:
    """Mean yearly subsidy of the first n years, net of any surplus."""
    return early_subsidies(n) / n


def total_subsidies() -> float:
    """Subsidies of the whole plan, counting only the years that need one."""
    return sum(max(subsidy(t), 0) for t in years())


def period_surplus(first: int, last: int) -> float:
    """Surplus of the years from first to last."""
    return sum(surplus(t) for t in range(first, last + 1))
