"""The user's own valuation groups. With none, the groups are derived from the business written."""

from lifecells import Input, keys

group_sums_assured = Input(
    "Sums assured in force",
    unit="rands",
    low=0,
    by=("entry_year", "entry_age"),
    table="valuation_groups",
    column="sums_assured",
    gaps=True,
    optional=True,
)
group_existing_bonus = Input(
    "Bonus attaching, before that declared at the valuation date",
    unit="rands",
    low=0,
    by=("entry_year", "entry_age"),
    table="valuation_groups",
    column="existing_bonus",
    gaps=True,
    optional=True,
)
group_annual_premiums = Input(
    "Annual premiums in force",
    unit="rands",
    low=0,
    by=("entry_year", "entry_age"),
    table="valuation_groups",
    column="annual_premiums",
    gaps=True,
    optional=True,
)


def groups_are_given() -> bool:
    """Whether the valuation groups come from the user's file."""
    return len(keys(group_sums_assured)) > 0
