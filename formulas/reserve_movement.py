"""What the valuation basis expects of each calendar year: the movement in a Zillmerised reserve.

Half of each policy year's exits fall on either side of the year end, so the policies exposed in
calendar year t are lp(t - 1).
"""

from formulas.bonuses import benefit, maturity_value, new_bonus
from formulas.decrements import deaths, lp, withdrawals
from formulas.mid_year_policy import (
    attained_age,
    deferred_instalments,
    is_projected,
    paying_term,
    term,
)
from formulas.zillmer_reserve import net_premium, new_bonus_value, policy_value, valuation_columns


def exposed(t: int) -> float:
    """Policies over which calendar year t is analysed."""
    return lp(t - 1) if is_projected(t) else 0.0


def net_premium_due(t: int) -> float:
    """Net premium of the policy year that starts in calendar year t."""
    return net_premium() if t <= paying_term() else 0.0


def opening_policy_value(t: int) -> float:
    """Reserve per policy at the start of calendar year t, with its deferred instalments paid."""
    return policy_value(t - 1) + net_premium() * deferred_instalments(t - 1)


def deaths_per_survivor(t: int) -> float:
    """Deaths that the valuation basis expects in calendar year t, per survivor."""
    before = valuation_columns().l(attained_age(t) - 1)
    after = valuation_columns().l(attained_age(t))
    if t == term() + 1:
        return (before - after) / (before + after)
    return (before / after - 1) / (2 if t == 1 else 1)


def expected_claim(t: int) -> float:
    """Death benefit in calendar year t, less the net premium that the dying have paid in it."""
    return benefit(t - 1) - net_premium_due(t) / (1 if t == 1 else 2)


def reserve_expense(t: int) -> float:
    """Net premiums that the reserve takes in calendar year t."""
    if not is_projected(t):
        return 0.0
    instalments = deferred_instalments(t - 1) - deferred_instalments(t)
    return exposed(t) * (net_premium_due(t) + net_premium() * instalments)


def reserve_interest(t: int) -> float:
    """Interest that the reserve requires in calendar year t."""
    if not is_projected(t):
        return 0.0
    year = valuation_columns().interest_rate()
    half_year = (1 + year) ** (1 / 2) - 1
    on_reserve = opening_policy_value(t) * (1 + deaths_per_survivor(t))
    if t == term() + 1:
        return exposed(t) * on_reserve * half_year
    on_cash_flow = (net_premium_due(t) - expected_claim(t) * deaths_per_survivor(t)) * half_year
    return exposed(t) * (on_reserve * (half_year if t == 1 else year) + on_cash_flow)


def reserve_surrender(t: int) -> float:
    """Reserves released by withdrawals in calendar year t."""
    if not is_projected(t):
        return 0.0
    years = range(max(t - 1, 1), min(t, term()) + 1)
    return sum(policy_value(year) * withdrawals(year) for year in years) / 2


def reserve_death(t: int) -> float:
    """Expected death strain, and the reserves released by deaths, in calendar year t."""
    if not is_projected(t):
        return 0.0
    strain = exposed(t) * (expected_claim(t) - opening_policy_value(t)) * deaths_per_survivor(t)
    years = range(max(t - 1, 1), min(t, term()) + 1)
    return strain + sum(policy_value(year) * deaths(year) for year in years) / 2


def reserve_new_business(t: int) -> float:
    """The Zillmer allowance, released at entry."""
    if t != 1 or not is_projected(t):
        return 0.0
    return -policy_value(0) * exposed(t)


def reserve_bonus(t: int) -> float:
    """Cost of the bonus declared in calendar year t."""
    if not is_projected(t):
        return 0.0
    return exposed(t) * (new_bonus(t) if t == term() + 1 else new_bonus_value(t))


def reserve_maturity(t: int) -> float:
    """Reserves released by maturities in calendar year t."""
    if t != term() + 1:
        return 0.0
    return exposed(t) * maturity_value()
