"""A policy with dates, projected month by month: its profit, and its values at any month.

Cover starts on the first of the month of issue, and policy month m lies in policy year
(m + 11) // 12. Lapses come from a month's survivors, and there are none in the last month.
Amounts are for one policy in force at the start of the month, and values at its end.
"""

from formulas.books.review_year import date_at, month_growth, tax_rate
from lifecells import Input, Required, age_last, month_of, year_of

date_of_birth = Input("Date of birth", date=True)
issue_date = Input("Date of issue", date=True)
sum_assured = Input("Basic sum assured", low=0)
annual_premium = Input("Premiums of a full year", low=0)
mortality_factor = Input("Multiple of the mortality expected", low=0, high=10)
lapse_factor = Input("Multiple of the lapses expected", low=0, high=10)
expense_factor = Input("Multiple of the expenses expected after month 1", low=0, high=10)
risk_discount_rate = Input("Return required on capital", unit="rate", low=0, high=1)
capital_of_reserve = Input("Capital held, as a share of the reserve", unit="rate", low=0, high=1)
capital_of_risk = Input("Capital held, of the sum at risk", unit="rate", low=0, high=1)
profit_carrier = Input("What carries the margins", choices=("claims", "premiums"))

last_month = Required("The last policy month", unit="months")
qd = Required("Yearly rate of mortality in policy year t, before its factor", unit="rate", by="t")
qw = Required("Yearly rate of lapse in policy year t, before its factor", unit="rate", by="t")
premium_due = Required("Premium at the start of month m", by="m")
expense = Required("Expenses and commission at the start of month m, before their factor", by="m")
death_benefit = Required("Paid at the end of month m on a death in it", by="m")
surrender_value = Required("Paid at the end of month m on a lapse in it", by="m")
survival_benefit = Required("Paid at the end of month m to a policy that stays in force", by="m")
policy_value = Required("Reserve at the end of month m, after its payments", by="m")


def entry_age() -> int:
    """Age last birthday at issue."""
    return age_last(date_of_birth(), issue_date())


def month_at(date: int) -> int:
    """The policy month in which a date falls: 1 for the month of issue."""
    years = year_of(date) - year_of(issue_date())
    return 12 * years + month_of(date) - month_of(issue_date()) + 1


def opening_month() -> int:
    """Months in force at the opening date; nil or less if the policy was issued later."""
    return month_at(date_at(0))


def policy_year(m: int) -> int:
    """The policy year of month m."""
    return (m + 11) // 12


def monthly_qd(t: int) -> float:
    """Rate of mortality in each month of policy year t."""
    return 1 - max(1 - mortality_factor() * qd(t), 0.0) ** (1 / 12)


def monthly_qw(t: int) -> float:
    """Rate of lapse in each month of policy year t."""
    return 1 - max(1 - lapse_factor() * qw(t), 0.0) ** (1 / 12)


def month_qd(m: int) -> float:
    """Rate of mortality in month m."""
    return monthly_qd(policy_year(m))


def month_qw(m: int) -> float:
    """Rate of lapse in month m."""
    return monthly_qw(policy_year(m)) if m < last_month() else 0.0


def month_persistency(m: int) -> float:
    """Chance of staying in force through month m."""
    return (1 - month_qd(m)) * (1 - month_qw(m))


def month_expense(m: int) -> float:
    """Expenses and commission at the start of month m."""
    return expense(m) * (expense_factor() if m > 1 else 1.0)


def month_claims(m: int) -> float:
    """Benefits expected at the end of month m."""
    lapses = (1 - month_qd(m)) * month_qw(m)
    on_exit = month_qd(m) * death_benefit(m) + lapses * surrender_value(m)
    return on_exit + month_persistency(m) * survival_benefit(m)


def growth(m: int) -> float:
    """What 1 is expected to grow to over policy month m."""
    return month_growth(m - opening_month())


def month_reserve(m: int) -> float:
    """Reserve at the end of month m: nil at issue, and after the last month's payments."""
    return policy_value(m) if 0 < m < last_month() else 0.0


def month_profit(m: int) -> float:
    """Profit at the end of month m."""
    fund = (month_reserve(m - 1) + premium_due(m) - month_expense(m)) * growth(m)
    return fund - month_claims(m) - month_persistency(m) * month_reserve(m)


def risk_growth() -> float:
    """What 1 grows to in a month at the risk discount rate."""
    return (1 + risk_discount_rate()) ** (1 / 12)


def month_vif(m: int) -> float:
    """Value of the profits after month m, at the risk discount rate."""
    if m >= last_month():
        return 0.0
    return (month_profit(m + 1) + month_persistency(m + 1) * month_vif(m + 1)) / risk_growth()


def month_BEL(m: int) -> float:
    """Value of the benefits and expenses after month m, less premiums, at the earned rate."""
    if m >= last_month():
        return 0.0
    later = month_claims(m + 1) + month_persistency(m + 1) * month_BEL(m + 1)
    return month_expense(m + 1) - premium_due(m + 1) + later / growth(m + 1)


def month_premium_value(m: int) -> float:
    """Value of the premiums after month m, at the risk discount rate."""
    if m >= last_month():
        return 0.0
    later = month_persistency(m + 1) * month_premium_value(m + 1)
    return premium_due(m + 1) + later / risk_growth()


def month_carrier(m: int) -> float:
    """Profit carrier of month m, valued at its end."""
    return month_claims(m) if profit_carrier() == "claims" else premium_due(m) * growth(m)


def month_carrier_value(m: int) -> float:
    """Value of the profit carrier after month m, at the earned rate."""
    if m >= last_month():
        return 0.0
    later = month_persistency(m + 1) * month_carrier_value(m + 1)
    return (month_carrier(m + 1) + later) / growth(m + 1)


def month_capital(m: int) -> float:
    """Capital required at the end of month m."""
    if m >= last_month():
        return 0.0
    at_risk = max(death_benefit(m + 1) - month_reserve(m), 0.0)
    return capital_of_reserve() * month_reserve(m) + capital_of_risk() * at_risk


def month_capital_cost(m: int) -> float:
    """Value of what the capital held after month m earns below the risk rate, after tax."""
    if m >= last_month() or capital_of_reserve() + capital_of_risk() == 0:
        return 0.0
    shortfall = risk_growth() - 1 - (growth(m + 1) - 1) * (1 - tax_rate())
    later = month_persistency(m + 1) * month_capital_cost(m + 1)
    return (shortfall * month_capital(m) + later) / risk_growth()
