"""The office's one product, a with-profit endowment, and the experience expected of it."""

from formulas.lives.decrements import aqd, aqw
from formulas.products.policy import entry_age
from formulas.value import in_force
from lifecells import Input, inherit, override, stepped

from . import _fund
from ._reserve import attained_age, duration

inherit(_fund, in_force)

mortality_rates = Input("Ultimate rates of mortality", by="age", kind="mortality")
experience_mortality_factor = Input("Experience, times the table", unit="factor", low=0, high=5)
selection_age = Input("Entry age with a nil first selection factor", unit="years", low=0, high=200)
selection_floor = Input("Lowest selection factor", unit="factor", low=0, high=1)
withdrawal_rates = Input("Withdrawals, in steps", by="from_policy_year", kind="lapse", gaps=True)
term = policy_term = Input("Term of every policy", unit="years", whole=True, low=1, high=100)
commission_per_year_of_term = Input("Initial commission, of premium", unit="rate", low=0, high=0.5)
commission_age_limit = Input("No commission on term beyond this age", unit="years", low=0, high=200)
commission_related_rate = Input("Related costs, of initial commission", unit="rate", low=0, high=3)


@override
def last_year() -> int:
    """Calendar year of maturity."""
    return term() + 1


@override
def years_elapsed() -> int:
    """Policy years completed before the projection starts."""
    return max(duration() - 1, 0)


@override
def opening_lives() -> float:
    """Radix: one policy at entry or, for business in force, at the valuation date."""
    if duration() == 0:
        return 1.0
    return 1 / (1 - (aqd(duration()) + aqw(duration())) / 2)


def selection(t: int) -> float:
    """Share of ultimate mortality suffered in policy year t; selection lasts three years."""
    if t > 3:
        return 1.0
    first_year = max(selection_floor(), (selection_age() - entry_age()) / 100)
    return (t - 1 + first_year) / t


def qd(t: int) -> float:
    """Independent rate of mortality in policy year t, which straddles a birthday."""
    ultimate = (mortality_rates(attained_age(t)) + mortality_rates(attained_age(t) - 1)) / 2
    return min(experience_mortality_factor() * selection(t) * ultimate, 1)


def qw(t: int) -> float:
    """Independent rate of withdrawal in policy year t."""
    return stepped(withdrawal_rates, t)


def initial_commission_rate() -> float:
    """Initial commission and its related costs, as a share of the first year's premium."""
    years = max(min(term(), commission_age_limit() - entry_age()), 0)
    return commission_per_year_of_term() * years * (1 + commission_related_rate())
