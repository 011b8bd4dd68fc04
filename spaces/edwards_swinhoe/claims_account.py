"""The loss multiplier: extra claims also cost the margins on their reserves. And its remedy.

The accounts are those of a disability portfolio that earns no interest, in $m.
"""

from lifecells import Input, Parameter, Space, inherit

from . import _accounts

inherit(_accounts)

lives = Parameter("active_lives, open_claims or total", example="total")
experience = Parameter("expected, actual, or remedied: actual on a new margin", example="actual")

ClaimsAccount = Space()

loss_multiplier_margin_rate = Input("Profit margin on claims", unit="rate", low=0, high=3)
loss_multiplier_active_opening_bel = Input("Opening BEL of active lives", unit="$m")
loss_multiplier_active_opening_margins = Input("Opening margins of active lives", unit="$m", low=0)
loss_multiplier_open_opening_bel = Input("Opening BEL of open claims", unit="$m", low=0)
loss_multiplier_premium = Input("Premiums", unit="$m", low=0)
loss_multiplier_new_claim_payments = Input("Expected payments on new claims", unit="$m", low=0)
loss_multiplier_new_claim_reserves = Input("Expected closing BEL of new claims", unit="$m", low=0)
loss_multiplier_open_claim_payments = Input("Expected payments on open claims", unit="$m", low=0)
loss_multiplier_extra_payments = Input("Payments on claims beyond those expected", unit="$m")
loss_multiplier_extra_reserves = Input("Closing BEL of claims beyond those expected", unit="$m")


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


def open_claim_reserves() -> float:
    """Closing best estimate liability of the claims open at the start of the year."""
    return loss_multiplier_open_opening_bel() - loss_multiplier_open_claim_payments()


def claim_reserves() -> float:
    """Closing best estimate liability of the open claims, old and new."""
    extra = loss_multiplier_extra_reserves() if has_extra_claims() else 0.0
    opened = loss_multiplier_new_claim_reserves() + extra
    return covers("open_claims") * (open_claim_reserves() + opened)


def bel_end() -> float:
    """Best estimate liability at the end of the year."""
    active = loss_multiplier_active_opening_bel() + loss_multiplier_premium() - new_claim_cost()
    return covers("active_lives") * active + claim_reserves()


def margins_end() -> float:
    """Value of future profit margins at the end of the year."""
    rate = loss_multiplier_margin_rate()
    active = loss_multiplier_active_opening_margins() - rate * new_claim_cost()
    on_claims = revised_margin() if experience == "remedied" else rate
    return covers("active_lives") * active + on_claims * claim_reserves()


def additional_loss() -> float:
    """Payments and reserves of the claims beyond those expected."""
    return loss_multiplier_extra_payments() + loss_multiplier_extra_reserves()


def multiplier_loss() -> float:
    """Further loss from holding margins on the extra reserves."""
    return loss_multiplier_margin_rate() * loss_multiplier_extra_reserves()


def claim_cost(basis: str) -> float:
    """The year's claim payments and the closing claim reserves."""
    account = ClaimsAccount["total", basis]
    return account.disability_outgo() + account.claim_reserves()


def revised_margin() -> float:
    """Margin on claims at which their actual cost, with margins, is what was provided for."""
    if claim_cost("actual") == 0:
        return loss_multiplier_margin_rate()
    return claim_cost("expected") * (1 + loss_multiplier_margin_rate()) / claim_cost("actual") - 1
