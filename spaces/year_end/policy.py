"""One term assurance, endowment or immediate annuity.

An assurance has level premiums and a net premium reserve, and an annuity has a single premium.
These cells are all that a product writes to take part in the year end. Policy month m runs from 1,
and so does policy year t.
"""

from formulas.books import policy_runs
from formulas.books.policy_record import outcome
from formulas.products.monthly_annuity import annuity, annuity_payment, annuity_reserve
from formulas.products.monthly_policy import (
    annual_premium,
    entry_age,
    month_reserve,
    opening_month,
    policy_year,
    sum_assured,
)
from formulas.reserves.net_premium import net_premium_reserve
from lifecells import Input, inherit, keys, override, stepped

inherit(policy_runs)

product = Input("The kind of policy", choices=("term", "endowment", "annuity"))
sex = Input("Sex of the life assured", choices=("M", "F"))
term = override(Input("Term of the policy", unit="years", whole=True, low=1, high=100))
premium_frequency = Input("Premiums in a year: 1, 2, 3, 4, 6 or 12", whole=True, low=1, high=12)
single_premium = Input("Price of an annuity, paid at issue", low=0)
mortality = Input("Mortality", by=("sex", "age"), kind="mortality")
annuitant_mortality = Input(
    "Mortality of annuitants, if it differs", by=("sex", "age"), kind="mortality", optional=True
)
select_mortality = Input(
    "Mortality in the select period",
    by=("sex", "age", "year"),
    kind="mortality",
    ages="entry",
    durations_from=1,
    optional=True,
)
lapse_rate = Input(
    "Lapses; the last entry holds for later years", by="year", kind="lapse", durations_from=1
)
initial_expense = Input("Expense at issue", low=0)
initial_commission_rate = Input("Commission, of the annual premium", unit="rate", low=0, high=3)
single_commission_rate = Input("Commission, of a single premium", unit="rate", low=0, high=1)
renewal_expense = Input("Yearly expense, in the money of the year under review", low=0)
expense_inflation = Input("Its growth in each later year", unit="rate", low=-0.5, high=1)
valuation_mortality_factor = Input("Multiple of mortality for reserves", low=0, high=10)
annuitant_valuation_factor = Input("The same for annuities; 0 if no different", low=0, high=10)
surrender_share = Input(
    "Surrender value of an endowment, of its reserve", unit="rate", low=0, high=1
)


def is_annuity() -> bool:
    """Whether the policy is an annuity, once its amounts are seen to fit its product."""
    if product() != "annuity":
        if annuity() + single_premium() > 0:
            raise ValueError("only the product annuity can have an annuity or a single_premium")
        return False
    if annuity() == 0 or sum_assured() + annual_premium() > 0:
        raise ValueError("an annuity needs annuity, and nil sum_assured and annual_premium")
    if single_premium() == 0 and opening_month() < 1:
        raise ValueError("an annuity that was sold in the year needs its single_premium")
    if outcome() == "lapse":
        raise ValueError("an annuity cannot lapse")
    return True


def has_own_table() -> bool:
    """Whether the life is an annuitant, and there is a table for those."""
    return product() == "annuity" and len(keys(annuitant_mortality)) > 0


def ultimate_qd(x: int) -> float:
    """Yearly rate of mortality at age x, in the life's table."""
    return annuitant_mortality(sex(), x) if has_own_table() else mortality(sex(), x)


def last_age() -> int:
    """Last age of that table, for this sex."""
    if has_own_table():
        return max([0] + [key[1] for key in keys(annuitant_mortality) if key[0] == sex()])
    return max([0] + [key[1] for key in keys(mortality) if key[0] == sex()])


def last_month() -> int:
    """The last policy month. An annuity also ends with its table, if the last rate is 1."""
    if product() == "annuity" and entry_age() <= last_age() and ultimate_qd(last_age()) == 1:
        return 12 * min(term(), last_age() - entry_age() + 1)
    return 12 * term()


def select_period() -> int:
    """Years for which there are select rates."""
    return max([0] + [key[2] for key in keys(select_mortality)])


def qd(t: int) -> float:
    """Yearly rate of mortality in policy year t, before its factor."""
    if t <= select_period() and not has_own_table():
        return select_mortality(sex(), entry_age(), t)
    return ultimate_qd(entry_age() + t - 1)


def qw(t: int) -> float:
    """Yearly rate of lapse in policy year t, before its factor."""
    return 0.0 if product() == "annuity" else stepped(lapse_rate, t)


@override
def premium_weight(t: int) -> float:
    """Share of the annual premium that is due at the start of month t."""
    if 12 % premium_frequency() != 0:
        raise ValueError("premium_frequency must be 1, 2, 3, 4, 6 or 12")
    return 1 / premium_frequency() if (t - 1) % (12 // premium_frequency()) == 0 else 0.0


def premium_due(m: int) -> float:
    """Premium at the start of month m."""
    return annual_premium() * premium_weight(m) + (single_premium() if m == 1 else 0.0)


def price_level(n: int) -> float:
    """Expenses of the nth year after the one under review, over those of that year."""
    return (1 + expense_inflation()) ** n


def expense(m: int) -> float:
    """Expenses and commission at the start of month m."""
    renewal = renewal_expense() / 12 * price_level((m - opening_month() - 1) // 12)
    if m > 1:
        return renewal
    initial = initial_expense() + initial_commission_rate() * annual_premium()
    return renewal + initial + single_commission_rate() * single_premium()


@override
def maturity_benefit() -> float:
    """Benefit on survival to the end of the term."""
    return sum_assured() if product() == "endowment" else 0.0


def survival_benefit(m: int) -> float:
    """Paid at the end of month m to a policy that stays in force."""
    if is_annuity():
        return annuity_payment(m)
    return maturity_benefit() if m == last_month() else 0.0


def surrender_value(m: int) -> float:
    """Paid at the end of month m on a lapse in it."""
    return surrender_share() * month_reserve(m) if product() == "endowment" else 0.0


@override
def steps_a_year() -> int:
    """Reserves are worked out month by month."""
    return 12


def reserve_qd(t: int) -> float:
    """Rate of mortality for reserves in each month of policy year t."""
    if product() == "annuity" and annuitant_valuation_factor() > 0:
        return 1 - max(1 - annuitant_valuation_factor() * qd(t), 0.0) ** (1 / 12)
    return 1 - max(1 - valuation_mortality_factor() * qd(t), 0.0) ** (1 / 12)


def valuation_qd(m: int) -> float:
    """Rate of mortality for reserves in month m."""
    return reserve_qd(policy_year(m))


def policy_value(m: int) -> float:
    """Reserve at the end of month m, which is never negative."""
    return annuity_reserve(m) if is_annuity() else max(net_premium_reserve(m), 0.0)
