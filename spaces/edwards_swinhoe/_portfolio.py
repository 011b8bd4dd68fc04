"""One year (t = 1) of a product in force, on one run. Amounts are in $m."""

from lifecells import Input, Parameter, Required, Space, override

from ._accounts import bel_start, liability_end, liability_start, margins_start, million

run = Parameter("p1 to p5, p6_mortality, p6_morbidity, p7, p8 or budget", example="p5")

Run = Space()

product = Required("The product's name")
lives_start = Input("Lives in force at the start of the year")
capad_factor = Input("Capital adequacy reserve as a multiple of the policy liability")
margin_rate = Input("Profit margin on the carrier")
margin_interest_in_bel = bel_takes_margin_interest = Input(
    "Credit the BEL too with the interest on the margins, as the paper does", switch=True
)
fixed_liability = liability_start  # The part that does not move with the interest earned.


def planned() -> Space:
    """This product on the expected assumptions."""
    return Run["p1"].book(product())


def deaths() -> float:
    """Number of deaths."""
    return lives_start() * Run[run].mortality(product())


def disabilities() -> float:
    """Number of new disability claims."""
    return 0.0


def surrenders() -> float:
    """Number of lapses and surrenders."""
    return (lives_start() - deaths() - disabilities()) * Run[run].lapse(product())


def lives_end() -> float:
    """Lives in force at the end of the year."""
    return lives_start() - deaths() - disabilities() - surrenders()


def premium_income() -> float:
    """Premiums, at the start of the year."""
    return 0.0


def annuity_outgo() -> float:
    """Annuities, paid at the start of the year."""
    return 0.0


def maintenance_expenses() -> float:
    """Maintenance expenses, at the start of the year."""
    return lives_start() * Run[run].maintenance() / million()


def death_outgo() -> float:
    """Death claims, in the middle of the year."""
    return 0.0


def disability_outgo() -> float:
    """Disability claims, in the middle of the year."""
    return 0.0


def surrender_value(time: float) -> float:
    """Dollars paid on the surrender of one policy, this far through the year."""
    return 0.0


def surrender_outgo() -> float:
    """Surrender values, in the middle of the year."""
    return surrenders() * surrender_value(1 / 2) / million()


def opening_flow(t: int) -> float:
    """Income less outgo at the start of the year."""
    return premium_income() - maintenance_expenses() - annuity_outgo()


def mid_year_outgo(t: int) -> float:
    """Outgo in the middle of the year."""
    return death_outgo() + disability_outgo() + surrender_outgo()


def earned_rate(t: int) -> float:
    """Rate of interest earned."""
    return Run[run].interest(product())


def investment_income() -> float:
    """Income on the assets that back the policy liability."""
    return earned_rate(1) * (liability_start() + opening_flow(1) - mid_year_outgo(1) / 2)


def cash_flow() -> float:
    """Income less outgo, with the investment income."""
    return opening_flow(1) - mid_year_outgo(1) + investment_income()


def capad_start() -> float:
    """Capital adequacy reserve at the start of the year."""
    return capad_factor() * liability_start()


def capad_end() -> float:
    """Capital adequacy reserve at the end of the year."""
    return capad_factor() * liability_end()


@override
def capital_income() -> float:
    """Income on the opening assets held above the policy liability."""
    return earned_rate(1) * (capad_start() - liability_start())


def benefits() -> float:
    """Claims and annuities: the benefits that do not vary with interest."""
    return death_outgo() + disability_outgo() + annuity_outgo()


def carrier() -> float:
    """Profit carrier of the year: the benefits, with half a year's interest."""
    return benefits() * (1 + earned_rate(1) / 2)


def rolled_bel() -> float:
    """Opening BEL carried forward with the cash flow. On P1 this is the expected closing BEL."""
    margin_interest = 0.0 if margin_interest_in_bel() else earned_rate(1) * margins_start()
    return bel_start() + cash_flow() - margin_interest


def rolled_margins() -> float:
    """Opening margins with interest, less their release. On P1, the expected closing margins."""
    return margins_start() * (1 + earned_rate(1)) - margin_rate() * carrier()


def survivors_ratio() -> float:
    """Lives at the end of the year, as a multiple of those expected."""
    if planned().lives_end() > 0:
        return lives_end() / planned().lives_end()
    if lives_end() > 0:
        raise ValueError("no policy was expected to stay in force, so its liability is unknown")
    return 1.0


def further_bel() -> float:
    """Closing BEL beyond the expected amount for each survivor."""
    return 0.0


def further_margins() -> float:
    """Closing margins beyond the expected amount for each survivor."""
    return 0.0


def bel_end() -> float:
    """Best estimate liability at the end of the year."""
    return planned().rolled_bel() * survivors_ratio() + further_bel()


def margins_end() -> float:
    """Value of future profit margins at the end of the year."""
    return planned().rolled_margins() * survivors_ratio() + further_margins()
