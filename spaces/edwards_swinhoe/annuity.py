"""Annuities in payment, on one run. Amounts are in $m."""

from lifecells import Input, inherit, override

from . import _portfolio
from ._accounts import million

inherit(_portfolio)

lives_start = annuity_lives = Input("Annuity: opening lives", unit="lives", low=0)
bel_start = annuity_opening_bel = Input("Annuity: opening BEL", unit="$m")
margins_start = annuity_opening_margins = Input("Annuity: opening margins", unit="$m", low=0)
capad_factor = annuity_capad_factor = Input("Capital adequacy over liability", low=-20, high=20)
margin_rate = annuity_margin_rate = Input("Annuity: margin on outgo", unit="rate", low=0, high=0.4)
annuity_payment = Input("Annuity: yearly payment to a life", unit="dollars", low=0)


def product() -> str:
    """The product's name."""
    return "annuity"


@override
def annuity_outgo() -> float:
    """Annuities, paid at the start of the year."""
    return lives_start() * annuity_payment() / million()
