"""The premium of a policy on two lives, or the benefits that a premium buys, and its reserves.

Premiums are paid in advance, m times a year. Reserves are by who is alive, with no floor.
"""

from formulas.interest.instalments import closing_weight, mean_time, opening_weight, v
from formulas.lives.two_lives import live_states, move
from formulas.products.premium_expenses import (
    benefit_expense_rate,
    expense_index,
    initial_expense,
    initial_expense_rate,
    renewal_expense_rate,
    renews,
)
from formulas.products.two_life_benefits import has_benefits, last_year, stated_value
from lifecells import Input, keys

premium = Input("Yearly premium; 0 to find it by equivalence", low=0)
scale_benefits = Input("Whether benefits are scaled to what the premium buys", switch=True)
premium_term = Input("Most years of premiums", unit="years", whole=True, low=0, high=150)
premium_share_x_only = Input("Share of the premium paid while only x is alive", low=0, high=10)
premium_share_y_only = Input("Share of the premium paid while only y is alive", low=0, high=10)
premium_frequency = Input("Instalments of premium a year", whole=True, low=1, high=365)
premium_frequency_by_year = Input(
    "Instalments of premium in the years in which they differ",
    by="policy_year",
    kind="any",
    gaps=True,
    optional=True,
    whole=True,
    low=1,
    high=365,
)
renewal_expense = Input("Expense at the start of each year in force", low=0)


def premium_instalments(t: int) -> int:
    """Instalments of premium in year t."""
    if t in keys(premium_frequency_by_year):
        return premium_frequency_by_year(t)
    return premium_frequency()


def premium_share(state: str) -> float:
    """Share of the premium that is paid in a state."""
    if state == "both":
        return 1.0
    return premium_share_x_only() if state == "x_only" else premium_share_y_only()


def closing_share(t: int, state: str) -> float:
    """Share of the premium expected at the end of year t, given the state at its start."""
    return sum(move(t, state, end) * premium_share(end) for end in live_states())


def premium_weight(t: int, state: str) -> float:
    """Instalments expected in year t of a premium of 1, given the state at its start."""
    if t > premium_term():
        return 0.0
    late = mean_time(premium_instalments(t), 0)
    return (1 - late) * premium_share(state) + late * closing_share(t, state)


def premium_year(t: int, state: str) -> float:
    """Value of those instalments at the start of year t."""
    if t > premium_term():
        return 0.0
    opening = opening_weight(premium_instalments(t), 0) * premium_share(state)
    return opening + closing_weight(premium_instalments(t), 0) * closing_share(t, state)


def premium_annuity(t: int, state: str) -> float:
    """Value at time t of later premiums, for a premium of 1 a year."""
    if t >= last_year() or state == "neither":
        return 0.0
    later = sum(move(t + 1, state, end) * premium_annuity(t + 1, end) for end in live_states())
    return premium_year(t + 1, state) + v() * later


def retained_annuity(t: int, state: str) -> float:
    """The same less the expenses of those premiums, from which only year 1 can be free."""
    if t >= last_year() or state == "neither":
        return 0.0
    free = (1 - renews(t + 1)) * premium_year(t + 1, state)
    return premium_annuity(t, state) - renewal_expense_rate() * (premium_annuity(t, state) - free)


def running_expense(t: int, state: str) -> float:
    """Expense at the start of year t, in a state in which the policy goes on."""
    return renews(t) * renewal_expense() * expense_index(t) if has_benefits(state) else 0.0


def expense_value(t: int, state: str) -> float:
    """Value at time t of later expenses that are stated as amounts."""
    if t >= last_year() or state == "neither":
        return 0.0
    later = sum(move(t + 1, state, end) * expense_value(t + 1, end) for end in live_states())
    return running_expense(t + 1, state) + v() * later


def benefit_multiple() -> float:
    """Multiple of the stated benefits that is paid."""
    return multiple_if(scale_benefits())


def multiple_if(scaled: bool) -> float:
    """Multiple of the stated benefits that the premium buys, if they are scaled; otherwise 1."""
    if not scaled:
        return 1.0
    income = premium() * (retained_annuity(0, "both") - initial_expense_rate())
    left = income - initial_expense() - expense_value(0, "both")
    if left <= 0 or stated_value(0, "both") == 0:
        raise ValueError("scale_benefits needs a benefit, and a premium that exceeds the expenses")
    return left / ((1 + benefit_expense_rate()) * stated_value(0, "both"))


def benefit_value(t: int, state: str) -> float:
    """Value at time t of later benefits."""
    return benefit_multiple() * stated_value(t, state)


def outgo_value(t: int, state: str) -> float:
    """Value at time t of later benefits, and of the expenses that do not follow the premium."""
    return (1 + benefit_expense_rate()) * benefit_value(t, state) + expense_value(t, state)


def net_premium() -> float:
    """Yearly premium that pays for the benefits alone: nil if none is ever due."""
    annuity = premium_annuity(0, "both")
    return benefit_value(0, "both") / annuity if annuity > 0 else 0.0


def gross_premium() -> float:
    """Yearly premium charged: as given, or else by equivalence."""
    if premium() > 0 or premium_term() == 0:
        return premium()
    retained = retained_annuity(0, "both") - initial_expense_rate()
    if retained <= 0:
        raise ValueError("expenses take the whole of any premium")
    return (outgo_value(0, "both") + initial_expense()) / retained


def gross_premium_reserve(t: int, state: str) -> float:
    """Value at time t of later benefits and expenses, less the premiums charged."""
    return outgo_value(t, state) - gross_premium() * retained_annuity(t, state)


def net_premium_reserve(t: int, state: str) -> float:
    """Value at time t of later benefits, less net premiums."""
    return benefit_value(t, state) - net_premium() * premium_annuity(t, state)
