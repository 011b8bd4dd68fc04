"""The assurances and annuities of a policy on two lives, and their value by who is alive.

Amounts are as the inputs state them, before any scaling to a premium. A value at time t is after
the claims and arrears of year t, and before what is due at the start of year t + 1.
"""

from formulas.interest.instalments import (
    certain_year,
    claim_discount,
    closing_weight,
    mean_time,
    opening_weight,
    v,
)
from formulas.lives.two_lives import (
    all_states,
    live_states,
    move,
    qx,
    qy,
    x_dies_first,
    y_dies_first,
    years_to_extinction,
)
from lifecells import Input

term = Input("Term of the policy; 0 for life", unit="years", whole=True, low=0, high=150)
first_death_benefit = Input("Paid on the first death", low=0)
second_death_benefit = Input("Paid on the second death", low=0)
x_dies_first_benefit = Input("Paid on the death of x, if y is alive", low=0)
y_dies_first_benefit = Input("Paid on the death of y, if x is alive", low=0)
x_dies_second_benefit = Input("Paid on the death of x, if y is dead", low=0)
y_dies_second_benefit = Input("Paid on the death of y, if x is dead", low=0)
maturity_both = Input("Paid at the end of the term if both are alive", low=0)
maturity_x_only = Input("Paid at the end of the term if only x is alive", low=0)
maturity_y_only = Input("Paid at the end of the term if only y is alive", low=0)
annuity_both = Input("Yearly annuity while both are alive", low=0)
annuity_x_only = Input("Yearly annuity while only x is alive", low=0)
annuity_y_only = Input("Yearly annuity while only y is alive", low=0)
annuity_frequency = Input("Instalments of annuity a year", whole=True, low=1, high=365)
annuity_timing = Input("When instalments of annuity are paid", choices=("advance", "arrears"))
annuity_escalation = Input("Yearly growth of the annuity in payment", unit="rate", low=-0.5, high=1)
deferred_years = Input("Years before the annuity starts", unit="years", whole=True, low=0, high=120)
guarantee_years = Input("Years for which annuity_both is certain", whole=True, low=0, high=120)


def last_year() -> int:
    """Last year projected: that of the term, or the last in which anything can be paid."""
    guarantee_end = deferred_years() + guarantee_years()
    if term() == 0:
        return max(years_to_extinction(), guarantee_end)
    if guarantee_end > term():
        raise ValueError("deferred_years and guarantee_years run beyond the term")
    return term()


def years() -> range:
    """The policy years projected."""
    return range(1, last_year() + 1)


def times() -> range:
    """Issue, and the end of each year."""
    return range(last_year() + 1)


def death_cost(t: int, state: str) -> float:
    """Death claims expected in year t, given the state at its start."""
    x_second = second_death_benefit() + x_dies_second_benefit()
    y_second = second_death_benefit() + y_dies_second_benefit()
    if state == "both":
        return (
            x_dies_first(t) * (first_death_benefit() + x_dies_first_benefit())
            + y_dies_first(t) * (first_death_benefit() + y_dies_first_benefit())
            + qx(t) * qy(t) * (x_second + y_second) / 2
        )
    return qx(t) * x_second if state == "x_only" else qy(t) * y_second


def maturity_benefit(state: str) -> float:
    """Amount paid at the end of the term."""
    if term() == 0 and maturity_both() + maturity_x_only() + maturity_y_only() > 0:
        raise ValueError("a policy for life never matures: give a term, or no maturity benefits")
    if state == "both":
        return maturity_both()
    return maturity_x_only() if state == "x_only" else maturity_y_only()


def maturity_cost(t: int, state: str) -> float:
    """Maturity claims expected at the end of year t, given the state at its start."""
    if t < last_year():
        return 0.0
    if term() == 0 and move(t, state, "neither") < 1:
        raise ValueError("a policy for life needs tables of mortality that end with a rate of 1")
    return sum(move(t, state, end) * maturity_benefit(end) for end in live_states())


def annuity_delay() -> int:
    """Instalments by which the annuity is late: 0 in advance, and 1 in arrears."""
    return 1 if annuity_timing() == "arrears" else 0


def annuity_index(t: int) -> float:
    """Multiple of the stated annuities that is paid in year t."""
    if t <= deferred_years():
        return 0.0
    return (1 + annuity_escalation()) ** (t - deferred_years() - 1)


def certain_annuity(t: int) -> float:
    """Yearly annuity that is guaranteed in year t, once the annuity has started."""
    if t > deferred_years() + guarantee_years():
        return 0.0
    return annuity_both() * annuity_index(t)


def life_annuity(t: int, state: str) -> float:
    """Yearly annuity in a state in year t, beyond what is guaranteed."""
    survivor = annuity_x_only() if state == "x_only" else annuity_y_only()
    stated = annuity_both() if state == "both" else survivor
    return max(stated * annuity_index(t) - certain_annuity(t), 0.0)


def closing_annuity(t: int, state: str) -> float:
    """The `life_annuity` expected at the end of year t, given the state at its start."""
    return sum(move(t, state, end) * life_annuity(t, end) for end in live_states())


def annuity_cost(t: int, state: str) -> float:
    """Instalments of `life_annuity` expected in year t, given the state at its start."""
    late = mean_time(annuity_frequency(), annuity_delay())
    return (1 - late) * life_annuity(t, state) + late * closing_annuity(t, state)


def contingent_value(t: int, state: str) -> float:
    """Value at time t of later benefits, other than guaranteed instalments."""
    if t >= last_year() or state == "neither":
        return 0.0
    later = sum(move(t + 1, state, end) * contingent_value(t + 1, end) for end in live_states())
    return (
        opening_weight(annuity_frequency(), annuity_delay()) * life_annuity(t + 1, state)
        + closing_weight(annuity_frequency(), annuity_delay()) * closing_annuity(t + 1, state)
        + claim_discount() * death_cost(t + 1, state)
        + v() * (maturity_cost(t + 1, state) + later)
    )


def starts_annuity(state: str) -> bool:
    """Whether the guarantee takes effect in a state at the end of the deferred period."""
    if state == "both" or state == "neither" or deferred_years() == 0:
        return state != "neither"
    survivor = annuity_x_only() if state == "x_only" else annuity_y_only()
    if survivor > 0 and annuity_both() > 0 and survivor != annuity_both():
        raise ValueError("with a deferred guarantee, a survivor's annuity is nil or annuity_both")
    return survivor > 0


def guarantee_value(t: int, state: str) -> float:
    """Value at time t of guaranteed instalments. After the deferred period, they have started."""
    if guarantee_years() == 0 or t >= deferred_years() + guarantee_years():
        return 0.0
    if t < deferred_years():
        return v() * sum(
            move(t + 1, state, end) * guarantee_value(t + 1, end) for end in all_states()
        )
    if t == deferred_years() and not starts_annuity(state):
        return 0.0
    this_year = certain_annuity(t + 1) * certain_year(annuity_frequency(), annuity_delay())
    return this_year + v() * guarantee_value(t + 1, "both")


def stated_value(t: int, state: str) -> float:
    """Value at time t of all later benefits."""
    return contingent_value(t, state) + guarantee_value(t, state)


def has_benefits(state: str) -> bool:
    """Whether a benefit is still to come for the lives of a state, guarantees apart."""
    if state == "x_only":
        return (
            second_death_benefit() + x_dies_second_benefit() + maturity_x_only() + annuity_x_only()
            > 0
        )
    if state == "y_only":
        return (
            second_death_benefit() + y_dies_second_benefit() + maturity_y_only() + annuity_y_only()
            > 0
        )
    return state == "both"
