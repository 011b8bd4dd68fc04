"""Margin on Services valuation of a group of policies, from issue (t = 0) to expiry.

The margin is solved at issue so that no profit arises, and then as in reporting/margins.py.
Each basis is a space that inherits reserves/best_estimate.py.
"""

from formulas.accounts.revenue_account import profit
from formulas.interest import simple_interest
from formulas.interest.discounting import earned_rate
from formulas.lives.decrements import lp
from formulas.reporting.margins import capitalised_losses, margin_rate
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


def market_BEL(t: int) -> float:
    """The same on last year's estimates, at the interest of year t's end."""
    return lp(t) * market_basis(t).BEL(t)


def bel_change(t: int) -> float:
    """Rise in the best estimate liability from issue, or from assumptions other than interest."""
    return BEL(0) if t == 0 else BEL(t) - market_BEL(t)


def margins_available(t: int) -> float:
    """Value of the margins at the end of year t, before they are spread again."""
    if t == 0:
        return 0.0
    return margin_rate(t - 1) * lp(t) * market_basis(t).carrier_value(t)


def prior_loss(t: int) -> float:
    """Capitalised losses brought into year t."""
    return 0.0 if t == 0 else capitalised_losses(t - 1)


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


def accumulated_profit(t: int) -> float:
    """Profit from issue to the end of year t, with interest at the rates earned."""
    if t == 0:
        return profit(0)
    return accumulated_profit(t - 1) * (1 + earned_rate(t)) + profit(t)
