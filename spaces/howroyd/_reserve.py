"""A with-profit endowment issued in mid-year: its bonus, its Zillmer reserve, and how that moves.

Entry is at exact age x - 1/2. Calendar year t ends in the middle of policy year t, at exact age
x + t - 1, and a policy of term n matures in the middle of calendar year n + 1. Half of each policy
year's exits fall on either side of the year end, so the policies exposed in year t are lp(t - 1).
"""

from formulas.lives.decrements import deaths, lcal, lp, withdrawals
from formulas.products.policy import entry_age, sum_assured, term
from formulas.reporting import analysis_of_surplus
from lifecells import Input, Space, inherit, override

inherit(analysis_of_surplus)

Commutation = Space()

duration = Input("Year ends passed: nil for new business", unit="years", whole=True, low=0)
premium = Input("Annual premium", unit="rands", low=0)
existing_bonus = Input("Bonus attaching, before that declared at the start", unit="rands", low=0)
premium_term = Input("Years of premiums; 0 for all", unit="years", whole=True, low=0, high=100)
premium_fractions = Input(
    "Share of the annual premium due", unit="share", by="policy_month", low=0, high=1, total=1
)
bonus_rate = Input("Compound reversionary bonus", unit="rate", low=0, high=1)
zillmer_rate = Input("Zillmer allowance, of the sum assured", unit="rate", low=0, high=1)


def paying_term() -> int:
    """Years for which premiums are paid."""
    return term() if premium_term() == 0 else min(premium_term(), term())


def attained_age(t: int) -> int:
    """Exact age at the end of calendar year t."""
    return entry_age() + t - 1


def is_projected(t: int) -> bool:
    """Whether calendar year t lies between the start of the projection and maturity."""
    return duration() < t <= term() + 1


def share_paid(month: int) -> float:
    """Share of the year's premium paid by the end of a month of the policy year."""
    return sum(premium_fractions(each) for each in range(1, month + 1))


def deferred_instalments(t: int) -> float:
    """Share of policy year t's premium that falls due after the end of calendar year t."""
    if t < 1 or t > paying_term():
        return 0.0
    return sum(premium_fractions(month) for month in range(7, 13))


def new_bonus(t: int) -> float:
    """Bonus declared at the end of calendar year t: half a year's in the first and at maturity."""
    years_covered = 1 / 2 if t == 1 or t == term() + 1 else 1
    return bonus_rate() * years_covered * (sum_assured() + bonus(t - 1))


def bonus(t: int) -> float:
    """Bonus attaching after the declaration of calendar year t."""
    return existing_bonus() if t < max(duration(), 1) else bonus(t - 1) + new_bonus(t)


def benefit(t: int) -> float:
    """Sum assured and bonus after the declaration of calendar year t."""
    return sum_assured() + bonus(t)


def maturity_value() -> float:
    """Amount paid at maturity, with the final half year's bonus."""
    return benefit(term() + 1)


def valuation_columns() -> Space:
    """Commutation columns on the valuation basis."""
    return Commutation["valuation"]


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
    return policy_value(t) * lcal(t) if max(duration(), 1) <= t <= term() else 0.0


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


@override
def reserve_new_business(t: int) -> float:
    """The Zillmer allowance, released at entry."""
    return -policy_value(0) * exposed(t) if t == 1 and is_projected(t) else 0.0


@override
def reserve_bonus(t: int) -> float:
    """Cost of the bonus declared in calendar year t."""
    if not is_projected(t):
        return 0.0
    return exposed(t) * (new_bonus(t) if t == term() + 1 else new_bonus_value(t))


def reserve_maturity(t: int) -> float:
    """Reserves released by maturities in calendar year t."""
    return exposed(t) * maturity_value() if t == term() + 1 else 0.0
