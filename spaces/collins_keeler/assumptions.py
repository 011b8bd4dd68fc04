"""The rates of each basis: valuation, pricing, expected (the plan), actual, and closing."""

from formulas.products.premium_costs import cost_share
from lifecells import Input, keys

from ._rates import actual_earned_rate, expected_earned_rate, pricing_rate, risk_discount_rate

mortality_rates = Input(
    "Rates of mortality", unit="rate", by="age", kind="mortality", low=0, high=1
)
lapse_rates = Input(
    "Rates of lapse, each holding until the next",
    unit="rate",
    by="from_policy_year",
    kind="lapse",
    low=0,
    high=1,
    gaps=True,
)
surrender_value_shares = Input(
    "Surrender value as a share of the reserve, each holding until the next",
    unit="share",
    by="from_policy_year",
    low=0,
    high=2,
    gaps=True,
)
initial_commission_rate = Input(
    "Initial commission, of the first year's premium", unit="rate", low=0, high=3
)

valuation_mortality_factor = Input("Valuation mortality, times the table", low=0, high=10)
pricing_mortality_factor = Input("Pricing mortality, times the table", low=0, high=10)
expected_mortality_factor = Input("Planned mortality, times the table", low=0, high=10)
actual_mortality_factor = Input("The year's mortality, times the table", low=0, high=10)
pricing_lapse_factor = Input("Pricing lapses, times the table", low=0, high=10)
expected_lapse_factor = Input("Planned lapses, times the table", low=0, high=10)
actual_lapse_factor = Input("The year's lapses, times the table", low=0, high=10)
pricing_expense_factor = Input("Pricing commission and expenses, times the scale", low=0, high=10)
expected_expense_factor = Input("Planned commission and expenses, times the scale", low=0, high=10)
actual_expense_factor = Input("The year's commission and expenses, times the scale", low=0, high=10)
actual_surrender_value_factor = Input("Surrender values paid, times the scale", low=0, high=10)

risk_rate_change = Input("Rise in the risk rate at the year end", unit="rate", low=-0.2, high=0.2)
interest_change = Input("Rise in future interest at the year end", unit="rate", low=-0.2, high=0.2)
expense_change = Input("Proportional rise in future costs", unit="share", low=-1, high=2)
mortality_change = Input("Proportional rise in future mortality", unit="share", low=-1, high=2)
surrender_change = Input("Proportional rise in future lapses", unit="share", low=-1, high=2)


def changes() -> tuple[str, ...]:
    """The assumptions that change at the year end, in the order in which they are changed."""
    return ("risk_rate", "interest", "expense", "mortality", "surrender")


def step_of(item: str) -> int:
    """Place of this assumption in the order of changes, from 1."""
    return min(k + 1 for k in range(len(changes())) if changes()[k] == item)


def risk_rate(basis: str) -> float:
    """Risk discount rate of the expected or the closing basis."""
    return risk_discount_rate() + (risk_rate_change() if basis == "closing" else 0.0)


def interest_rate(basis: str) -> float:
    """Rate of interest earned on this basis."""
    if basis == "pricing":
        return pricing_rate()
    if basis == "actual":
        return actual_earned_rate()
    return expected_earned_rate() + (interest_change() if basis == "closing" else 0.0)


def mortality_factor(basis: str) -> float:
    """Mortality of this basis, as a multiple of the table."""
    if basis == "valuation":
        return valuation_mortality_factor()
    if basis == "pricing":
        return pricing_mortality_factor()
    if basis == "actual":
        return actual_mortality_factor()
    return expected_mortality_factor() * (1 + mortality_change() if basis == "closing" else 1.0)


def lapse_factor(basis: str) -> float:
    """Lapses of this basis, as a multiple of the table."""
    if basis == "pricing":
        return pricing_lapse_factor()
    if basis == "actual":
        return actual_lapse_factor()
    return expected_lapse_factor() * (1 + surrender_change() if basis == "closing" else 1.0)


def expense_factor(basis: str) -> float:
    """Commission and expenses of this basis, as a multiple of the scale."""
    if basis == "pricing":
        return pricing_expense_factor()
    if basis == "actual":
        return actual_expense_factor()
    return expected_expense_factor() * (1 + expense_change() if basis == "closing" else 1.0)


def first_age() -> int:
    """Youngest age of the mortality table."""
    return min(keys(mortality_rates))


def q(age: int, basis: str) -> float:
    """Rate of mortality at an exact age."""
    return min(mortality_factor(basis) * mortality_rates(age), 1.0)


def w(t: int, basis: str) -> float:
    """Share of the survivors of policy year t who lapse at its end."""
    if min(keys(lapse_rates)) > t:
        raise ValueError("lapse_rates must start from policy year 1")
    latest = max(year for year in keys(lapse_rates) if year <= t)
    return min(lapse_factor(basis) * lapse_rates(latest), 1.0)


def costs(t: int, basis: str) -> float:
    """Commission and expenses as a share of the premium of policy year t."""
    return expense_factor(basis) * cost_share(t)


def surrender_share(t: int, basis: str) -> float:
    """Share of the reserve that is paid on surrender at the end of policy year t."""
    if min(keys(surrender_value_shares)) > t:
        raise ValueError("surrender_value_shares must start from policy year 1")
    latest = max(year for year in keys(surrender_value_shares) if year <= t)
    factor = actual_surrender_value_factor() if basis == "actual" else 1.0
    return factor * surrender_value_shares(latest)
