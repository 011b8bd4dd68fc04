"""Annuities in payment, on one run. Amounts are in $m."""

from lifecells import Input, inherit, override

from . import _portfolio
from ._units import million

inherit(_portfolio)

annuity_lives = Input("Annuity: lives in force at the start of the year", unit="lives", low=0)
annuity_opening_bel = Input("Annuity: opening best estimate liability", unit="$m")
annuity_opening_margins = Input("Annuity: opening value of margins", unit="$m", low=0)
annuity_capad_factor = Input(
    "Annuity: capital adequacy reserve, times the liability", low=-20, high=20
)
annuity_margin_rate = Input("Annuity: profit margin on benefits", unit="rate", low=0, high=0.4)
annuity_payment = Input("Annuity: yearly payment to a life", unit="dollars", low=0)


def product() -> str:
    """The product's name."""
    return "annuity"


def lives_start() -> float:
    """Lives in force at the start of the year."""
    return annuity_lives()


def bel_start() -> float:
    """Best estimate liability at the start of the year."""
    return annuity_opening_bel()


def margins_start() -> float:
    """Value of future profit margins at the start of the year."""
    return annuity_opening_margins()


def capad_factor() -> float:
    """Capital adequacy reserve as a multiple of the policy liability."""
    return annuity_capad_factor()


def margin_rate() -> float:
    """Profit margin on the carrier."""
    return annuity_margin_rate()


@override
def annuity_outgo() -> float:
    """Annuities, paid at the start of the year."""
    return lives_start() * annuity_payment() / million()
