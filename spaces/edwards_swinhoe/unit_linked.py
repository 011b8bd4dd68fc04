"""Single premium unit linked bonds in force, on one run. Amounts are in $m."""

from lifecells import Input, override

from ._portfolio import earned_rate, lives_end, planned, survivors_ratio
from ._units import million

unit_linked_lives = Input(
    "Unit linked: lives in force at the start of the year", unit="lives", low=0
)
unit_linked_opening_bel = Input("Unit linked: opening best estimate liability", unit="$m")
unit_linked_opening_margins = Input("Unit linked: opening value of margins", unit="$m", low=0)
unit_linked_capad_factor = Input(
    "Unit linked: capital adequacy reserve, times the liability", low=-20, high=20
)
unit_linked_margin_rate = Input(
    "Unit linked: profit margin on the fund", unit="rate", low=0, high=0.4
)
unit_linked_fund = Input("Unit linked: opening fund of a policy", unit="dollars", low=0)
unit_linked_fee_rate = Input("Unit linked: yearly fee on the fund", unit="rate", low=0, high=0.5)
unit_linked_opening_expense_value = Input(
    "Unit linked: opening value of future maintenance", unit="$m", low=0
)


def product() -> str:
    """The product's name."""
    return "unit_linked"


def lives_start() -> float:
    """Lives in force at the start of the year."""
    return unit_linked_lives()


def bel_start() -> float:
    """Best estimate liability at the start of the year."""
    return unit_linked_opening_bel()


def margins_start() -> float:
    """Value of future profit margins at the start of the year."""
    return unit_linked_opening_margins()


def capad_factor() -> float:
    """Capital adequacy reserve as a multiple of the policy liability."""
    return unit_linked_capad_factor()


def margin_rate() -> float:
    """Profit margin on the carrier."""
    return unit_linked_margin_rate()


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


@override
def fixed_liability() -> float:
    """The opening liability that does not move with the interest earned."""
    return unit_linked_opening_expense_value()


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
