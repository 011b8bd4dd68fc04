"""Expenses at issue, expenses that follow the premiums, and the cost of paying benefits."""

from lifecells import Input

initial_expense = Input("Expense at time 0", low=0)
initial_expense_rate = Input("Expense at time 0, of a year's premium", unit="rate", low=0, high=3)
renewal_expense_rate = Input("Expense of each premium", unit="rate", low=0, high=1)
renewal_expense_from = Input("First year with renewal expenses", whole=True, low=1, high=2)
expense_inflation = Input("Yearly growth of expenses", unit="rate", low=-0.5, high=1)
benefit_expense_rate = Input("Expense of each benefit paid", unit="rate", low=0, high=1)


def expense_index(t: int) -> float:
    """Multiple of the stated amounts of expense in year t: 1 in year 1."""
    return (1 + expense_inflation()) ** (t - 1)


def renews(t: int) -> float:
    """1 if year t bears renewal expenses, and otherwise nil."""
    return 1.0 if t >= renewal_expense_from() else 0.0
