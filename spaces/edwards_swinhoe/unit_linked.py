"""Single premium unit linked bonds in force, on one run. Amounts are in $m."""

from lifecells import Input, override

from ._accounts import million
from ._portfolio import earned_rate, lives_end, planned, survivors_ratio

lives_start = unit_linked_lives = Input("Unit linked: opening lives", unit="lives", low=0)
bel_start = unit_linked_opening_bel = Input("Unit linked: opening BEL", unit="$m")
margins_start = unit_linked_opening_margins = Input("Bonds' opening margins", unit="$m", low=0)
capad_factor = unit_linked_capad_factor = Input("Capital adequacy over liability", low=-20, high=20)
margin_rate = unit_linked_margin_rate = Input("Margin on the fund", unit="rate", low=0, high=0.4)
unit_linked_fund = Input("Unit linked: opening fund of a policy", unit="dollars", low=0)
unit_linked_fee_rate = Input("Unit linked: yearly fee on the fund", unit="rate", low=0, high=0.5)
unit_linked_opening_expense_value = Input("Opening value of future maintenance", unit="$m", low=0)
fixed_liability = override(unit_linked_opening_expense_value)


def product() -> str:
    """The product's name."""
    return "unit_linked"


@override
def surrender_value(time: float) -> float:
    """Dollars paid on the surrender of one policy, this far through the year."""
    return unit_linked_fund() * (1 + earned_rate(1) * time) / (1 + unit_linked_fee_rate() * time)


@override
def carrier() -> float:
    """Profit carrier of the year: the opening fund."""
    return lives_start() * unit_linked_fund() / million()


@override
def margin_interest_in_bel() -> bool:
    """The paper keeps the interest on these margins out of the BEL."""
    return False


def excess_rate() -> float:
    """Rate of interest earned above that expected."""
    return earned_rate(1) - planned().earned_rate(1)


@override
def further_bel() -> float:
    """Excess interest on the survivors' linked liability."""
    if lives_start() == 0:
        return 0.0
    return (bel_start() - fixed_liability()) * excess_rate() * lives_end() / lives_start()


@override
def further_margins() -> float:
    """Growth of the margins with the fund, beyond that expected."""
    growth = excess_rate() / (1 + planned().earned_rate(1))
    return planned().rolled_margins() * survivors_ratio() * growth
