"""Tax on investment income less expenses (I-E), with relief at once or as income allows.

A fund that stands alone sets its expenses against the most heavily taxed income first, and carries
the rest forward. To pay tax on that basis, replace `tax` with `i_minus_e_tax`.
"""

from formulas.accounts.revenue_account import costs, interest
from formulas.accounts.tax_rates import (
    expense_relief,
    income_share,
    income_tax_rates,
    overall_tax_rate,
)
from lifecells import keys, override


def priced_tax(t: int) -> float:
    """Tax of year t with immediate relief. It is negative when relief exceeds the tax on income."""
    return overall_tax_rate() * interest(t) - expense_relief() * costs(t)


@override
def tax(t: int) -> float:
    """Tax paid in year t, with expenses relieved at once and in full."""
    return priced_tax(t)


def income(t: int, kind: str) -> float:
    """Investment income or gains of one kind in year t."""
    return interest(t) * income_share(kind)


def taxable_income(t: int, kind: str) -> float:
    """Income of one kind in year t that is liable to tax. Losses give no relief."""
    return max(income(t, kind), 0) if income_tax_rates(kind) > 0 else 0.0


def ranks_before(other: str, kind: str) -> bool:
    """Whether expenses are set against the other kind of income before this kind."""
    if other < kind:
        return income_tax_rates(other) >= income_tax_rates(kind)
    return income_tax_rates(other) > income_tax_rates(kind)


def relief_claimed(t: int) -> float:
    """Expenses and commission of year t, with those brought forward."""
    return costs(t) + unrelieved(t - 1)


def relieved(t: int, kind: str) -> float:
    """Expenses and commission set against one kind of income in year t."""
    used = sum(
        taxable_income(t, other) if ranks_before(other, kind) else 0
        for other in keys(income_tax_rates)
    )
    return min(max(relief_claimed(t) - used, 0), taxable_income(t, kind))


def unrelieved(t: int) -> float:
    """Expenses and commission carried forward unrelieved at the end of year t."""
    if t == 0:
        return 0.0
    available = sum(taxable_income(t, kind) for kind in keys(income_tax_rates))
    return max(relief_claimed(t) - available, 0)


def i_minus_e_tax(t: int) -> float:
    """Tax on the income of year t that is left after expenses."""
    return sum(
        income_tax_rates(kind) * (taxable_income(t, kind) - relieved(t, kind))
        for kind in keys(income_tax_rates)
    )


def relief_rate(t: int) -> float | str:
    """I-E tax saved in year t, as a share of that year's expenses and commission."""
    if costs(t) == 0:
        return "no expenses"
    return (overall_tax_rate() * interest(t) - i_minus_e_tax(t)) / costs(t)


def top_rate_income(t: int) -> float:
    """Income of year t that is taxed at the highest rate."""
    top = max(income_tax_rates(kind) for kind in keys(income_tax_rates))
    return sum(
        taxable_income(t, kind) if income_tax_rates(kind) == top else 0
        for kind in keys(income_tax_rates)
    )
