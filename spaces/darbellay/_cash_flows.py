"""Expenses, surrenders and bonuses of applications 2 and 3, whatever the experience."""

from formulas.lives.decrements import lp, qw, withdrawals
from lifecells import Input, override

from ._account import tariff
from ._business import basis, business_name, expected

surrenders_ignore_deaths = Input("Pay surrender values on all who start the year", switch=True)


def expense_factor() -> float:
    """Factor on all expenses and commission."""
    return basis().expense_factor()


def unit_costs(t: int) -> float:
    """Policies starting policy year t, scaled by that year's level of expenses."""
    return lp(t - 1) * expense_factor() * (1 + basis().inflation()) ** (t - 1)


def expenses(t: int) -> float:
    """Acquisition, administration and the handling of surrenders, at the start of policy year t."""
    acquisition = basis().acquisition_cost() if t == 1 else 0
    return unit_costs(t) * (acquisition + basis().admin_cost() + qw(t) * basis().surrender_cost())


def surrenders(t: int) -> float:
    """Surrender values paid at the end of policy year t."""
    paid = lp(t - 1) * qw(t) if surrenders_ignore_deaths() else withdrawals(t)
    return paid * basis().surrender_share() * tariff().policy_value(t)


def bonus_delay() -> int:
    """The annuity's bonus is paid with it, at the year end; other bonuses at the start."""
    return 1 if business_name() == "annuity" else 0


def declared_bonus(t: int) -> float:
    """Bonus per policy in policy year t, as set at issue."""
    return expected().declared_bonus(t)


@override
def bonuses(t: int) -> float:
    """Bonuses paid in policy year t, to the policies then in force."""
    return lp(t - 1 + bonus_delay()) * declared_bonus(t)
