"""Best estimates for one term assurance, on the assumptions of given revisions.

Each revision is against the issue basis, and holds until the next.
"""

from formulas.reserves.best_estimate import lp
from lifecells import Columns, Input, Parameter, keys

from ._assurance import death_claims, premiums

revision = Parameter("Year when mortality, lapses and expenses were set; 0 is issue", example=0)
market = Parameter("Year when interest was set; 0 is issue", example=0)

mos_carrier = Input("The profit carrier", choices=("claims", "premiums", "policies"))
mos_mortality = Input("Mortality of the first year", unit="rate", low=0.000001, high=0.5)
mos_mortality_growth = Input("Yearly growth of mortality", unit="rate", low=0, high=0.5)
mos_lapse = Input("Lapses at the end of each year", unit="rate", low=0, high=1)
mos_maintenance = Input("Maintenance of a policy in the first year", unit="dollars", low=0)
mos_inflation = Input("Yearly growth of maintenance costs", unit="rate", low=-0.5, high=0.5)
mos_interest = Input("Interest expected at issue", unit="rate", low=-0.2, high=0.5)

revisions = Columns("mos_revisions", by="year", gaps=True, optional=True)
mos_revised_mortality = revisions(
    "mortality_factor", "Mortality, times that at issue", unit="factor", low=0.01, high=10
)
mos_revised_lapses = revisions("lapse_factor", "Multiple of lapses", unit="factor", low=0, high=10)
mos_revised_expenses = revisions(
    "expense_factor", "Maintenance, times that at issue", unit="factor", low=0, high=10
)
mos_revised_interest = revisions(
    "interest_change", "Interest above that at issue", unit="rate", low=-0.2, high=0.2
)


def is_revised(year: int) -> bool:
    """Whether the assumptions are revised at the end of this year."""
    if any(each < 0 for each in keys(mos_revised_mortality)):
        raise ValueError("the year of a revision is counted from issue, and cannot be negative")
    return year in keys(mos_revised_mortality)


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
    if mos_carrier() == "claims":
        return death_claims(t) * (1 + earned_rate(t) / 2)
    return premiums(t) * (1 + earned_rate(t)) if mos_carrier() == "premiums" else lp(t - 1)
