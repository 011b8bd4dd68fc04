"""Monthly profit test of a unit-linked policy, per policy issued.

Premiums and costs fall at the start of the month; claims and profit at its end. The only reserve
is the funded value of the units.
Initial commission is on indemnity terms: paid at issue, and clawed back on a lapse until earned.
"""

from formulas.accounts import monthly_account
from formulas.accounts.tax_rates import expense_relief, overall_tax_rate
from formulas.lives.decrements import month_deaths, month_lp, month_withdrawals
from formulas.products.accumulation_units import accumulation_units, premium_due
from formulas.products.policy import sum_assured, term
from formulas.products.unit_fund import (
    capital_units,
    monthly_growth,
    unit_reserve,
    units_invested,
)
from lifecells import Input, Required, inherit

inherit(monthly_account)

gross_growth = Input("Unit growth before tax and charges", unit="rate", low=-0.5, high=0.9)
matures = Input("Whether the units are paid out at the end of the term", switch=True)
surrender_value = Required("Amount paid on surrender at the end of policy month m", by="m")
outset_expense = Input("Expense of issuing a policy", low=0)
expense_due = Required("Renewal expense of a policy in force at the start of month m", by="m")
indemnity = Input("Initial commission paid at issue", low=0)
earning_months = Input("Months over which initial commission is earned", whole=True, low=0)
renewal_commission_rate = Input("Renewal commission, of later premiums", unit="rate", low=0, high=1)


def death_multiple() -> float:
    """Least benefit on death, as a multiple of the units' face value."""
    return 1.0


def net_growth() -> float:
    """Yearly growth of unit prices, after tax and before charges."""
    return gross_growth() * (1 - overall_tax_rate())


def staying(m: int) -> float:
    """Policies that go on after the end of policy month m."""
    return 0.0 if matures() and m >= 12 * term() else month_lp(m)


def month_premiums(m: int) -> float:
    """Premiums received at the start of policy month m."""
    return staying(m - 1) * premium_due(m)


def month_interest(m: int) -> float:
    """Investment income and gains of policy month m, before tax."""
    net_interest = staying(m - 1) * units_invested(m) * (monthly_growth() - 1)
    return net_interest / (1 - overall_tax_rate())


def month_expenses(m: int) -> float:
    """Expenses paid at the start of policy month m."""
    return (outset_expense() if m == 1 else 0) + staying(m - 1) * expense_due(m)


def month_initial_commission(m: int) -> float:
    """Initial commission paid in policy month m, less the unearned part clawed back on lapses."""
    paid = indemnity() if m == 1 else 0.0
    if m >= earning_months():
        return paid
    return paid - indemnity() * month_withdrawals(m) * (1 - m / earning_months())


def month_renewal_commission(m: int) -> float:
    """Renewal commission paid in policy month m, on premiums after the first year."""
    return renewal_commission_rate() * month_premiums(m) if m > 12 else 0.0


def month_commission(m: int) -> float:
    """Commission paid in policy month m, less clawback."""
    return month_initial_commission(m) + month_renewal_commission(m)


def month_tax(m: int) -> float:
    """Tax on the income of policy month m, less relief on its expenses and commission."""
    relief = expense_relief() * (month_expenses(m) + month_commission(m))
    return overall_tax_rate() * month_interest(m) - relief


def month_death_claims(m: int) -> float:
    """Death claims paid at the end of policy month m."""
    if staying(m - 1) == 0:
        return 0.0
    units = capital_units(m) + accumulation_units(m)
    return month_deaths(m) * max(sum_assured(), death_multiple() * units)


def month_surrenders(m: int) -> float:
    """Surrender values paid at the end of policy month m."""
    return 0.0 if staying(m - 1) == 0 else month_withdrawals(m) * surrender_value(m)


def month_maturities(m: int) -> float:
    """Maturity claims paid at the end of policy month m."""
    return month_lp(m) * unit_reserve(m) if matures() and m == 12 * term() else 0.0


def month_reserve(m: int) -> float:
    """Reserve held at the end of policy month m."""
    return staying(m) * unit_reserve(m)
