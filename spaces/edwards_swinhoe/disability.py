"""Disability income policies in force, on one run. Amounts are in $m."""

from lifecells import Input, override

from ._portfolio import Run, planned, run
from ._units import million

disability_lives = Input("Disability: lives in force at the start of the year", unit="lives", low=0)
disability_opening_bel = Input("Disability: opening best estimate liability", unit="$m")
disability_opening_margins = Input("Disability: opening value of margins", unit="$m", low=0)
disability_capad_factor = Input(
    "Disability: capital adequacy reserve, times the liability", low=-20, high=20
)
disability_margin_rate = Input("Disability: profit margin on benefits", unit="rate", low=0, high=3)
disability_premium = Input("Disability: premium of a policy", unit="dollars", low=0)
disability_claim_payment = Input(
    "Disability: the year's payments on a new claim", unit="dollars", low=0
)
disability_open_claim_reserve = Input(
    "Disability: closing reserve of each extra claim", unit="dollars", low=0
)
disability_open_claim_margin_rate = Input(
    "Disability: margin on extra claim reserves", unit="rate", low=0, high=3
)


def product() -> str:
    """The product's name."""
    return "disability"


def lives_start() -> float:
    """Lives in force at the start of the year."""
    return disability_lives()


def bel_start() -> float:
    """Best estimate liability at the start of the year."""
    return disability_opening_bel()


def margins_start() -> float:
    """Value of future profit margins at the start of the year."""
    return disability_opening_margins()


def capad_factor() -> float:
    """Capital adequacy reserve as a multiple of the policy liability."""
    return disability_capad_factor()


def margin_rate() -> float:
    """Profit margin on the carrier."""
    return disability_margin_rate()


@override
def premium_income() -> float:
    """Premiums, at the start of the year."""
    return lives_start() * disability_premium() / million()


@override
def disabilities() -> float:
    """Number of new disability claims."""
    return lives_start() * Run[run].incidence()


@override
def disability_outgo() -> float:
    """Disability claims, in the middle of the year."""
    return disabilities() * disability_claim_payment() / million()


@override
def further_bel() -> float:
    """Closing reserves of the claims beyond those expected."""
    return (disabilities() - planned().disabilities()) * disability_open_claim_reserve() / million()


@override
def further_margins() -> float:
    """Margins on the reserves of the claims beyond those expected."""
    return disability_open_claim_margin_rate() * further_bel()
