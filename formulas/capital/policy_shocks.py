"""The life shocks of Solvency II on one monthly policy, as reruns of its best estimate.

Time t counts years from the closing date. A liability at time t depends only on later rates, so
one rerun gives the loss under a shock at every time.
"""

from formulas.capital.risk_free import risk_free_forward
from formulas.products.monthly_policy import (
    expense_factor,
    growth,
    lapse_factor,
    last_month,
    month_BEL,
    month_expense,
    month_persistency,
    mortality_factor,
    opening_month,
    qd,
    qw,
    surrender_value,
)
from lifecells import Input, Space, override

Policy = Space()

expense_inflation = Input("Yearly growth of expenses", unit="rate", low=-0.5, high=1)
mortality_shock = Input("Rise in mortality, as a share of it", unit="rate", low=0, high=1)
longevity_shock = Input("Fall in mortality, as a share of it", unit="rate", low=0, high=1)
catastrophe_shock = Input("Added to a year's mortality", unit="rate", low=0, high=0.1)
expense_shock = Input("Rise in expenses, as a share of them", unit="rate", low=0, high=1)
inflation_shock = Input("Added to expense inflation", unit="rate", low=0, high=0.2)
lapse_up_shock = Input("Rise in lapses, as a share of them", unit="rate", low=0, high=1)
lapse_down_shock = Input("Fall in lapses, as a share of them", unit="rate", low=0, high=1)
lapse_down_limit = Input("Greatest fall in a yearly rate of lapse", unit="rate", low=0, high=1)
mass_lapse_shock = Input("Share of policies that lapse at once", unit="rate", low=0, high=1)


def added_mortality() -> float:
    """Added to every yearly rate of mortality: nil, except in the rerun for a catastrophe."""
    return 0.0


def lapse_fall() -> float:
    """Share by which lapses fall: nil, except in the rerun for fewer lapses."""
    return 0.0


@override
def expected_rate(n: int) -> float:
    """The best estimate is discounted at risk-free rates."""
    return risk_free_forward(n)


@override
def monthly_qd(t: int) -> float:
    """Rate of mortality in each month of policy year t."""
    return 1 - max(1 - (mortality_factor() * qd(t) + added_mortality()), 0.0) ** (1 / 12)


@override
def monthly_qw(t: int) -> float:
    """Rate of lapse in each month of policy year t."""
    rate = min(lapse_factor() * qw(t), 1.0)
    return 1 - max(1 - (rate - min(lapse_fall() * rate, lapse_down_limit())), 0.0) ** (1 / 12)


def month_of_time(t: int) -> int:
    """Months in force at time t."""
    closing = opening_month() + 12
    if not 1 <= closing < last_month():
        raise ValueError("the policy is not in force at closing_date")
    return closing + 12 * t


def is_running(t: int) -> bool:
    """Whether the cover runs beyond time t."""
    return month_of_time(t) < last_month()


def BEL(t: int) -> float:
    """Best estimate liability at time t, if the policy is then in force."""
    return month_BEL(month_of_time(t))


def month_in_force(m: int) -> float:
    """Chance of being in force at the end of month m, on the best estimate."""
    return 1.0 if m <= month_of_time(0) else month_in_force(m - 1) * month_persistency(m)


def month_survival_value(m: int) -> float:
    """Value at the end of month m of 1 at the next whole time, if the policy is then in force."""
    if m >= last_month():
        return 0.0
    later = 1.0 if (m + 1 - opening_month()) % 12 == 0 else month_survival_value(m + 1)
    return month_persistency(m + 1) * later / growth(m + 1)


def month_expense_value(m: int) -> float:
    """Value of the expenses after month m."""
    if m >= last_month():
        return 0.0
    later = month_persistency(m + 1) * month_expense_value(m + 1)
    return month_expense(m + 1) + later / growth(m + 1)


def shocked(shock: str) -> Space:
    """The policy under a lasting shock to its mortality, lapses or expenses."""
    if shock == "mortality":
        return Policy.given(mortality_factor=mortality_factor() * (1 + mortality_shock()))
    if shock == "longevity":
        return Policy.given(mortality_factor=mortality_factor() * (1 - longevity_shock()))
    if shock == "catastrophe":
        return Policy.given(added_mortality=catastrophe_shock())
    if shock == "lapse_up":
        return Policy.given(lapse_factor=lapse_factor() * (1 + lapse_up_shock()))
    if shock == "lapse_down":
        return Policy.given(lapse_fall=lapse_down_shock())
    if shock == "expense":
        return Policy.given(
            expense_factor=expense_factor() * (1 + expense_shock()),
            expense_inflation=expense_inflation() + inflation_shock(),
        )
    raise ValueError("there is no rerun for this shock")


def lasting_rise(shock: str, t: int) -> float:
    """Rise in the liability at time t, if the shocked rates last from then on."""
    return shocked(shock).BEL(t) - BEL(t)


def catastrophe_rise(t: int) -> float:
    """Rise from one year's added mortality: that of a lasting addition, less its later years."""
    survival = shocked("catastrophe").month_survival_value(month_of_time(t))
    return lasting_rise("catastrophe", t) - survival * lasting_rise("catastrophe", t + 1)


def expense_rise(t: int) -> float:
    """Rise from the expense shock at time t, without the rerun's extra inflation before then."""
    earlier = (1 + inflation_shock() / (1 + expense_inflation())) ** t
    m = month_of_time(t)
    return shocked("expense").month_expense_value(m) / earlier - month_expense_value(m)


def BEL_rise(shock: str, t: int) -> float:
    """Rise in the liability from a shock at time t, if the policy is then in force."""
    if shock == "mass_lapse":
        return mass_lapse_shock() * (surrender_value(month_of_time(t)) - BEL(t))
    if shock == "catastrophe":
        return catastrophe_rise(t)
    return expense_rise(t) if shock == "expense" else lasting_rise(shock, t)


def policy_loss(shock: str, t: int) -> float:
    """Loss expected from a shock at time t. Only that to expenses applies where it is a gain."""
    if not is_running(t):
        return 0.0
    rise = BEL_rise(shock, t) if shock == "expense" else max(BEL_rise(shock, t), 0.0)
    return month_in_force(month_of_time(t)) * rise
