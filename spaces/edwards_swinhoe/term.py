"""Term assurances in force, on one run. Amounts are in $m."""

from lifecells import Input, override

from ._portfolio import deaths
from ._units import million

term_lives = Input("Term: lives in force at the start of the year", unit="lives", low=0)
term_opening_bel = Input("Term: opening best estimate liability", unit="$m")
term_opening_margins = Input("Term: opening value of margins", unit="$m", low=0)
term_capad_factor = Input("Term: capital adequacy reserve, times the liability", low=-20, high=20)
term_margin_rate = Input("Term: profit margin on benefits", unit="rate", low=0, high=3)
term_premium = Input("Term: premium of a policy", unit="dollars", low=0)
term_sum_insured = Input("Term: sum insured of a policy", unit="dollars", low=0)


def product() -> str:
    """The product's name."""
    return "term"


def lives_start() -> float:
    """Lives in force at the start of the year."""
    return term_lives()


def bel_start() -> float:
    """Best estimate liability at the start of the year."""
    return term_opening_bel()


def margins_start() -> float:
    """Value of future profit margins at the start of the year."""
    return term_opening_margins()


def capad_factor() -> float:
    """Capital adequacy reserve as a multiple of the policy liability."""
    return term_capad_factor()


def margin_rate() -> float:
    """Profit margin on the carrier."""
    return term_margin_rate()


@override
def premium_income() -> float:
    """Premiums, at the start of the year."""
    return lives_start() * term_premium() / million()


@override
def death_outgo() -> float:
    """Death claims, in the middle of the year."""
    return deaths() * term_sum_insured() / million()
