"""Interest on each basis, and the closing assumptions as reruns that change one at a time."""

from lifecells import Input, Space

from ._rates import actual_earned_rate, expected_earned_rate, pricing_rate, risk_discount_rate

Point = Space()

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


def survivor(point: int, step: int) -> Space:
    """One policy in force at the end of the reported year, after this many changes."""
    if step == 0:
        return Point[point].given(years_elapsed=Point[point].year(), opening_lives=1.0)
    old, item = survivor(point, step - 1), changes()[step - 1]
    if item == "risk_rate":
        return old.given(risk_basis="closing")
    if item == "interest":
        return old.given(expected_earned_rate=interest_rate("closing"))
    if item == "expense":
        return old.given(expense_factor=old.expense_factor() * (1 + expense_change()))
    if item == "mortality":
        return old.given(mortality_factor=old.mortality_factor() * (1 + mortality_change()))
    return old.given(lapse_factor=old.lapse_factor() * (1 + surrender_change()))
