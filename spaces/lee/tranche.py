"""The unit-linked subsidiary's first year of sales, by calendar year."""

from formulas.accounts import sum_of_parts
from lifecells import Space, inherit, override

from ._plans import policies, subsidiary_plans

inherit(sum_of_parts)

Cohorts = Space()

size = override(policies)


def parts(t: int) -> tuple[str, ...]:
    """The plans sold."""
    return subsidiary_plans()


def part(plan: str) -> Space:
    """One policy's worth of the year's sales of a plan."""
    return Cohorts[plan]
