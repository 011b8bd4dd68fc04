"""The valuation groups of one year of entry, by calendar year."""

from lifecells import Input, Parameter, Space, inherit, keys, override

from . import _valuation_totals
from ._groups import group_sums_assured, groups_are_given

inherit(_valuation_totals)

year = Parameter("Year of entry", example=1985)

Actual = Space()
Group = Space()

age_weights = Input("Spread of new sums assured over entry ages", by="entry_age")


def members() -> list[int]:
    """The entry ages of this year's groups."""
    if groups_are_given():
        return [key[1] for key in keys(group_sums_assured) if key[0] == year]
    return list(keys(age_weights))


def part(age: int) -> Space:
    """The valuation group of this entry age."""
    return Group[year, age]


@override
def lag(age: int) -> int:
    """The valuation year is the year that the group's duration counts to."""
    return Actual.valuation_year() - Group[year, age].duration()
