"""Margin on Services from one valuation to the next: margins, losses and sources of profit.

The policy liability is the best estimate liability and the value of future margins, which are a
level share of a profit carrier. The share is set again whenever assumptions change. A change in
market interest leaves it alone, and so falls into profit.
"""

from formulas.reporting.respreading import (
    loss_recognised,
    loss_reversed,
    margin_change,
    margins_available,
    prior_loss,
)
from lifecells import Required

BEL = Required("Best estimate liability at the end of year t", by="t")
market_BEL = Required("The same on last year's estimates, at the interest of year t's end", by="t")
carrier_value = Required("Value at the end of year t of the profit carrier of later years", by="t")
fund = Required("Last year's liability and year t's cash flows, with interest earned", by="t")
liability_on_old_basis = Required("Policy liability at the end of year t, as last year", by="t")
planned_profit = Required("Margins planned for release in year t", by="t")


def capitalised_losses(t: int) -> float:
    """Losses capitalised and not yet reversed at the end of year t. They earn no interest."""
    return prior_loss(t) + loss_recognised(t) - loss_reversed(t)


def margins(t: int) -> float:
    """Value of future profit margins at the end of year t."""
    return margins_available(t) + margin_change(t)


def margin_rate(t: int) -> float:
    """Profit margin on each unit of the carrier, as set at the end of year t."""
    if margins(t) == 0:
        return 0.0
    if carrier_value(t) <= 0:
        raise ValueError("the profit carrier has no value, so it cannot carry the margins")
    return margins(t) / carrier_value(t)


def reserve(t: int) -> float:
    """Policy liability at the end of year t."""
    return BEL(t) + margins(t)


def experience_profit(t: int) -> float:
    """Profit of year t from experience that departs from the best estimates."""
    return 0.0 if t == 0 else fund(t) - liability_on_old_basis(t) - planned_profit(t)


def market_profit(t: int) -> float:
    """Fall in the policy liability from a change in market interest at the end of year t."""
    return 0.0 if t == 0 else liability_on_old_basis(t) - market_BEL(t) - margins_available(t)
