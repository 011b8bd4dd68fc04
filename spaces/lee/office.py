"""Revenue account of the unit-linked subsidiary, from the profit tests."""

from formulas.accounts.income_tax import relief_claimed, top_rate_income
from formulas.value.profit_measures import npv_to, payback
from lifecells import Input, Space, override

from ._office import office_years, variant

Book = Space()

office_horizon = Input("Horizon for payback and relief", unit="years", whole=True, low=1, high=40)


def book() -> Space:
    """The business on the pricing basis."""
    return Book["real" if variant == "real_growth" else "inflation"]


def last_year() -> int:
    """Last year projected."""
    return max(office_horizon(), office_years())


def premiums(t: int) -> float:
    """Premiums received in year t."""
    return book().premiums(t)


def interest(t: int) -> float:
    """Investment income and gains of year t, before tax."""
    return book().interest(t)


@override
def commission(t: int) -> float:
    """Commission paid in year t, less clawback."""
    return book().commission(t)


def projected_expenses(t: int) -> float:
    """Expenses of year t on the pricing basis."""
    return book().expenses(t)


def expense_allowance(t: int) -> float:
    """Expenses of year t on the pricing basis, with no real growth."""
    return Book["inflation"].expenses(t)


def death_claims(t: int) -> float:
    """Death claims paid in year t."""
    return book().death_claims(t)


def surrenders(t: int) -> float:
    """Surrender values paid in year t."""
    return book().surrenders(t)


def maturities(t: int) -> float:
    """Maturity claims paid in year t."""
    return book().maturities(t)


def reserve(t: int) -> float:
    """Funded unit reserves at the end of year t."""
    return book().reserve(t)


def first_positive_year() -> int | str:
    """First year by which the profits to date have a positive value."""
    return 1 if npv_to(1) > 0 else payback()


def has_full_relief(t: int) -> bool:
    """Whether all expenses claimed in year t are set against income taxed at the highest rate."""
    return top_rate_income(t) >= relief_claimed(t)


def further_years_to_full_relief() -> int | str:
    """Years after the end of the account until expenses are all relieved at the highest rate."""
    later = range(office_years(), last_year() + 1)
    if not any(has_full_relief(t) for t in later):
        return "never"
    return min(t if has_full_relief(t) else last_year() for t in later) - office_years()
