"""Expenses beyond those that the projection allows for."""

from lifecells import Required

expense_allowance = Required("Expenses that the projection allows for in year t", by="t")
budgeted_expenses = Required("Expenses that the office expects to incur in year t", by="t")


def expense_overrun(t: int) -> float:
    """Excess of the budget over the allowance in year t; an underrun is negative."""
    return budgeted_expenses(t) - expense_allowance(t)
