"""Sources of profit for non-profit business whose costs are all set against the loadings."""

from formulas import analysis_of_surplus
from formulas.cash_flow_timing import expenses
from lifecells import inherit

inherit(analysis_of_surplus)


def renewal_expenses(t: int) -> float:
    """All costs, initial ones included, are met from the year's premiums."""
    return expenses(t)


def initial_expenses(t: int) -> float:
    """Nil: initial costs show in the new cohort's gain from loadings, not as a strain."""
    return 0.0


def initial_commission(t: int) -> float:
    """Nil: the ledger's expenses include commission."""
    return 0.0


def renewal_commission(t: int) -> float:
    """Nil: the ledger's expenses include commission."""
    return 0.0


def reserve_new_business(t: int) -> float:
    """Nil: the net premium reserve makes no allowance for initial costs."""
    return 0.0


def reserve_bonus(t: int) -> float:
    """Nil: the business is non-profit."""
    return 0.0
