"""The plan with which the office opened: stated sales for some years, then steady growth."""

from lifecells import Input, inherit, keys

from . import _plan

inherit(_plan)

first_year = Input("Year of the first new business", unit="year", whole=True, low=1800, high=2500)
projection_years = Input("Length of each plan", unit="years", whole=True, low=1, high=200)
initial_plan_sums_assured = Input(
    "New sums assured of the initial plan",
    unit="R millions",
    by="year",
    low=0,
    high=1e6,
    column="sum_assured_millions",
)
growth_rate = Input("Yearly growth of new business after the stated years", unit="rate")


def years() -> range:
    """The calendar years of the plan."""
    return range(first_year(), first_year() + projection_years())


def last_stated_year() -> int:
    """Last year for which the plan states its sales."""
    return max(keys(initial_plan_sums_assured))


def stated_years() -> range:
    """The years for which the plan states its sales."""
    return range(first_year(), last_stated_year() + 1)


def growth_years() -> range:
    """The later years of the plan."""
    return range(last_stated_year() + 1, first_year() + projection_years())


def new_sum_assured(year: int) -> float:
    """Sums assured written in this year, in R millions: nil before the first stated year."""
    if year < min(keys(initial_plan_sums_assured)):
        return 0.0
    if year <= last_stated_year():
        return initial_plan_sums_assured(year)
    return new_sum_assured(year - 1) * (1 + growth_rate())
