"""A life annuity, immediate or deferred: its expected payments and their value.

Time 0 is the valuation date. The annuity vests at time `deferred_period`, and is then paid in equal
instalments through each year. Nothing is paid on a death before vesting. Flows and values are for
one life at time 0, and values are at time 0, except for `reserve` and `policy_value`.
"""

from lifecells import Input, Required

annuity = Input("Yearly amount of the annuity", low=0)
payment_frequency = Input("Payments in a year", whole=True, low=1, high=365)
payment_timing = Input("When in its period a payment falls", choices=("advance", "arrear"))
payment_method = Input(
    "How payments within a year are valued", choices=("udd", "constant_force", "woolhouse")
)
deferred_period = Input("Years until vesting", unit="years", whole=True, low=0, high=120)
term = Input("Most years of payment; 0 for life", unit="years", whole=True, low=0, high=150)
guarantee_period = Input("Years certain from vesting", unit="years", whole=True, low=0, high=100)
escalation = Input("Rise on each anniversary of vesting", unit="rate", low=-0.5, high=0.5)
revaluation = Input("Yearly rise until vesting", unit="rate", low=-0.5, high=0.5)
renewal_expense = Input("Expense at the start of each year, in the money of time 0", low=0)
expense_inflation = Input("Yearly growth of that expense", unit="rate", low=-0.5, high=0.5)

lifespan = Required("Years for which there are rates of mortality", unit="years")
qd = Required("Rate of mortality in year t", unit="rate", by="t")
curve = Required("The space that discounts, which inherits interest.spot_curve")


def guarantee_end() -> int:
    """Time at which the guaranteed payments end."""
    if 0 < term() < guarantee_period():
        raise ValueError("guarantee_period is longer than term")
    return deferred_period() + guarantee_period()


def last_year() -> int:
    """Last year in which a payment may be made."""
    if deferred_period() >= lifespan():
        raise ValueError("the annuity would vest after the last age of mortality")
    for_life = max(lifespan(), guarantee_end())
    return min(deferred_period() + term(), for_life) if term() > 0 else for_life


def years() -> range:
    """The years projected."""
    return range(1, last_year() + 1)


def lp(t: int) -> float:
    """Chance of being alive at time t."""
    return 1.0 if t == 0 else lp(t - 1) * (1 - qd(t))


def is_cut_short() -> bool:
    """Whether payments are still due to over one life in a million when mortality ends."""
    runs_on = term() == 0 or deferred_period() + term() > lifespan()
    return runs_on and lp(lifespan()) > 1e-6


def is_guaranteed(t: int) -> bool:
    """Whether the payments of year t are made to all who were alive at vesting."""
    return deferred_period() < t <= guarantee_end()


def payment_chance(t: int, part: float) -> float:
    """Chance that a payment is made, if it is due this part of the way through year t."""
    if is_guaranteed(t):
        return lp(deferred_period())
    if payment_method() == "constant_force":
        return lp(t - 1) * (1 - qd(t)) ** part if part > 0 else lp(t - 1)
    return lp(t - 1) * (1 - part * qd(t))


def is_approximated(t: int) -> bool:
    """Whether the payments of year t are moved to its start and its end, as Woolhouse does."""
    return payment_method() == "woolhouse" and not is_guaranteed(t)


def payment_count(t: int) -> int:
    """Number of dates in year t at which payments are valued."""
    return 2 if is_approximated(t) else payment_frequency()


def payment_part(t: int, k: int) -> float:
    """Part of year t that has passed by the kth of those dates, from 0."""
    if is_approximated(t):
        return float(k)
    return (k if payment_timing() == "advance" else k + 1) / payment_frequency()


def payment_share(t: int, k: int) -> float:
    """Share of the year's amount at that date: 13/24 and 11/24, if moved from monthly advance."""
    if not is_approximated(t):
        return 1 / payment_frequency()
    is_heavier = k == (0 if payment_timing() == "advance" else 1)
    return (payment_frequency() + (1 if is_heavier else -1)) / (2 * payment_frequency())


def expected_share(t: int, k: int) -> float:
    """The same, times the chance that it is paid."""
    return payment_share(t, k) * payment_chance(t, payment_part(t, k))


def year_factor(t: int) -> float:
    """Value of 1 a year, paid during year t."""
    if is_cut_short():
        raise ValueError("mortality ends with lives left: extend it, or give last_age")
    return sum(
        expected_share(t, k) * curve().payment_discount(t, payment_part(t, k))
        for k in range(payment_count(t))
    )


def annuity_index(t: int) -> float:
    """Yearly amount in year t, for an annuity of 1."""
    if t <= deferred_period():
        return 0.0
    at_vesting = (1 + revaluation()) ** deferred_period()
    return at_vesting * (1 + escalation()) ** (t - deferred_period() - 1)


def annuity_payments(t: int) -> float:
    """Payments expected in year t."""
    expected = sum(expected_share(t, k) for k in range(payment_count(t)))
    return annuity() * annuity_index(t) * expected


def payments_value(t: int) -> float:
    """Value of the payments of year t."""
    return annuity() * annuity_index(t) * year_factor(t)


def annuity_factor() -> float:
    """Value of an annuity of 1 a year."""
    return sum(annuity_index(t) * year_factor(t) for t in years())


def annuity_value() -> float:
    """Value of all the payments."""
    return annuity() * annuity_factor()


def expenses(t: int) -> float:
    """Expenses at the start of year t, for the lives then alive."""
    return lp(t - 1) * renewal_expense() * (1 + expense_inflation()) ** (t - 1)


def expenses_value(t: int) -> float:
    """Value of the expenses of year t."""
    return expenses(t) * curve().payment_discount(t, 0.0)


def later_value(t: int) -> float:
    """Value of the payments and expenses of the years after t."""
    if t >= last_year():
        return 0.0
    return payments_value(t + 1) + expenses_value(t + 1) + later_value(t + 1)


def reserve(t: int) -> float:
    """Value at time t of the payments and expenses of later years, on the curve's forward rates."""
    return later_value(t) / curve().discount_factor(t)


def policy_value(t: int) -> float:
    """The same for a life that is alive at time t, with no premiums still to pay."""
    if lp(t) == 0:
        return 0.0
    if not is_guaranteed(t):
        return reserve(t) / lp(t)
    later = sum(payments_value(n) for n in range(t + 1, guarantee_end() + 1))
    certain = later / curve().discount_factor(t)
    return certain / lp(deferred_period()) + (reserve(t) - certain) / lp(t)
