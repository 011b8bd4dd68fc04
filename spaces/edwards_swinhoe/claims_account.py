"""Accounts of the loss multiplier's disability portfolio, in $m."""

from lifecells import Parameter, Space, inherit

from . import _accounts
from ._claims import (
    loss_multiplier_active_opening_bel,
    loss_multiplier_active_opening_margins,
    loss_multiplier_extra_payments,
    loss_multiplier_extra_reserves,
    loss_multiplier_margin_rate,
    loss_multiplier_new_claim_payments,
    loss_multiplier_new_claim_reserves,
    loss_multiplier_open_claim_payments,
    loss_multiplier_open_opening_bel,
    loss_multiplier_premium,
)

inherit(_accounts)

lives = Parameter("active_lives, open_claims or total", example="total")
experience = Parameter("expected, actual, or remedied: actual on a new margin", example="actual")

LossMultiplier = Space()


def covers(group: str) -> int:
    """1 if the account includes the active lives, or the open claims; otherwise 0."""
    if lives not in ("active_lives", "open_claims", "total"):
        raise ValueError("the lives are active_lives, open_claims or total")
    return 1 if lives in (group, "total") else 0


def has_extra_claims() -> bool:
    """Whether the account includes the claims beyond those expected."""
    if experience not in ("expected", "actual", "remedied"):
        raise ValueError("the experience is expected, actual or remedied")
    return experience != "expected"


def new_claim_cost() -> float:
    """Expected payments and closing reserves of new claims, which the active lives provide for."""
    return loss_multiplier_new_claim_payments() + loss_multiplier_new_claim_reserves()


def premium_income() -> float:
    """Premiums."""
    return covers("active_lives") * loss_multiplier_premium()


def disability_outgo() -> float:
    """Claims paid."""
    extra = loss_multiplier_extra_payments() if has_extra_claims() else 0.0
    on_new = covers("active_lives") * (loss_multiplier_new_claim_payments() + extra)
    return on_new + covers("open_claims") * loss_multiplier_open_claim_payments()


def cash_flow() -> float:
    """Premiums less claims paid."""
    return premium_income() - disability_outgo()


def bel_start() -> float:
    """Best estimate liability at the start of the year."""
    active = covers("active_lives") * loss_multiplier_active_opening_bel()
    return active + covers("open_claims") * loss_multiplier_open_opening_bel()


def margins_start() -> float:
    """Value of future profit margins at the start of the year."""
    active = covers("active_lives") * loss_multiplier_active_opening_margins()
    on_claims = loss_multiplier_margin_rate() * loss_multiplier_open_opening_bel()
    return active + covers("open_claims") * on_claims


def claim_reserves() -> float:
    """Closing best estimate liability of the open claims, old and new."""
    extra = loss_multiplier_extra_reserves() if has_extra_claims() else 0.0
    opened = loss_multiplier_new_claim_reserves() + extra
    return covers("open_claims") * (LossMultiplier.open_claim_reserves() + opened)


def bel_end() -> float:
    """Best estimate liability at the end of the year."""
    active = loss_multiplier_active_opening_bel() + loss_multiplier_premium() - new_claim_cost()
    return covers("active_lives") * active + claim_reserves()


def margins_end() -> float:
    """Value of future profit margins at the end of the year."""
    rate = loss_multiplier_margin_rate()
    active = loss_multiplier_active_opening_margins() - rate * new_claim_cost()
    on_claims = LossMultiplier.revised_margin() if experience == "remedied" else rate
    return covers("active_lives") * active + on_claims * claim_reserves()
