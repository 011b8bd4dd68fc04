"""From planned to actual operating earnings, in $m."""

from lifecells import Parameter, Space

book = Parameter("in_force, new_business or total", example="total")

AssumptionChange = Space()
Run = Space()
Variance = Space()


def books() -> tuple[str, ...]:
    """The books that these earnings cover."""
    if book not in ("in_force", "new_business", "total"):
        raise ValueError("the book is in_force, new_business or total")
    return ("in_force", "new_business") if book == "total" else (book,)


def profit_on(run: str) -> float:
    """Profit of one run, before any change of assumptions."""
    return sum(Run[run].book(each).mos_profit() for each in books())


def operating_earnings() -> float:
    """Reported earnings: the profit of the last run, less the cost of new assumptions."""
    cost = 0.0 if book == "new_business" else AssumptionChange.policy_liability("total")
    return profit_on("p8") - cost


def planned_capital_interest() -> float:
    """Interest planned on the assets held above the policy liability."""
    return sum(Run["p1"].book(each).capital_income() for each in books())


def planned_margin_release() -> float:
    """Profit margins planned for release."""
    return expected_earnings() - planned_capital_interest()


def expected_earnings() -> float:
    """Earnings had experience been as expected."""
    return profit_on("p1")


def variance() -> float:
    """The variances from all sources."""
    if book == "in_force":
        return Variance["opening_business"].total()
    return Variance["total_new_business" if book == "new_business" else book].total()


def actual_earnings() -> float:
    """Expected earnings with the variances, which should be the operating earnings."""
    return expected_earnings() + variance()


def budget_earnings() -> float:
    """Earnings on the short-term assumptions of the budget."""
    return profit_on("budget")


def expected_variance() -> float:
    """The variance that the budget already foresaw."""
    return budget_earnings() - expected_earnings()


def variance_from_budget() -> float:
    """The variance that the budget did not foresee."""
    return variance() - expected_variance()
