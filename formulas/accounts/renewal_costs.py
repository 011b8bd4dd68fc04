"""Commission and expenses, each split into its initial and its renewal part."""

from formulas.accounts.revenue_account import commission, expenses


def initial_commission(t: int) -> float:
    """The part of year t's commission that is initial: nil, unless the account tells it apart."""
    return 0.0


def initial_expenses(t: int) -> float:
    """The part of year t's expenses that is initial: nil, unless the account tells it apart."""
    return 0.0


def renewal_commission(t: int) -> float:
    """Renewal commission paid in year t."""
    return commission(t) - initial_commission(t)


def renewal_expenses(t: int) -> float:
    """Renewal expenses paid in year t."""
    return expenses(t) - initial_expenses(t)
