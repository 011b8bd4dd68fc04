"""Accumulation units of one policy that stays in force, at bid value, in steps of any length.

m counts the product's own steps, months or years. At the start of a step its premium buys units,
and some are cancelled to pay charges. The rest grow until its end.
"""

from lifecells import Input, Required

premium_due = Required("Premium due at the start of step m", by="m")
policy_fee = Input("Fee taken from each premium", low=0)
bid_offer_spread = Input("Bid/offer spread", unit="rate", low=0, high=0.5)
allocated_share = Required("Share of step m's premium, after the fee, that buys units", by="m")
accumulation_cancelled = Required("Units cancelled at the start of step m", by="m")
accumulation_growth = Required("What 1 grows to in step m, after any charge at its end", by="m")


def units_bought(m: int) -> float:
    """Bid value of the units bought at the start of step m."""
    return max(premium_due(m) - policy_fee(), 0) * allocated_share(m) * (1 - bid_offer_spread())


def opening_accumulation(m: int) -> float:
    """Accumulation units after the premium of step m."""
    return accumulation_units(m - 1) + units_bought(m)


def accumulation_units(m: int) -> float:
    """Accumulation units at the end of step m."""
    if m == 0:
        return 0.0
    return (opening_accumulation(m) - accumulation_cancelled(m)) * accumulation_growth(m)
