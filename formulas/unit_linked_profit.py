"""Monthly profit test of a unit-linked policy, per policy issued.

Premiums and costs fall at the start of the month; claims and profit at its end. The only reserve
is the funded value of the units.
"""

from formulas.income_tax import expense_relief
from formulas.indemnity_commission import month_initial_commission, month_renewal_commission
from formulas.monthly_decrements import in_force, month_deaths, month_withdrawals
from formulas.tax_rates import overall_tax_rate
from formulas.unit_fund import (
    accumulation_units,
    capital_units,
    monthly_growth,
    premium_due,
    sum_assured,
    term,
    unit_reserve,
    units_invested,
)
from lifecells import Input

gross_growth = Input("Unit growth before tax and charges", unit="rate", low=-0.5, high=0.9)
matures = Input("Whether the units are paid out at the end of the term", switch=True)
surrender_value = Input("Amount paid on surrender at the end of policy month m", by="m")
outset_expense = Input("Expense of issuing a policy", low=0)
expense_due = Input("Renewal expense of a policy in force at the start of month m", by="m")


def death_multiple() -> float:
    """Least benefit on death, as a multiple of the units' face value."""
    return 1.0


def net_growth() -> float:
    """Yearly growth of unit prices, after tax and before charges."""
    return gross_growth() * (1 - overall_tax_rate())


def staying(m: int) -> float:
    """Policies that go on after the end of policy month m."""
    if matures() and m >= 12 * term():
        return 0.0
    return in_force(m)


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
    if staying(m - 1) == 0:
        return 0.0
    return month_withdrawals(m) * surrender_value(m)


def month_maturities(m: int) -> float:
    """Maturity claims paid at the end of policy month m."""
    if matures() and m == 12 * term():
        return in_force(m) * unit_reserve(m)
    return 0.0


def month_reserve(m: int) -> float:
    """Reserve held at the end of policy month m."""
    return staying(m) * unit_reserve(m)


def month_reserve_increase(m: int) -> float:
    """Increase in the reserve over policy month m."""
    return month_reserve(m) - month_reserve(m - 1)


def month_profit(m: int) -> float:
    """Profit after tax at the end of policy month m."""
    income = month_premiums(m) + month_interest(m)
    expenditure = month_expenses(m) + month_commission(m) + month_tax(m)
    claims = month_death_claims(m) + month_surrenders(m) + month_maturities(m)
    return income - expenditure - claims - month_reserve_increase(m)
