"""The loss multiplier: extra claims also cost the margins on their reserves. And its remedy."""

from lifecells import Space

from ._claims import (
    loss_multiplier_extra_payments,
    loss_multiplier_extra_reserves,
    loss_multiplier_margin_rate,
    loss_multiplier_open_claim_payments,
    loss_multiplier_open_opening_bel,
)

ClaimsAccount = Space()


def open_claim_reserves() -> float:
    """Closing best estimate liability of the claims open at the start of the year, in $m."""
    return loss_multiplier_open_opening_bel() - loss_multiplier_open_claim_payments()


def additional_loss() -> float:
    """Payments and reserves of the claims beyond those expected, in $m."""
    return loss_multiplier_extra_payments() + loss_multiplier_extra_reserves()


def multiplier_loss() -> float:
    """Further loss from holding margins on the extra reserves, in $m."""
    return loss_multiplier_margin_rate() * loss_multiplier_extra_reserves()


def claim_cost(experience: str) -> float:
    """The year's claim payments and the closing claim reserves, in $m."""
    account = ClaimsAccount["total", experience]
    return account.disability_outgo() + account.claim_reserves()


def revised_margin() -> float:
    """Margin on claims at which their actual cost, with margins, is what was provided for."""
    if claim_cost("actual") == 0:
        return loss_multiplier_margin_rate()
    return claim_cost("expected") * (1 + loss_multiplier_margin_rate()) / claim_cost("actual") - 1
