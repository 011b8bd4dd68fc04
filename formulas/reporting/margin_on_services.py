"""Margin on Services valuation of a group of policies, from issue (t = 0) to expiry.

The policy liability is the best estimate liability and the value of future margins, which are a
level share of a profit carrier. The share is solved at issue so that no profit arises, and again
whenever assumptions change. A change in market interest leaves it alone, and so falls into profit.
Each basis is a space that inherits reserves/best_estimate.py.
"""

from formulas.accounts.revenue_account import fund, profit
from formulas.interest import simple_interest
from formulas.interest.discounting import earned_rate
from formulas.lives.decrements import lp
from formulas.reporting.respreading import loss_recognised, loss_reversed, margin_change
from lifecells import Required, inherit

inherit(simple_interest)

basis = Required("The space of the best estimates adopted at the end of year t", by="t")
market_basis = Required(
    "The space of last year's estimates, at the interest of year t's end", by="t"
)


def BEL(t: int) -> float:
    """Best estimate liability at the end of year t; at 0, before any premium or expense."""
    return lp(t) * basis(t).BEL(t)


def carrier_value(t: int) -> float:
    """Value at the end of year t of the profit carrier of later years."""
    return lp(t) * basis(t).carrier_value(t)


def bel_change(t: int) -> float:
    """Rise in the best estimate liability from issue, or from assumptions other than interest."""
    if t == 0:
        return BEL(0)
    return BEL(t) - lp(t) * market_basis(t).BEL(t)


def margins_available(t: int) -> float:
    """Value of the margins at the end of year t, before they are spread again."""
    if t == 0:
        return 0.0
    return margin_rate(t - 1) * lp(t) * market_basis(t).carrier_value(t)


def prior_loss(t: int) -> float:
    """Capitalised losses brought into year t."""
    return 0.0 if t == 0 else capitalised_losses(t - 1)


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


def liability_on_old_basis(t: int) -> float:
    """Policy liability at the end of year t, on last year's assumptions and margin."""
    old = basis(t - 1)
    return lp(t) * (old.BEL(t) + margin_rate(t - 1) * old.carrier_value(t))


def planned_carrier(t: int) -> float:
    """Profit carrier expected in year t, valued at the end of the year."""
    return 0.0 if t == 0 else lp(t - 1) * basis(t - 1).carrier(t)


def planned_profit(t: int) -> float:
    """Margins planned for release in year t."""
    return 0.0 if t == 0 else margin_rate(t - 1) * planned_carrier(t)


def experience_profit(t: int) -> float:
    """Profit of year t from experience that departs from the best estimates."""
    return 0.0 if t == 0 else fund(t) - liability_on_old_basis(t) - planned_profit(t)


def market_profit(t: int) -> float:
    """Fall in the policy liability from a change in market interest at the end of year t."""
    if t == 0:
        return 0.0
    return liability_on_old_basis(t) - lp(t) * market_basis(t).BEL(t) - margins_available(t)


def accumulated_profit(t: int) -> float:
    """Profit from issue to the end of year t, with interest at the rates earned."""
    if t == 0:
        return profit(0)
    return accumulated_profit(t - 1) * (1 + earned_rate(t)) + profit(t)
