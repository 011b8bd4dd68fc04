"""Profit test of one policy of application 2 or 3, with the bonus formula of section 7.5.

The margin that is not retained is paid as bonus, on a stepped scale.
"""

from formulas.interest.discounting import discount
from formulas.lives.decrements import lp, persistency
from lifecells import override

from ._account import margin_before_bonus, tariff, years
from ._business import basis, term
from ._case import business
from ._cash_flows import bonus_delay, unit_costs
from ._expected import earned_rate


@override
def business_name() -> str:
    """The business tested."""
    if business == "app1":
        raise ValueError("the profit test of application 1 is the space Portfolio")
    return business


def qw(t: int) -> float:
    """Rate of surrender in policy year t: it falls with age, to a floor."""
    if business == "annuity":
        return 0.0
    distance = basis().entry_age() + t - 1 - basis().lapse_age_offset()
    # The paper's formula gives the floor below the offset, and has no value at it.
    rate = max(basis().lapse_scale() / distance if distance > 0 else 0.0, basis().lapse_floor())
    return min(basis().lapse_factor() * rate, 1)


def administration_deferral() -> float:
    """Gain from valuing administration costs margin_admin_delay years after they are charged."""
    delay = basis().margin_admin_delay()
    gain = sum(
        unit_costs(t) * discount(t - 1) * (1 - 1 / (1 + earned_rate(t)) ** delay) for t in years()
    )
    return basis().admin_cost() * gain


def handling_deferral() -> float:
    """Gain from valuing the handling of surrenders at the year end."""
    gain = sum(unit_costs(t) * qw(t) * (discount(t - 1) - discount(t)) for t in years())
    return basis().surrender_cost() * gain


def shared_margin() -> float:
    """The margin W from which bonus is set. It takes some costs later than the account does."""
    return margin_before_bonus() + administration_deferral() + handling_deferral()


def first_bonus_year() -> int:
    """Policy year of the first bonus."""
    return 2 if tariff().is_single_premium() else basis().bonus_first_premium()


def first_bonus_steps() -> int:
    """Steps b2 in the first bonus: one with yearly premiums, none with a single premium."""
    return 0 if tariff().is_single_premium() else 1


def bonus_annuity(t: int) -> float:
    """Value at issue of 1 on each bonus date from policy year t on."""
    if t > term():
        return 0.0
    paid = t - 1 + bonus_delay()
    return lp(paid) * discount(paid) + bonus_annuity(t + 1)


def step_value() -> float:
    """Value at issue of the steps of the scale, for a b2 of 1."""
    first = first_bonus_year() + 1 - first_bonus_steps()
    value = sum(bonus_annuity(t) for t in range(first, term() + 1))
    if not tariff().is_single_premium() or value == 0:
        return value
    # The paper's figures defer the steps of a single premium's scale by a year too little.
    return value * (1 + earned_rate(2)) / persistency(2) if basis().step_undeferred() else value


def scale_value() -> float:
    """H*: value at issue of the bonus scale, b1 a year and a further b2 each year."""
    level = basis().bonus_b1() * bonus_annuity(first_bonus_year())
    return level + basis().bonus_b2() * step_value()


def bonus_base() -> float:
    """What the bonus rate is a share of: the yearly premium, else the sum assured or annuity."""
    return basis().amount() if tariff().is_single_premium() else tariff().premium()


def bonus_rate() -> float:
    """J: bonus for each unit of the scale. It has no floor, and is nil if there is no scale."""
    if scale_value() * bonus_base() == 0:
        return 0.0
    return (1 - basis().retained()) * shared_margin() / (bonus_base() * scale_value())


@override
def declared_bonus(t: int) -> float:
    """Bonus per policy in policy year t."""
    if t < first_bonus_year():
        return 0.0
    steps = t - first_bonus_year() + first_bonus_steps()
    return bonus_rate() * bonus_base() * (basis().bonus_b1() + basis().bonus_b2() * steps)
