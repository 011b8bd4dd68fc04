"""The standard annuity and assurance factors of two lives, at issue and over the term."""

from formulas.interest.instalments import claim_discount, closing_weight, opening_weight, v
from formulas.lives.states import chance
from formulas.lives.two_lives import live_states, x_alive, y_alive
from formulas.products.two_life_benefits import annuity_delay, annuity_frequency, last_year, years


def holds(status: str, state: str) -> bool:
    """Whether a status (x, y, joint, last_survivor, x_only or y_only) holds in a state."""
    if status == "x" or status == "y":
        return x_alive(state) if status == "x" else y_alive(state)
    return status == "last_survivor" or state == ("both" if status == "joint" else status)


def survival(t: int, status: str) -> float:
    """Chance that a status holds at time t."""
    return sum(chance(t, state) for state in live_states() if holds(status, state))


def annuity_factor(status: str) -> float:
    """Value of 1 a year over the term while a status holds, in the annuity's instalments."""
    opening = opening_weight(annuity_frequency(), annuity_delay())
    closing = closing_weight(annuity_frequency(), annuity_delay())
    return sum(
        v() ** (t - 1) * (opening * survival(t - 1, status) + closing * survival(t, status))
        for t in years()
    )


def assurance_factor(status: str) -> float:
    """Value of 1 when a status fails within the term."""
    failing = sum(v() ** (t - 1) * (survival(t - 1, status) - survival(t, status)) for t in years())
    return claim_discount() * failing


def pure_endowment_factor(status: str) -> float:
    """Value of 1 at the end of the term, if a status holds."""
    return v() ** last_year() * survival(last_year(), status)


def endowment_factor(status: str) -> float:
    """Value of 1 when a status fails, or at the end of the term."""
    return assurance_factor(status) + pure_endowment_factor(status)
