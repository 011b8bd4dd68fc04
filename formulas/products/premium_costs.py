"""Commission and expenses as shares of the premiums of each policy year."""

from lifecells import Input

initial_commission_rate = Input("Initial commission, of the first year's premium", unit="rate")
initial_expense_rate = Input("Initial expenses, of year 1's premium", unit="rate", low=0, high=3)
renewal_commission_rate = Input("Renewal commission, of later premiums", unit="rate", low=0, high=1)
renewal_expense_rate = Input("Renewal expenses, of year 2's premium", unit="rate", low=0, high=1)
expense_inflation = Input("Yearly growth of renewal expenses", unit="rate", low=-0.5, high=0.9)


def renewal_expense_share(t: int) -> float:
    """Renewal expenses as a share of the premiums of policy year t."""
    return renewal_expense_rate() * (1 + expense_inflation()) ** (t - 2) if t > 1 else 0.0


def cost_share(t: int) -> float:
    """All commission and expenses as a share of the premiums of policy year t."""
    if t == 1:
        return initial_commission_rate() + initial_expense_rate()
    return renewal_commission_rate() + renewal_expense_share(t)
