"""A policy on two lives: its premium and reserves, and the cash flows expected of one issued.

The method is in formulas/products/two_lives.py. Replace cells with @override, such as `qx(t)`,
`death_cost(t, state)` or `life_annuity(t, state)`. Time 0 is issue, when both lives are alive.
"""

from formulas.lives import two_life_factors
from formulas.lives.states import chance
from formulas.lives.two_lives import live_states
from formulas.products.premium_expenses import (
    benefit_expense_rate,
    initial_expense,
    initial_expense_rate,
    renewal_expense_rate,
    renews,
)
from formulas.products.two_life_benefits import (
    annuity_both,
    annuity_cost,
    annuity_frequency,
    certain_annuity,
    death_cost,
    deferred_years,
    guarantee_years,
    maturity_cost,
    starts_annuity,
)
from formulas.products.two_lives import (
    benefit_multiple,
    benefit_value,
    gross_premium,
    premium_weight,
    running_expense,
)
from lifecells import inherit

inherit(two_life_factors)


def benefits_at_issue() -> float:
    """Value at issue of the benefits."""
    return benefit_value(0, "both")


def annuity_instalment() -> float:
    """First instalment of the annuity, if both are alive."""
    return benefit_multiple() * annuity_both() / annuity_frequency()


def premiums(t: int) -> float:
    """Premiums of year t."""
    return gross_premium() * sum(chance(t - 1, s) * premium_weight(t, s) for s in live_states())


def claims(t: int) -> float:
    """Death and maturity claims of year t."""
    cost = sum(chance(t - 1, s) * (death_cost(t, s) + maturity_cost(t, s)) for s in live_states())
    return benefit_multiple() * cost


def annuity_payments(t: int) -> float:
    """Instalments of annuity in year t."""
    for_life = sum(chance(t - 1, s) * annuity_cost(t, s) for s in live_states())
    if guarantee_years() == 0:
        return benefit_multiple() * for_life
    started = sum(chance(deferred_years(), s) * starts_annuity(s) for s in live_states())
    return benefit_multiple() * (for_life + started * certain_annuity(t))


def expenses(t: int) -> float:
    """Expenses of year t. Those of year 1 include the expenses at issue."""
    at_issue = initial_expense() + initial_expense_rate() * gross_premium() if t == 1 else 0.0
    running = sum(chance(t - 1, s) * running_expense(t, s) for s in live_states())
    paying = benefit_expense_rate() * (claims(t) + annuity_payments(t))
    return at_issue + running + renews(t) * renewal_expense_rate() * premiums(t) + paying
