"""The year's sales of term assurance on one run, without interest, decrements or capital ($m)."""

from lifecells import Input, Parameter, Space

from ._accounts import million

run = Parameter("p1 to p5, p6_mortality, p6_morbidity, p7, p8 or budget", example="p4")

Run = Space()

new_premium = Input("Premium of a new policy", unit="dollars", low=0)
new_claim_cost = Input("The year's claims on a new policy", unit="dollars", low=0)
new_maintenance = Input("The year's maintenance of a new policy", unit="dollars", low=0)
new_closing_bel = Input("Closing best estimate liability of a new policy", unit="dollars")
new_closing_carrier = Input("Closing value of a new policy's claims", unit="dollars", low=0.01)


def millions_sold() -> float:
    """Policies sold, in millions."""
    return Run[run].new_policies() / million()


def premium_income() -> float:
    """Premiums."""
    return millions_sold() * new_premium()


def death_outgo() -> float:
    """Death claims."""
    return millions_sold() * new_claim_cost()


def acquisition_expenses() -> float:
    """Acquisition expenses."""
    return millions_sold() * Run[run].acquisition()


def maintenance_expenses() -> float:
    """Maintenance expenses."""
    return millions_sold() * new_maintenance()


def cash_flow() -> float:
    """Income less outgo."""
    return premium_income() - death_outgo() - acquisition_expenses() - maintenance_expenses()


def lifetime_carrier() -> float:
    """Value at sale of all the claims of one policy, in dollars."""
    return new_claim_cost() + new_closing_carrier()


def margin_rate() -> float:
    """Profit margin on claims that leaves no profit at sale. A loss is taken at once."""
    outgo = new_claim_cost() + new_maintenance() + Run[run].acquisition_in_margin()
    return max(new_premium() - outgo - new_closing_bel(), 0.0) / lifetime_carrier()


def bel_start() -> float:
    """Nil: nothing was in force."""
    return 0.0


def margins_start() -> float:
    """Nil: nothing was in force."""
    return 0.0


def bel_end() -> float:
    """Best estimate liability at the end of the year."""
    return millions_sold() * new_closing_bel()


def margins_end() -> float:
    """Value of future profit margins at the end of the year."""
    return millions_sold() * margin_rate() * new_closing_carrier()


def next_year_margins() -> float:
    """Estimate of the margins released next year: the same share of them as this year."""
    return margins_end() * new_claim_cost() / lifetime_carrier()
