"""Best estimates for one term assurance, on the assumptions of given revisions."""

from formulas.reserves import best_estimate
from lifecells import Input, Parameter, inherit, keys, override

from ._assurance import death_claims, premiums
from ._revisions import (
    mos_revised_expenses,
    mos_revised_interest,
    mos_revised_lapses,
    mos_revised_mortality,
)

inherit(best_estimate)

service = Parameter("The profit carrier: claims, premiums or policies", example="claims")
revision = Parameter(
    "Year of the revision of mortality, lapses and expenses; 0 is issue", example=0
)
market = Parameter("Year of the revision of interest; 0 is issue", example=0)

mos_mortality = Input("Mortality of the first year", unit="rate", low=0.000001, high=0.5)
mos_mortality_growth = Input("Yearly growth of mortality", unit="rate", low=0, high=0.5)
mos_lapse = Input("Lapses at the end of each year", unit="rate", low=0, high=1)
mos_maintenance = Input("Maintenance of a policy in the first year", unit="dollars", low=0)
mos_inflation = Input("Yearly growth of maintenance costs", unit="rate", low=-0.5, high=0.5)
mos_interest = Input("Interest expected at issue", unit="rate", low=-0.2, high=0.5)


def is_revised(year: int) -> bool:
    """Whether the assumptions are revised at the end of this year."""
    return year in keys(mos_revised_mortality)


@override
def lp(t: int) -> float:
    """Each year's cash flows are per policy in force at its start."""
    return 1.0


def qd(t: int) -> float:
    """Rate of mortality in year t."""
    factor = mos_revised_mortality(revision) if is_revised(revision) else 1.0
    return min(factor * mos_mortality() * (1 + mos_mortality_growth()) ** (t - 1), 1.0)


def qw(t: int) -> float:
    """Share of the survivors of year t who lapse at its end."""
    return min(mos_lapse() * (mos_revised_lapses(revision) if is_revised(revision) else 1.0), 1.0)


def maintenance(t: int) -> float:
    """Maintenance cost of a policy in year t."""
    factor = mos_revised_expenses(revision) if is_revised(revision) else 1.0
    return factor * mos_maintenance() * (1 + mos_inflation()) ** (t - 1)


def earned_rate(t: int) -> float:
    """Rate of interest expected in year t."""
    return mos_interest() + (mos_revised_interest(market) if is_revised(market) else 0.0)


def carrier(t: int) -> float:
    """Claims or premiums of year t with interest to its end, or the policies that start it."""
    if service == "claims":
        return death_claims(t) * (1 + earned_rate(t) / 2)
    if service == "premiums":
        return premiums(t) * (1 + earned_rate(t))
    if service == "policies":
        return lp(t - 1)
    raise ValueError("the profit carrier is claims, premiums or policies")
