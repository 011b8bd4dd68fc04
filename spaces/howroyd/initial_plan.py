"""The initial plan: its sales, the capital that it needs, and its expenses against a budget."""

from formulas.accounts.expense_overrun import expense_overrun
from formulas.accounts.sum_of_parts import expenses, vif
from formulas.value.financing import accumulated_subsidies, last_subsidy_year, start_year, subsidy
from lifecells import Input, inherit, keys

from . import _plan

inherit(_plan)

first_year = Input("Year of the first new business", unit="year", whole=True, low=1800, high=2500)
projection_years = Input("Length of each plan", unit="years", whole=True, low=1, high=200)
initial_plan_sums_assured = Input(
    "New sums assured", unit="R millions", by="year", low=0, high=1e6, column="sum_assured_millions"
)
growth_rate = initial_plan_growth = Input("Growth after stated years", unit="rate", low=-1, high=1)
fund_interest = Input("Interest earned by the fund", unit="rate")
expense_budget = Input(
    "Budget for management expenses",
    unit="R millions",
    by="year",
    low=0,
    high=1e6,
    optional=True,
    column="budget_millions",
)
expense_allowance = expenses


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


def value_when_self_financing() -> float:
    """Embedded value at the end of the last year of subsidy."""
    return sum(vif(t) if t == last_subsidy_year() else 0 for t in years())


def subsidies_when_self_financing() -> float:
    """Subsidies accumulated to the end of the last year of subsidy."""
    return sum(accumulated_subsidies(t) if t == last_subsidy_year() else 0 for t in years())


def capital_without_dividends() -> float:
    """Opening capital that, with its interest, meets all subsidies. The method is conjectured."""
    return sum(
        max(subsidy(t), 0) / (1 + fund_interest()) ** (t - start_year() + 1) for t in years()
    )


def capital_drawn(t: int) -> float:
    """Net subsidies to the end of year t, with the interest that the capital has lost."""
    return 0.0 if t < start_year() else capital_drawn(t - 1) * (1 + fund_interest()) + subsidy(t)


def capital_with_dividends() -> float:
    """Capital that can also pay out its first year's income for ever. The method is conjectured."""
    return max(capital_drawn(t) for t in years())


def budgeted_expenses(t: int) -> float:
    """Management expenses of the budget for year t, in rands."""
    return expense_budget(t) * 1_000_000


def subsidy_with_overrun(t: int) -> float:
    """Subsidy of year t when expenses follow the budget; the overrun is met at the year end."""
    return subsidy(t) + expense_overrun(t)
