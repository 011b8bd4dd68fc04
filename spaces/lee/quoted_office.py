"""The adjustments of section 13, applied to the paper's own revenue accounts."""

from formulas.accounts.expense_overrun import expense_overrun
from lifecells import Columns, keys, override

from ._office import variant

level = Columns("quoted_account", unit="£000", by="year")
quoted_premiums = level("premiums", "Printed premiums")
quoted_investment_income = level("investment_income", "Printed income")
quoted_commission = level("commission", "Printed commission")
quoted_expenses = level("expenses", "Printed expenses")
quoted_deaths = level("deaths", "Printed death claims")
quoted_surrenders = level("surrenders", "Printed surrenders")
quoted_unit_fund_cf = level("unit_fund_cf", "Printed closing fund")

# The account of section 13.14, as printed, with real growth.
growing = Columns("quoted_growth_account", unit="£000", by="year")
quoted_growth_premiums = growing("premiums", "Premiums")
quoted_growth_investment_income = growing("investment_income", "Income")
quoted_growth_commission = growing("commission", "Commission")
quoted_growth_expenses = growing("expenses", "Expenses")
quoted_growth_deaths = growing("deaths", "Deaths")
quoted_growth_surrenders = growing("surrenders", "Surrenders")
quoted_growth_unit_fund_cf = growing("unit_fund_cf", "Closing fund")


def grows() -> bool:
    """Whether this is the account with real growth."""
    return variant == "real_growth"


def last_year() -> int:
    """Last year printed."""
    return max(keys(quoted_premiums))


@override
def years() -> range:
    """The years printed."""
    return range(1, last_year() + 1)


def premiums(t: int) -> float:
    """Printed premiums of year t."""
    return 1000 * (quoted_growth_premiums(t) if grows() else quoted_premiums(t))


def interest(t: int) -> float:
    """Printed income of year t."""
    return 1000 * (quoted_growth_investment_income(t) if grows() else quoted_investment_income(t))


@override
def commission(t: int) -> float:
    """Printed commission of year t."""
    return 1000 * (quoted_growth_commission(t) if grows() else quoted_commission(t))


def death_claims(t: int) -> float:
    """Printed death claims of year t."""
    return 1000 * (quoted_growth_deaths(t) if grows() else quoted_deaths(t))


def surrenders(t: int) -> float:
    """Printed surrenders of year t."""
    return 1000 * (quoted_growth_surrenders(t) if grows() else quoted_surrenders(t))


def reserve(t: int) -> float:
    """Printed closing unit fund of year t."""
    if t == 0:
        return 0.0
    return 1000 * (quoted_growth_unit_fund_cf(t) if grows() else quoted_unit_fund_cf(t))


def maturities(t: int) -> float:
    """Nothing matures in the years printed."""
    return 0.0


def expense_allowance(t: int) -> float:
    """Printed expenses of year t on the pricing basis, with no real growth."""
    return 1000 * quoted_expenses(t)


def projected_expenses(t: int) -> float:
    """Expenses of year t on the pricing basis. Those printed with real growth hold the overrun."""
    return (
        1000 * quoted_growth_expenses(t) - expense_overrun(t) if grows() else expense_allowance(t)
    )
