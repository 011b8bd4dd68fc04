"""Mortality from a table of the Society of Actuaries' collection, select or ultimate."""

from lifecells import Input, keys

mortality_table_id = Input("Number of the SOA mortality table", whole=True, low=1)
ultimate_rates = Input(
    "Ultimate mortality", by="age", kind="mortality", soa_id="mortality_table_id"
)
select_rates = Input(
    "Select rates of mortality; none for an ultimate table",
    by=("entry_age", "policy_year"),
    kind="mortality",
    optional=True,
    soa_id="mortality_table_id",
)


def select_period() -> int:
    """Policy years for which the table has select rates."""
    return 0 if len(keys(select_rates)) == 0 else max(key[1] for key in keys(select_rates))


def select_q(x: int, t: int) -> float:
    """Rate of mortality in policy year t of a life selected at age x."""
    return select_rates(x, t) if t <= select_period() else ultimate_rates(x + t - 1)
