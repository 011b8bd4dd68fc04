"""Disability income policies in force, on one run. Amounts are in $m."""

from lifecells import Input, override

from ._accounts import million
from ._portfolio import Run, planned, run

lives_start = disability_lives = Input("Disability: opening lives", unit="lives", low=0)
bel_start = disability_opening_bel = Input("Disability: opening BEL", unit="$m")
margins_start = disability_opening_margins = Input("Disability: opening margins", unit="$m", low=0)
capad_factor = disability_capad_factor = Input("Capital adequacy over liability", low=-20, high=20)
margin_rate = disability_margin_rate = Input("Margin on disability", unit="rate", low=0, high=3)
disability_premium = Input("Disability: premium of a policy", unit="dollars", low=0)
disability_claim_payment = Input("The year's payments on a new claim", unit="dollars", low=0)
disability_open_claim_reserve = Input("Closing reserve of each extra claim", unit="dollars", low=0)
disability_open_claim_margin_rate = Input("Margin on claim reserves", unit="rate", low=0, high=3)


def product() -> str:
    """The product's name."""
    return "disability"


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
