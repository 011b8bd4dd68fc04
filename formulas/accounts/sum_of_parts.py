"""A book of business as the sum of its parts: a mix of ages, or tranches written year by year.

Part k is another space with the same account. It counts size(k) times, lag(k) years late.
"""

from formulas.accounts import renewal_costs
from formulas.value import in_force
from lifecells import Required, inherit, override

inherit(renewal_costs, in_force)

parts = Required("The parts that are on the books in year t", by="t")
part = Required("The space that projects one unit of part k", by="k")


def size(k: int) -> float:
    """Units of part k in the book."""
    return 1.0


def lag(k: int) -> int:
    """Years by which the book's clock is ahead of part k's."""
    return 0


def premiums(t: int) -> float:
    """Premiums received in year t."""
    return sum(size(k) * part(k).premiums(t - lag(k)) for k in parts(t))


def interest(t: int) -> float:
    """Interest earned in year t."""
    return sum(size(k) * part(k).interest(t - lag(k)) for k in parts(t))


@override
def commission(t: int) -> float:
    """Commission paid in year t."""
    return sum(size(k) * part(k).commission(t - lag(k)) for k in parts(t))


@override
def initial_commission(t: int) -> float:
    """Initial commission paid in year t."""
    return sum(size(k) * part(k).initial_commission(t - lag(k)) for k in parts(t))


def expenses(t: int) -> float:
    """Expenses paid in year t."""
    return sum(size(k) * part(k).expenses(t - lag(k)) for k in parts(t))


@override
def initial_expenses(t: int) -> float:
    """Initial expenses paid in year t."""
    return sum(size(k) * part(k).initial_expenses(t - lag(k)) for k in parts(t))


def death_claims(t: int) -> float:
    """Death claims paid in year t."""
    return sum(size(k) * part(k).death_claims(t - lag(k)) for k in parts(t))


def surrenders(t: int) -> float:
    """Surrender values paid in year t."""
    return sum(size(k) * part(k).surrenders(t - lag(k)) for k in parts(t))


def maturities(t: int) -> float:
    """Maturity claims paid in year t."""
    return sum(size(k) * part(k).maturities(t - lag(k)) for k in parts(t))


@override
def bonuses(t: int) -> float:
    """Bonuses paid in cash in year t."""
    return sum(size(k) * part(k).bonuses(t - lag(k)) for k in parts(t))


@override
def transfers(t: int) -> float:
    """Shareholders' share of the bonuses of year t."""
    return sum(size(k) * part(k).transfers(t - lag(k)) for k in parts(t))


@override
def tax(t: int) -> float:
    """Tax paid in year t."""
    return sum(size(k) * part(k).tax(t - lag(k)) for k in parts(t))


def reserve(t: int) -> float:
    """Reserve held at the end of year t."""
    return sum(size(k) * part(k).reserve(t - lag(k)) for k in parts(t))


@override
def profit_before_tax(t: int) -> float:
    """Profit of year t before tax."""
    return sum(size(k) * part(k).profit_before_tax(t - lag(k)) for k in parts(t))


@override
def surplus(t: int) -> float:
    """Surplus transferred at the end of year t; a strain is negative."""
    return sum(size(k) * part(k).surplus(t - lag(k)) for k in parts(t))


@override
def vif(t: int) -> float:
    """Value at the end of year t of the later surplus of the business written by then."""
    return sum(size(k) * part(k).vif(t - lag(k)) for k in parts(t))
