"""Profit of participating business, and its division between the two sets of owners, in $m."""

from lifecells import Input

par_policyholder_share = Input("Policyholders' share of profit", unit="share", low=0, high=1)
par_interest_on_retained = Input("Interest on retained earnings", unit="$m")
par_non_interest_profit = Input("Experience profit other than interest", unit="$m")
par_supportable_bonus_cost = Input("Cost of the supportable bonus", unit="$m", low=0)
par_interim_terminal_bonus = Input("Interim and terminal bonuses paid", unit="$m", low=0)
par_declared_bonus_cost = Input("Cost of the bonus declared", unit="$m", low=0)
par_shareholder_transfer = Input("Transfer out of shareholders' retained earnings", unit="$m")
par_policyholder_retained = Input("Policyholders' opening retained earnings", unit="$m")
par_shareholder_retained = Input("Shareholders' opening retained earnings", unit="$m")


def profit() -> float:
    """Profit of the year. Bonus is a use of profit, so its cost is part of it."""
    bonuses = par_supportable_bonus_cost() + par_interim_terminal_bonus()
    return par_interest_on_retained() + par_non_interest_profit() + bonuses


def policyholder_profit() -> float:
    """Policyholders' share of the profit."""
    return par_policyholder_share() * profit()


def shareholder_profit() -> float:
    """Shareholders' share of the profit."""
    return profit() - policyholder_profit()


def policyholder_retained_end() -> float:
    """Policyholders' retained earnings carried forward."""
    bonuses = par_declared_bonus_cost() + par_interim_terminal_bonus()
    return par_policyholder_retained() + policyholder_profit() - bonuses


def shareholder_retained_end() -> float:
    """Shareholders' retained earnings carried forward."""
    return par_shareholder_retained() + shareholder_profit() - par_shareholder_transfer()


def policyholder_return() -> float | str:
    """Policyholders' earnings, less the cost of supportable bonus, over their retained earnings."""
    if par_policyholder_retained() == 0:
        return "n/a"
    return (policyholder_profit() - par_supportable_bonus_cost()) / par_policyholder_retained()


def shareholder_return() -> float | str:
    """Shareholders' earnings over their retained earnings in this business."""
    if par_shareholder_retained() == 0:
        return "n/a"
    return shareholder_profit() / par_shareholder_retained()
