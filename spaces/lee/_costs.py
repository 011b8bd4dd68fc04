"""The expenses and renewal commission that all five plans share."""

from lifecells import Input

initial_expense = Input("Expenses of a policy's first year", unit="£", low=0)
renewal_within_initial = Input("Renewal expense within the initial expense", unit="£", low=0)
renewal_expense = Input("Yearly expense of a policy, before inflation", unit="£", low=0)
renewal_commission = Input("Renewal commission, of premiums", unit="rate", low=0, high=1)
inflation = Input("Yearly growth of expenses and of new premiums", unit="rate", low=-0.5, high=0.9)


def outset_expense() -> float:
    """Expense of issuing a policy: the initial expense without year 1's renewal expense."""
    return max(initial_expense() - renewal_within_initial(), 0)


def yearly_expense(t: int) -> float:
    """Renewal expense of policy year t, at the prices of the year's start."""
    return renewal_expense() * (1 + inflation()) ** (t - 1)
