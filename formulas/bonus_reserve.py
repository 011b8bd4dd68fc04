"""Bonus reserve of an endowment with monthly premiums.

It values the office premium, net expenses, future bonuses and shareholders' transfers, and takes
no account of lapses.
"""

from formulas.decrements import qd
from formulas.income_tax import expense_relief
from formulas.yearly_endowment import (
    benefit,
    bonus_transfer,
    death_bonus,
    maturity_bonus,
    mid_year_benefit,
    term,
    transfer_rate,
)
from lifecells import Input

premium = Input("Annual premium", low=0)
running_cost = Input("Renewal expenses and commission of a policy in force in year t", by="t")
reserve_rate = Input("Net interest of the bonus reserve", unit="rate", low=0, high=0.5)


def bonus_reserve(t: int) -> float:
    """Bonus reserve of a policy in force at the end of policy year t; it may be negative."""
    if t >= term():
        return benefit(term()) + (1 + transfer_rate()) * maturity_bonus()
    q, v = qd(t + 1), 1 / (1 + reserve_rate())
    on_death = mid_year_benefit(t + 1) + (1 + transfer_rate()) * death_bonus(t + 1)
    # Monthly premiums in advance arrive, on average, half a month before the middle of the year.
    net_income = (premium() - (1 - expense_relief()) * running_cost(t + 1)) / v ** (1 / 24)
    mid_year = q * on_death + (1 - q / 2) * (bonus_transfer(t + 1) - net_income)
    return v ** (1 / 2) * mid_year + v * (1 - q) * bonus_reserve(t + 1)
