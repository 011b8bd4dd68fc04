"""Revisions of the best estimates. Each is against the issue basis, and holds until the next."""

from lifecells import Input

mos_revised_mortality = Input(
    "Mortality, times that at issue",
    unit="factor",
    low=0.01,
    high=10,
    by="year",
    table="mos_revisions",
    column="mortality_factor",
    gaps=True,
    optional=True,
)
mos_revised_lapses = Input(
    "Lapses, times those at issue",
    unit="factor",
    low=0,
    high=10,
    by="year",
    table="mos_revisions",
    column="lapse_factor",
    gaps=True,
    optional=True,
)
mos_revised_expenses = Input(
    "Maintenance, times that at issue",
    unit="factor",
    low=0,
    high=10,
    by="year",
    table="mos_revisions",
    column="expense_factor",
    gaps=True,
    optional=True,
)
mos_revised_interest = Input(
    "Interest above that at issue",
    unit="rate",
    low=-0.2,
    high=0.2,
    by="year",
    table="mos_revisions",
    column="interest_change",
    gaps=True,
    optional=True,
)
