"""Margin on Services valuation of one year's sales of a term assurance, to expiry, in dollars."""

from formulas.reporting.margin_on_services import accumulated_profit
from lifecells import Input, Space, override

from ._assurance import last_year

BestEstimate = Space()

mos_policies = Input("Policies sold", low=0)
opening_lives = override(mos_policies)
mos_actual_mortality_factor = Input("Actual mortality, times the latest estimate", low=0, high=10)
mos_actual_lapse_factor = Input("Actual lapses, times the latest estimate", low=0, high=10)
mos_actual_expense_factor = Input("Actual maintenance, times the latest estimate", low=0, high=10)
mos_actual_extra_interest = Input("Interest above the estimate", unit="rate", low=-0.4, high=0.4)


def years() -> range:
    """Issue, and the end of each year."""
    return range(last_year() + 1)


def latest_revision(t: int) -> int:
    """Year of the last revision made by the end of year t; 0 is issue."""
    return max(year for year in range(t + 1) if year == 0 or BestEstimate[0, 0].is_revised(year))


def basis(t: int) -> Space:
    """The best estimates adopted at the end of year t."""
    return BestEstimate[latest_revision(t), latest_revision(t)]


def market_basis(t: int) -> Space:
    """Last year's best estimates, at the interest adopted at the end of year t."""
    return BestEstimate[latest_revision(t - 1), latest_revision(t)]


def qd(t: int) -> float:
    """Actual rate of mortality in year t."""
    return min(mos_actual_mortality_factor() * basis(t - 1).qd(t), 1.0)


def qw(t: int) -> float:
    """Share of the survivors of year t who actually lapse at its end."""
    return min(mos_actual_lapse_factor() * basis(t - 1).qw(t), 1.0)


def maintenance(t: int) -> float:
    """Actual maintenance cost of a policy in year t."""
    return mos_actual_expense_factor() * basis(t - 1).maintenance(t)


def earned_rate(t: int) -> float:
    """Rate of interest actually earned in year t."""
    return basis(t - 1).earned_rate(t) + mos_actual_extra_interest()


def lifetime_profit() -> float:
    """All profit, accumulated to expiry."""
    return accumulated_profit(last_year())
