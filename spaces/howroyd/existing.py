"""The business in force at the valuation date: its valuation, and its run-off by calendar year."""

from formulas.accounts.sum_of_parts import vif
from formulas.value.financing import period_surplus, start_year
from lifecells import Input, Space, keys

from ._groups import group_sums_assured, groups_are_given
from ._outlook import Actual
from ._valuation_totals import cost_of_bonus, liability

Cohort = Space()

policy_term = Input("Term of every policy", unit="years", whole=True)


def members() -> list[int]:
    """The years of entry that have policies in force."""
    if groups_are_given():
        entered = [key[0] for key in keys(group_sums_assured)]
        return [year for year in range(min(entered), max(entered) + 1) if year in entered]
    return [year for year in Actual.years() if year >= start_year() - policy_term()]


def part(year: int) -> Space:
    """The valuation groups of this year of entry."""
    return Cohort[year]


def total_liability() -> float:
    """Liability at the valuation date, with the new bonus."""
    return liability() + cost_of_bonus()


def fund_before_transfer() -> float:
    """Fund at the valuation date, as built up by the business written."""
    return Actual.fund(Actual.valuation_year())


def transfer() -> float:
    """Subsidy that brings the fund up to the liability."""
    return total_liability() - fund_before_transfer()


def embedded_value() -> float:
    """Embedded value at the valuation date."""
    return vif(Actual.valuation_year())


def mean_surplus(n: int) -> float:
    """Mean yearly surplus of the n years after the valuation date."""
    return period_surplus(start_year(), start_year() + n - 1) / n
