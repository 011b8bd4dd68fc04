"""Surrender value of an endowment as a share of its net premium reserve, less a deduction."""

from formulas.decrements import withdrawals
from formulas.surrender_basis import surrender_assurance, surrender_columns
from formulas.yearly_endowment import benefit, entry_age, sum_assured, term
from lifecells import Input

surrender_share = Input(
    "Share of the net premium reserve paid on surrender", unit="rate", low=0, high=1
)
surrender_deduction = Input(
    "Deduction on surrender, of the basic sum assured", unit="rate", low=0, high=1
)


def surrender_annuity(t: int) -> float:
    """Value at the end of policy year t of 1 in the middle of each later year of the term."""
    columns, x = surrender_columns(), entry_age()
    return sum(columns.DH(x + k) for k in range(t + 1, term() + 1)) / columns.D(x + t)


def surrender_reserve(t: int) -> float:
    """Net premium reserve at the end of policy year t, on the surrender basis."""
    net_premium = sum_assured() * surrender_assurance(0) / surrender_annuity(0)
    return benefit(t) * surrender_assurance(t) - net_premium * surrender_annuity(t)


def surrender_value(t: int) -> float:
    """Amount paid on surrender in the middle of policy year t."""
    mean_reserve = (surrender_reserve(t - 1) + surrender_reserve(t)) / 2
    return surrender_share() * max(mean_reserve - surrender_deduction() * sum_assured(), 0)


def surrenders(t: int) -> float:
    """Surrender values paid in policy year t."""
    return withdrawals(t) * surrender_value(t)
