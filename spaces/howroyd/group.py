"""A valuation group: the policies of one year and age of entry, from the valuation date on."""

from lifecells import Parameter, Space

from ._endowment import term
from ._groups import (
    group_annual_premiums,
    group_existing_bonus,
    group_sums_assured,
    groups_are_given,
)
from ._reserve import (
    assurance,
    benefit,
    net_premium,
    net_premium_value,
    new_bonus_value,
    paying_term,
)

year = Parameter("Year of entry", example=1985)
age = Parameter("Age next birthday at entry", example=40)

Actual = Space()
Policy = Space()
Tranche = Space()


def entry_age() -> int:
    """Age next birthday at entry."""
    return age


def duration() -> int:
    """Year ends passed, that of the valuation included."""
    passed = Actual.valuation_year() - year + 1
    if not 1 <= passed <= term():
        raise ValueError("policies of this year of entry are not in force at the valuation date")
    return passed


def specimens_in_force() -> float:
    """Survivors of the business written, as a number of specimen policies."""
    return Actual.size(year) * Tranche.size(age) * Policy[age].lcal(duration())


def sum_assured() -> float:
    """Sums assured in force at the valuation date."""
    if groups_are_given():
        return group_sums_assured(year, age)
    return specimens_in_force() * Policy[age].sum_assured()


def existing_bonus() -> float:
    """Bonus attaching at the valuation date, before the bonus then declared."""
    if groups_are_given():
        return group_existing_bonus(year, age)
    return specimens_in_force() * Policy[age].bonus(duration() - 1)


def premium() -> float:
    """Annual premiums of the policies in force at the valuation date."""
    if groups_are_given():
        return group_annual_premiums(year, age)
    return specimens_in_force() * Policy[age].premium()


def annual_premiums() -> float:
    """Annual premiums of the policies that are still paying them."""
    return premium() if duration() <= paying_term() else 0.0


def net_premiums() -> float:
    """Net premiums of the policies that are still paying them."""
    return net_premium() if duration() <= paying_term() else 0.0


def value_of_benefits() -> float:
    """Value of the sums assured and the existing bonus."""
    return benefit(duration() - 1) * assurance(duration())


def value_of_net_premiums() -> float:
    """Value of the future net premiums."""
    return net_premium_value(duration())


def liability() -> float:
    """Liability before the new bonus."""
    return value_of_benefits() - value_of_net_premiums()


def cost_of_bonus() -> float:
    """Cost of the bonus declared at the valuation date."""
    return new_bonus_value(duration())
