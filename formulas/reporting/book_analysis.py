"""The analysis of surplus of a book of business, from the reserve movements of its parts."""

from formulas.accounts.sum_of_parts import lag, part, parts, size
from formulas.reporting import analysis_of_surplus
from lifecells import inherit, override

inherit(analysis_of_surplus)


def reserve_expense(t: int) -> float:
    """Net premiums that the reserve takes in year t."""
    return sum(size(k) * part(k).reserve_expense(t - lag(k)) for k in parts(t))


def reserve_interest(t: int) -> float:
    """Interest that the reserve requires in year t."""
    return sum(size(k) * part(k).reserve_interest(t - lag(k)) for k in parts(t))


def reserve_surrender(t: int) -> float:
    """Reserves released by withdrawals in year t."""
    return sum(size(k) * part(k).reserve_surrender(t - lag(k)) for k in parts(t))


def reserve_death(t: int) -> float:
    """Expected death strain, and the reserves released by deaths, in year t."""
    return sum(size(k) * part(k).reserve_death(t - lag(k)) for k in parts(t))


@override
def reserve_new_business(t: int) -> float:
    """Reserves released at entry in year t."""
    return sum(size(k) * part(k).reserve_new_business(t - lag(k)) for k in parts(t))


@override
def reserve_bonus(t: int) -> float:
    """Cost of the bonus declared in year t."""
    return sum(size(k) * part(k).reserve_bonus(t - lag(k)) for k in parts(t))


def reserve_maturity(t: int) -> float:
    """Reserves released by maturities in year t."""
    return sum(size(k) * part(k).reserve_maturity(t - lag(k)) for k in parts(t))
