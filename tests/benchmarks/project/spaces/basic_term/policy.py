"""A level term assurance, month by month, with the results of lifelib's BasicTerm.

Month m runs from time m to time m + 1, counted from 0, and its cash flows are valued at time m.
"""

from lifecells import Input

age_at_entry = Input("Age at entry", unit="years", whole=True, low=0, high=120)
policy_term = Input("Term of the policy", unit="years", whole=True, low=1, high=120)
sum_assured = Input("Benefit on death", low=0)
mortality = Input(
    "Yearly rate of mortality", unit="rate", by=("age", "years_elapsed"), low=0, high=1
)
mortality_factor = Input("Mortality expected, as a multiple of the table", low=0, high=10)
select_period = Input("Years after which mortality is ultimate", unit="years", whole=True, low=0)
spot_rate = Input("Yearly spot rate of interest", unit="rate", by="year", low=-0.5, high=1)
first_lapse_rate = Input("Yearly rate of lapse in the first year", unit="rate", low=0, high=1)
lapse_rate_step = Input("Yearly fall in the rate of lapse", unit="rate", low=0, high=1)
least_lapse_rate = Input("Yearly rate at which lapses level off", unit="rate", low=0, high=1)
initial_expense = Input("Expense at issue", low=0)
renewal_expense = Input("Yearly expense, at the prices of issue", low=0)
expense_inflation = Input("Yearly growth of expenses", unit="rate", low=-0.5, high=1)
premium_loading = Input("Loading on the net premium", unit="rate", low=0, high=10)


def months() -> range:
    """The months of cover."""
    return range(12 * policy_term())


def death_rate(m: int) -> float:
    """Share of the policies in force that end in death in month m."""
    elapsed = m // 12
    yearly = mortality_factor() * mortality(age_at_entry() + elapsed, min(elapsed, select_period()))
    return monthly_rate(yearly)


def lapse_rate(m: int) -> float:
    """Share of the month's survivors that lapse in month m."""
    yearly = max(first_lapse_rate() - lapse_rate_step() * (m // 12), least_lapse_rate())
    return monthly_rate(yearly)


def monthly_rate(yearly: float) -> float:
    """The monthly rate of decrement that compounds to this yearly rate."""
    return 1 - (1 - yearly) ** (1 / 12)


def in_force(m: int) -> float:
    """Policies in force at the start of month m, of one issued."""
    if m == 0:
        return 1.0
    return in_force(m - 1) - deaths(m - 1) - lapses(m - 1)


def deaths(m: int) -> float:
    """Deaths in month m."""
    return in_force(m) * death_rate(m)


def lapses(m: int) -> float:
    """Lapses in month m."""
    return (in_force(m) - deaths(m)) * lapse_rate(m)


def discount(m: int) -> float:
    """Value at issue of 1 at time m."""
    return (1 + spot_rate(m // 12)) ** (-m / 12)


def annuity() -> float:
    """Value at issue of 1 a month while the policy is in force."""
    return sum(in_force(m) * discount(m) for m in months())


def premium() -> float:
    """Monthly premium: the net premium and its loading, to the cent."""
    return round((1 + premium_loading()) * pv_claims() / annuity(), 2)


def month_premiums(m: int) -> float:
    """Premiums of month m."""
    return premium() * in_force(m)


def month_claims(m: int) -> float:
    """Death claims of month m."""
    return sum_assured() * deaths(m)


def month_expenses(m: int) -> float:
    """Expenses of month m."""
    renewal = renewal_expense() / 12 * (1 + expense_inflation()) ** (m / 12)
    return in_force(m) * (renewal + (initial_expense() if m == 0 else 0))


def month_commissions(m: int) -> float:
    """Commission of month m: all the premiums of the first year."""
    return month_premiums(m) if m < 12 else 0.0


def pv_premiums() -> float:
    """Value at issue of the premiums."""
    return sum(month_premiums(m) * discount(m) for m in months())


def pv_claims() -> float:
    """Value at issue of the claims."""
    return sum(month_claims(m) * discount(m) for m in months())


def pv_expenses() -> float:
    """Value at issue of the expenses."""
    return sum(month_expenses(m) * discount(m) for m in months())


def pv_commissions() -> float:
    """Value at issue of the commission."""
    return sum(month_commissions(m) * discount(m) for m in months())


def pv_net_cf() -> float:
    """Value at issue of the net cash flow."""
    return pv_premiums() - pv_claims() - pv_expenses() - pv_commissions()


def years() -> range:
    """The policy years."""
    return range(1, policy_term() + 1)


def months_of(t: int) -> range:
    """The months of policy year t."""
    return range(12 * t - 12, 12 * t)


def premiums(t: int) -> float:
    """Premiums of policy year t."""
    return sum(month_premiums(m) for m in months_of(t))


def claims(t: int) -> float:
    """Death claims of policy year t."""
    return sum(month_claims(m) for m in months_of(t))


def expenses(t: int) -> float:
    """Expenses of policy year t."""
    return sum(month_expenses(m) for m in months_of(t))


def commissions(t: int) -> float:
    """Commission of policy year t."""
    return sum(month_commissions(m) for m in months_of(t))


def net_cf(t: int) -> float:
    """Net cash flow of policy year t."""
    return premiums(t) - claims(t) - expenses(t) - commissions(t)
