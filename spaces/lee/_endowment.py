"""Yearly profit test of a conventional endowment, per policy issued. A space supplies its terms.

Profit goes to the estate; shareholders receive only the transfers.
"""

from formulas import mid_year_profit
from formulas.bonus_reserve import bonus_reserve, premium
from formulas.decrements import lcal, lp, withdrawals
from formulas.embedded_value import EV
from formulas.income_tax import costs
from formulas.net_premium_surrender import surrenders
from formulas.yearly_endowment import death_claims, entry_age, term, transfers
from lifecells import Input, Space, inherit

from ._costs import inflation, outset_expense, renewal_commission, yearly_expense

inherit(mid_year_profit)

Commutation = Space()

commission_rate = Input("Initial commission, of a year's premium", unit="rate", low=0)
conventional_interest = Input("Endowments: gross interest", unit="rate", low=-0.5, high=0.9)
estate_return = Input("Net return required on the estate", unit="rate", low=0, high=1)
conventional_risk_discount_rate = Input(
    "Net return that shareholders require of conventional business", unit="rate", low=0, high=1
)
early_lapse_recovery = Input("Costs recovered on each early lapse (fitted)", unit="£", low=0)
early_lapse_years = Input(
    "Years in which a lapse recovers costs (fitted)", unit="years", whole=True, low=0
)
opening_interest_adjustment = Input(
    "Year 1 earns interest on the reserve at issue and the expense of issue (empirical)",
    switch=True,
)
final_interest_adjustment = Input(
    "The last year's interest counts death claims twice (empirical)", switch=True
)


def published_columns() -> Space:
    """Commutation columns on the published valuation basis."""
    return Commutation["published"]


def surrender_columns() -> Space:
    """Commutation columns on the surrender basis."""
    return Commutation["surrender"]


def last_year() -> int:
    """Policy year of maturity."""
    return term()


def years() -> range:
    """The policy years."""
    return range(1, term() + 1)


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


def commission(t: int) -> float:
    """Commission paid in policy year t, less what is recovered on early lapses."""
    initial = commission_rate() * premium() if t == 1 else 0
    recovered = early_lapse_recovery() * withdrawals(t) if t <= early_lapse_years() else 0
    return initial + renewal_commission() * premiums(t) - recovered


def shortfall(t: int) -> float:
    """Amount by which the bonus reserve is negative in the middle of policy year t."""
    return max(-(bonus_reserve(t - 1) + bonus_reserve(t)) / 2, 0)


def policy_value(t: int) -> float:
    """Reserve of a survivor at the end of policy year t, with negatives removed at mid-years."""
    return max(bonus_reserve(t) + (shortfall(t) + shortfall(t + 1)) / 2, 0)


def reserve(t: int) -> float:
    """Reserve held at the end of policy year t."""
    if t == 0 or t >= term():
        return 0.0
    return lp(t) * policy_value(t)


def fund_adjustment(t: int) -> float:
    """Two empirical changes to the fund that earns interest. They only serve to fit the paper."""
    opening = (max(bonus_reserve(0), 0) + outset_expense()) if t == 1 else 0
    final = death_claims(t) / 2 if t == term() else 0
    return opening_interest_adjustment() * opening - final_interest_adjustment() * final


def interest(t: int) -> float:
    """Interest of policy year t before tax, on the opening reserve and half the cash flow."""
    cash_flow = premiums(t) - costs(t) - death_claims(t) - surrenders(t)
    return conventional_interest() * (reserve(t - 1) + cash_flow / 2 + fund_adjustment(t))


def risk_discount_rate() -> float:
    """Profit belongs to the estate, and is discounted at the return that it requires."""
    return estate_return()


def value_in_force(t: int) -> float:
    """Value to the estate at the end of policy year t of all later profits."""
    return EV(t)


def pvfp() -> float:
    """Effect on the estate: the present value of future profits at issue."""
    return value_in_force(0)


def shareholder_value(t: int) -> float:
    """Value to shareholders at the end of policy year t of all later transfers."""
    if t >= term():
        return 0.0
    v = 1 / (1 + conventional_risk_discount_rate())
    return transfers(t + 1) * v ** (1 / 2) + shareholder_value(t + 1) * v
