"""Yearly profit test of a conventional endowment, per policy issued. A space supplies its terms.

Deaths and surrenders fall in mid-year. A surrender is paid a share of the net premium reserve, less
a deduction. Profit goes to the estate; shareholders get only their share of each bonus, as cash.
"""

from formulas.accounts import income_tax
from formulas.accounts.revenue_account import costs
from formulas.accounts.tax_rates import expense_relief
from formulas.interest import mid_year_profit
from formulas.lives.decrements import deaths, lcal, lp, withdrawals
from formulas.products.policy import entry_age, sum_assured, term
from lifecells import Input, Required, Space, inherit, override

from ._costs import inflation, outset_expense, renewal_commission, yearly_expense

inherit(mid_year_profit, income_tax)

Commutation = Space()

commission_rate = Input("Initial commission, of a year's premium", unit="rate", low=0)
conventional_interest = Input("Endowments: gross interest", unit="rate", low=-0.5, high=0.9)
risk_discount_rate = estate_return = Input("Estate's net target return", unit="rate", low=0, high=1)
conventional_risk_discount_rate = Input("Shareholders' required return", unit="rate", low=0, high=1)
early_lapse_recovery = Input("Costs recovered on each early lapse (fitted)", unit="£", low=0)
early_lapse_years = Input("Years of recovery on lapse (fitted)", unit="years", whole=True, low=0)
opening_interest_adjustment = Input(
    "Year 1 earns interest on the reserve at issue and the issue expense (empirical)", switch=True
)
final_interest_adjustment = Input("Final interest counts deaths twice (empirical)", switch=True)
premium = Input("Annual premium", low=0)
reserve_rate = Input("Net interest of the bonus reserve", unit="rate", low=0, high=0.5)
with_profits = Required("Whether the policy receives bonuses")
reversionary_bonus = Input("Compound reversionary bonus", unit="rate", low=0, high=0.5)
terminal_bonus = Input("Terminal bonus, of the reversionary bonuses", unit="rate", low=0, high=3)
shareholder_share = Input("Shareholders' share of all bonuses", unit="rate", low=0, high=0.9)
surrender_share = Input("Surrender value, of the net premium reserve", unit="rate", low=0, high=1)
surrender_deduction = Input("Surrender deduction, of basic sum assured", unit="rate", low=0, high=1)


def published_columns() -> Space:
    """Commutation columns on the published valuation basis."""
    return Commutation["published"]


def surrender_columns() -> Space:
    """Commutation columns on the surrender basis."""
    return Commutation["surrender"]


def benefit(t: int) -> float:
    """Sum assured and reversionary bonus at the end of policy year t."""
    return sum_assured() * (1 + reversionary_bonus()) ** t if with_profits() else sum_assured()


def mid_year_benefit(t: int) -> float:
    """Sum assured and reversionary bonus in the middle of policy year t."""
    if not with_profits():
        return sum_assured()
    return benefit(t - 1) * (1 + reversionary_bonus()) ** (1 / 2)


def death_bonus(t: int) -> float:
    """Terminal bonus on death in policy year t."""
    return terminal_bonus() * (mid_year_benefit(t) - sum_assured())


def maturity_bonus() -> float:
    """Terminal bonus at maturity."""
    return terminal_bonus() * (benefit(term()) - sum_assured())


def death_claims(t: int) -> float:
    """Death claims paid in policy year t."""
    return deaths(t) * (mid_year_benefit(t) + death_bonus(t))


def maturities(t: int) -> float:
    """Maturity claims paid at the end of policy year t."""
    return lp(t) * (benefit(t) + maturity_bonus()) if t == term() else 0.0


def transfer_rate() -> float:
    """Transfer to shareholders for each 1 of bonus given to policyholders."""
    return shareholder_share() / (1 - shareholder_share())


def published_assurance(t: int) -> float:
    """Value of an endowment of 1 at the end of policy year t, on the published basis."""
    return published_columns().endowment_assurance(entry_age() + t, term() - t)


def bonus_transfer(t: int) -> float:
    """Shareholders' share of the cost of policy year t's reversionary bonus, per policy."""
    if not with_profits():
        return 0.0
    assurance = (published_assurance(t - 1) + published_assurance(t)) / 2
    return transfer_rate() * (benefit(t) - benefit(t - 1)) * assurance


@override
def transfers(t: int) -> float:
    """Transfers to shareholders in policy year t, on reversionary and terminal bonus."""
    terminal = deaths(t) * death_bonus(t) + (lp(t) * maturity_bonus() if t == term() else 0)
    return lcal(t) * bonus_transfer(t) + transfer_rate() * terminal


