"""Revenue account of the unit-linked subsidiary, with the global adjustments of section 13."""

from formulas.accounts.expense_overrun import expense_allowance, expense_overrun
from formulas.accounts.income_tax import i_minus_e_tax, priced_tax
from formulas.accounts.revenue_account import profit_before_tax
from formulas.accounts.tax_rates import income_mix
from formulas.interest import mid_year_profit
from formulas.value.profit_measures import npv_to
from lifecells import Input, Parameter, inherit, keys, override

inherit(mid_year_profit)

variant = Parameter("plain, adjusted, revised_mix or real_growth", example="adjusted")

office_years = Input("Years of the revenue account", unit="years", whole=True, low=1, high=40)
projected_expenses = Input("Expenses of year t on the pricing basis", by="t")
actual_expenses = Input(
    "Subsidiary's expected early expenses", unit="£000", by="year", low=0, gaps=True, optional=True
)
revised_income_mix = Input(
    "Revised share of each kind of income", unit="share", by="income", low=0, high=1, total=1
)
minimum_tax = Input("Tax is at least the tax on profits (section 13.9)", switch=True)
profits_tax_rate = Input("Rate of the minimum tax on profits", unit="rate", low=0, high=1)


def is_adjusted() -> bool:
    """Whether the account bears the expense overrun and the subsidiary's own tax."""
    if variant not in ("plain", "adjusted", "revised_mix", "real_growth"):
        raise ValueError("the variants are plain, adjusted, revised_mix and real_growth")
    return variant != "plain"


def years() -> range:
    """The years of the account."""
    return range(1, office_years() + 1)


@override
def income_share(kind: str) -> float:
    """Share of investment income and gains that is of this kind."""
    return revised_income_mix(kind) if variant == "revised_mix" else income_mix(kind)


def budgeted_expenses(t: int) -> float:
    """Expenses expected in year t, with no real growth."""
    return 1000 * actual_expenses(t) if t in keys(actual_expenses) else expense_allowance(t)


def expenses(t: int) -> float:
    """Expenses of year t. The overrun is the same in pounds with real growth as without."""
    return projected_expenses(t) + (expense_overrun(t) if is_adjusted() else 0)


def profits_tax(t: int) -> float:
    """Tax of year t on the profits basis, with no relief for earlier losses."""
    return profits_tax_rate() * max(profit_before_tax(t), 0)


@override
def tax(t: int) -> float:
    """Tax of year t: as priced in the plain account, and otherwise as the subsidiary would pay."""
    if not is_adjusted():
        return priced_tax(t)
    return max(i_minus_e_tax(t), profits_tax(t)) if minimum_tax() else i_minus_e_tax(t)


def value() -> float:
    """Value at the start of the profits of the years of the account."""
    return npv_to(max(years()))
