"""Sources of surplus: each line of the revenue account against what the reserve expected of it."""

from lifecells import Input

brought_forward = Input("Fund at the start of year t", by="t")
premiums = Input("Premiums in year t", by="t")
interest = Input("Interest in year t", by="t")
initial_commission = Input("Initial commission in year t", by="t")
renewal_commission = Input("Renewal commission in year t", by="t")
initial_expenses = Input("Initial expenses in year t", by="t")
renewal_expenses = Input("Renewal expenses in year t", by="t")
death_claims = Input("Death claims in year t", by="t")
surrenders = Input("Surrender values in year t", by="t")
maturities = Input("Maturity claims in year t", by="t")
reserve_expense = Input("Net premiums taken by the reserve in year t", by="t")
reserve_interest = Input("Interest required by the reserve in year t", by="t")
reserve_surrender = Input("Reserves released by withdrawals in year t", by="t")
reserve_death = Input("Expected death strain and reserves released by deaths in year t", by="t")
reserve_new_business = Input("Reserves released at entry in year t", by="t")
reserve_bonus = Input("Cost of the bonus declared in year t", by="t")
reserve_maturity = Input("Reserves released by maturities in year t", by="t")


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
    claims = surrenders(t) + death_claims(t) + maturities(t)
    return brought_forward(t) + fund_expense(t) + interest(t) - fund_new_business(t) - claims


def reserve_total(t: int) -> float:
    """Reserve at the end of year t, from its expected movements."""
    added = reserve_expense(t) + reserve_interest(t) + reserve_bonus(t)
    released = reserve_surrender(t) + reserve_death(t) + reserve_maturity(t)
    return brought_forward(t) + added - released - reserve_new_business(t)


def surplus_total(t: int) -> float:
    """Surplus of year t, as the sum of its sources less the two strains."""
    sources = surplus_expense(t) + surplus_interest(t) + surplus_surrender(t) + surplus_death(t)
    return sources - surplus_new_business(t) - reserve_bonus(t)
