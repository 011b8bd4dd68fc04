"""Zillmerised net premium reserve of a with-profit endowment, at calendar year ends."""

from formulas.bonuses import benefit, new_bonus
from formulas.decrements import lcal
from formulas.mid_year_policy import (
    attained_age,
    deferred_instalments,
    duration,
    entry_age,
    paying_term,
    sum_assured,
    term,
)
from lifecells import Input

valuation_columns = Input("The space of commutation columns on the valuation basis")
zillmer_rate = Input("Zillmer allowance, of the sum assured", unit="rate", low=0, high=1)


def assurance(t: int) -> float:
    """Value of an endowment of 1 at the end of calendar year t, or at entry for t = 0."""
    columns, x = valuation_columns(), entry_age()
    if t == 0:
        return (assurance(1) * columns.D(x) + columns.C(x - 1) / 2) / columns.DH(x)
    last_age = attained_age(term())
    whole_years = sum(columns.C(age) for age in range(attained_age(t), last_age))
    last_half_year = columns.C(last_age) / 2 + columns.DH(last_age + 1)
    return (whole_years + last_half_year) / columns.D(attained_age(t))


def annuity(t: int) -> float:
    """Value of the premiums of 1 still to start, at the end of calendar year t or at entry."""
    columns, x = valuation_columns(), entry_age()
    if t == 0:
        return 1 + annuity(1) * columns.D(x) / columns.DH(x)
    later_premiums = sum(columns.DH(age) for age in range(x + t, x + paying_term()))
    return later_premiums / columns.D(attained_age(t))


def net_premium() -> float:
    """Zillmerised net annual premium."""
    return sum_assured() * (assurance(0) + zillmer_rate()) / annuity(0)


def net_premium_value(t: int) -> float:
    """Value of future net premiums per policy at the end of calendar year t."""
    return net_premium() * (annuity(t) + deferred_instalments(t))


def policy_value(t: int) -> float:
    """Reserve per policy at the end of calendar year t, with its new bonus; it has no floor."""
    return benefit(t) * assurance(t) - net_premium_value(t)


def new_bonus_value(t: int) -> float:
    """Cost per policy of the bonus declared at the end of calendar year t."""
    return new_bonus(t) * assurance(t)


def reserve(t: int) -> float:
    """Reserve held at the end of calendar year t for the policies then in force."""
    if t < max(duration(), 1) or t > term():
        return 0.0
    return policy_value(t) * lcal(t)
