"""The user's own valuation groups. With none, the groups are derived from the business written."""

from lifecells import Columns, keys

group_file = Columns(
    "valuation_groups",
    unit="rands",
    low=0,
    by=("entry_year", "entry_age"),
    gaps=True,
    optional=True,
)
group_sums_assured = group_file("sums_assured", "Sums assured in force")
group_existing_bonus = group_file(
    "existing_bonus", "Bonus attaching, before that declared at the valuation date"
)
group_annual_premiums = group_file("annual_premiums", "Annual premiums in force")


def groups_are_given() -> bool:
    """Whether the valuation groups come from the user's file."""
    return len(keys(group_sums_assured)) > 0
