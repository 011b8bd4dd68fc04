"""Surrender value as the discounted proportionate paid-up policy and its bonus."""

from formulas.bonuses import bonus
from formulas.mid_year_policy import paying_term, share_paid, sum_assured
from formulas.surrender_basis import surrender_assurance
from lifecells import Input

surrender_nil_years = Input(
    "Policy years with no surrender value", unit="years", whole=True, low=0, high=100
)
surrender_scale = Input("Share of the paid-up value that is paid in policy month m", by="m")


def surrender_value(m: int) -> float:
    """Amount paid on surrender at the end of policy month m."""
    t = (m + 11) // 12
    if t <= surrender_nil_years():
        return 0.0
    month = m - 12 * (t - 1)
    paid_up = sum_assured() * min(t - 1 + share_paid(month), paying_term()) / paying_term()
    attaching_bonus = bonus(t - 1) if month <= 6 else bonus(t)
    factor = (surrender_assurance(t - 1) * (12 - month) + surrender_assurance(t) * month) / 12
    return (paid_up + attaching_bonus) * factor * surrender_scale(m)