def surrender_assurance(t: int) -> float:
    """Value of an endowment of 1 at the end of policy year t, on the surrender basis."""
    return surrender_columns().endowment_assurance(entry_age() + t, term() - t)


def surrender_annuity(t: int) -> float:
    """Value at the end of policy year t of 1 in the middle of each later year of the term."""
    columns, x = surrender_columns(), entry_age()
    return sum(columns.DH(x + k) for k in range(t + 1, term() + 1)) / columns.D(x + t)


def surrender_reserve(t: int) -> float:
    """Net premium reserve at the end of policy year t, on the surrender basis."""
    net_premium = sum_assured() * surrender_assurance(0) / surrender_annuity(0)
    return benefit(t) * surrender_assurance(t) - net_premium * surrender_annuity(t)


def surrender_value(t: int) -> float:
    """Amount paid on surrender in the middle of policy year t."""
    mean_reserve = (surrender_reserve(t - 1) + surrender_reserve(t)) / 2
    return surrender_share() * max(mean_reserve - surrender_deduction() * sum_assured(), 0)


def surrenders(t: int) -> float:
    """Surrender values paid in policy year t."""
    return withdrawals(t) * surrender_value(t)


def qd(t: int) -> float:
    """Independent rate of mortality in policy year t; every basis uses the same."""
    return published_columns().q(entry_age() + t - 1)


def premiums(t: int) -> float:
    """Premiums received in policy year t."""
    return lcal(t) * premium()


def mid_year_expense(t: int) -> float:
    """Renewal expense of policy year t, at the prices of its middle."""
    return yearly_expense(t) * (1 + inflation()) ** (1 / 2)


def running_cost(t: int) -> float:
    """Renewal expenses and commission of a policy in force through year t, the first included."""
    return mid_year_expense(t) + renewal_commission() * premium()


def expenses(t: int) -> float:
    """Expenses paid in policy year t."""
    return lcal(t) * mid_year_expense(t) + (outset_expense() if t == 1 else 0)


@override
def commission(t: int) -> float:
    """Commission paid in policy year t, less what is recovered on early lapses."""
    initial = commission_rate() * premium() if t == 1 else 0
    recovered = early_lapse_recovery() * withdrawals(t) if t <= early_lapse_years() else 0
    return initial + renewal_commission() * premiums(t) - recovered


def bonus_reserve(t: int) -> float:
    """Bonus reserve of a policy in force at the end of policy year t; it may be negative.

    It values the office premium, net expenses, future bonuses and shareholders' transfers, and
    takes no account of lapses.
    """
    if t >= term():
        return benefit(term()) + (1 + transfer_rate()) * maturity_bonus()
    q, v = qd(t + 1), 1 / (1 + reserve_rate())
    on_death = mid_year_benefit(t + 1) + (1 + transfer_rate()) * death_bonus(t + 1)
    # Monthly premiums in advance arrive, on average, half a month before the middle of the year.
    net_income = (premium() - (1 - expense_relief()) * running_cost(t + 1)) / v ** (1 / 24)
    mid_year = q * on_death + (1 - q / 2) * (bonus_transfer(t + 1) - net_income)
    return v ** (1 / 2) * mid_year + v * (1 - q) * bonus_reserve(t + 1)


def shortfall(t: int) -> float:
    """Amount by which the bonus reserve is negative in the middle of policy year t."""
    return max(-(bonus_reserve(t - 1) + bonus_reserve(t)) / 2, 0)


def policy_value(t: int) -> float:
    """Reserve of a survivor at the end of policy year t, with negatives removed at mid-years."""
    return max(bonus_reserve(t) + (shortfall(t) + shortfall(t + 1)) / 2, 0)


def reserve(t: int) -> float:
    """Reserve held at the end of policy year t."""
    return 0.0 if t == 0 or t >= term() else lp(t) * policy_value(t)


def fund_adjustment(t: int) -> float:
    """Two empirical changes to the fund that earns interest. They only serve to fit the paper."""
    opening = (max(bonus_reserve(0), 0) + outset_expense()) if t == 1 else 0
    final = death_claims(t) / 2 if t == term() else 0
    return opening_interest_adjustment() * opening - final_interest_adjustment() * final


def interest(t: int) -> float:
    """Interest of policy year t before tax, on the opening reserve and half the cash flow."""
    cash_flow = premiums(t) - costs(t) - death_claims(t) - surrenders(t)
    return conventional_interest() * (reserve(t - 1) + cash_flow / 2 + fund_adjustment(t))


def shareholder_value(t: int) -> float:
    """Value to shareholders at the end of policy year t of all later transfers."""
    if t >= term():
        return 0.0
    v = 1 / (1 + conventional_risk_discount_rate())
    return transfers(t + 1) * v ** (1 / 2) + shareholder_value(t + 1) * v
