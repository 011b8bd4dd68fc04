"""Sources of surplus: each line of the revenue account against what the reserve expected of it.

The surplus analysed is before tax, cash bonuses and shareholders' transfers.
"""

from formulas.accounts.renewal_costs import (
    initial_commission,
    initial_expenses,
    renewal_commission,
    renewal_expenses,
)
from formulas.accounts.revenue_account import (
    brought_forward,
    claims,
    death_claims,
    interest,
    premiums,
    surrenders,
)
from lifecells import Required

reserve_expense = Required("Net premiums taken by the reserve in year t", by="t")
reserve_interest = Required("Interest required by the reserve in year t", by="t")
reserve_surrender = Required("Reserves released by withdrawals in year t", by="t")
reserve_death = Required("Expected death strain and reserves released by deaths in year t", by="t")
reserve_maturity = Required("Reserves released by maturities in year t", by="t")


def reserve_new_business(t: int) -> float:
    """Reserves released at entry in year t: nil, unless the reserve allows for initial costs."""
    return 0.0


def reserve_bonus(t: int) -> float:
    """Cost of the bonus declared in year t: nil, unless the business is with profits."""
    return 0.0


def fund_expense(t: int) -> float:
    """Premiums less renewal costs in year t."""
    return premiums(t) - renewal_commission(t) - renewal_expenses(t)


def fund_new_business(t: int) -> float:
    """Initial costs in year t."""
    return initial_commission(t) + initial_expenses(t)


def surplus_expense(t: int) -> float:
    """Surplus from the premium loadings over renewal costs in year t."""
    return fund_expense(t) - reserve_expense(t)


def surplus_interest(t: int) -> float:
    """Surplus from interest in year t."""
    return interest(t) - reserve_interest(t)


def surplus_surrender(t: int) -> float:
    """Surplus from withdrawals in year t."""
    return reserve_surrender(t) - surrenders(t)


def surplus_death(t: int) -> float:
    """Surplus from mortality in year t."""
    return reserve_death(t) - death_claims(t)


def surplus_new_business(t: int) -> float:
    """New business strain in year t, shown positive."""
    return fund_new_business(t) - reserve_new_business(t)


def fund_total(t: int) -> float:
    """Fund at the end of year t, from its lines."""
    return brought_forward(t) + fund_expense(t) + interest(t) - fund_new_business(t) - claims(t)


def reserve_total(t: int) -> float:
    """Reserve at the end of year t, from its expected movements."""
    added = reserve_expense(t) + reserve_interest(t) + reserve_bonus(t)
    released = reserve_surrender(t) + reserve_death(t) + reserve_maturity(t)
    return brought_forward(t) + added - released - reserve_new_business(t)


def surplus_total(t: int) -> float:
    """Surplus of year t, as the sum of its sources less the two strains."""
    sources = surplus_expense(t) + surplus_interest(t) + surplus_surrender(t) + surplus_death(t)
    return sources - surplus_new_business(t) - reserve_bonus(t)
