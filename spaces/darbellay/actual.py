"""The account of one policy of application 3 as it actually turns out."""

from lifecells import Input, Parameter, inherit, override

from . import _cash_flows
from ._business import expected

inherit(_cash_flows)

product = Parameter("endowment, single, term or annuity", example="endowment")

actual_mortality_ratio = Input("Actual over expected mortality", unit="factor", low=0, high=10)
actual_surrender_ratio = Input("Actual over expected surrenders", unit="factor", low=0, high=10)
actual_expense_ratio = Input("Actual over expected expenses", unit="factor", low=0, high=10)
actual_interest_margin = Input("Actual less expected return", unit="rate", low=-0.2, high=0.2)


def business_name() -> str:
    """The product."""
    return product


def qd(t: int) -> float:
    """Actual rate of mortality in policy year t."""
    return min(actual_mortality_ratio() * expected().qd(t), 1)


def qw(t: int) -> float:
    """Actual rate of surrender in policy year t."""
    return min(actual_surrender_ratio() * expected().qw(t), 1)


def earned_rate(t: int) -> float:
    """Actual return on the assets in policy year t."""
    return expected().earned_rate(t) + actual_interest_margin()


@override
def expense_factor() -> float:
    """Actual factor on all expenses and commission."""
    return actual_expense_ratio() * expected().expense_factor()
