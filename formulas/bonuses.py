"""Compound reversionary bonus, declared at each calendar year end and at maturity."""

from formulas.mid_year_policy import duration, sum_assured, term
from lifecells import Input

bonus_rate = Input("Compound reversionary bonus", unit="rate", low=0, high=1)
existing_bonus = Input("Bonus attaching at the start, before the bonus then declared", low=0)


def new_bonus(t: int) -> float:
    """Bonus declared at the end of calendar year t: half a year's in the first and at maturity."""
    years_covered = 1 / 2 if t == 1 or t == term() + 1 else 1
    return bonus_rate() * years_covered * (sum_assured() + bonus(t - 1))


def bonus(t: int) -> float:
    """Bonus attaching after the declaration of calendar year t."""
    if t < max(duration(), 1):
        return existing_bonus()
    return bonus(t - 1) + new_bonus(t)


def benefit(t: int) -> float:
    """Sum assured and bonus after the declaration of calendar year t."""
    return sum_assured() + bonus(t)


def maturity_value() -> float:
    """Amount paid at maturity, with the final half year's bonus."""
    return benefit(term() + 1)
