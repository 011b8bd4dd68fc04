"""Term assurances in force, on one run. Amounts are in $m."""

from lifecells import Input, override

from ._accounts import million
from ._portfolio import deaths

lives_start = term_lives = Input("Term: opening lives", unit="lives", low=0)
bel_start = term_opening_bel = Input("Term: opening BEL", unit="$m")
margins_start = term_opening_margins = Input("Term: opening margins", unit="$m", low=0)
capad_factor = term_capad_factor = Input("Capital adequacy over liability", low=-20, high=20)
margin_rate = term_margin_rate = Input("Term: margin on benefits", unit="rate", low=0, high=3)
term_premium = Input("Term: premium of a policy", unit="dollars", low=0)
term_sum_insured = Input("Term: sum insured of a policy", unit="dollars", low=0)


def product() -> str:
    """The product's name."""
    return "term"


@override
def premium_income() -> float:
    """Premiums, at the start of the year."""
    return lives_start() * term_premium() / million()


@override
def death_outgo() -> float:
    """Death claims, in the middle of the year."""
    return deaths() * term_sum_insured() / million()
