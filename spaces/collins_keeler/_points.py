"""The user's model points: non-profit assurances with level yearly premiums, one a row."""

from lifecells import Input

point_entry_age = Input(
    "Exact age at entry",
    unit="years",
    whole=True,
    low=0,
    high=120,
    by="row",
    table="model_points",
    column="entry_age",
)
point_term = Input(
    "Term of the policy",
    unit="years",
    whole=True,
    low=1,
    high=100,
    by="row",
    table="model_points",
    column="term",
)
point_duration = Input(
    "Policy years completed at the start of the year: nil for the year's actual sales",
    unit="years",
    whole=True,
    low=0,
    high=99,
    by="row",
    table="model_points",
    column="duration",
)
point_policies = Input(
    "Policies at the start of the year", low=0, by="row", table="model_points", column="policies"
)
point_sum_assured = Input(
    "Cover per policy", unit="pounds", low=0, by="row", table="model_points", column="sum_assured"
)
point_maturity_value = Input(
    "Benefit at maturity, per policy: nil for a term assurance",
    unit="pounds",
    low=0,
    by="row",
    table="model_points",
    column="maturity_value",
)
point_premium = Input(
    "Yearly office premium, per policy",
    unit="pounds",
    low=0.01,
    by="row",
    table="model_points",
    column="premium",
)
