"""The user's model points: non-profit assurances with level yearly premiums, one a row."""

from lifecells import Columns

point_file = Columns("model_points", by="row")
point_entry_age = point_file("entry_age", "Entry age", unit="years", whole=True, low=0, high=120)
point_term = point_file("term", "Term of the policy", unit="years", whole=True, low=1, high=100)
point_duration = point_file(
    "duration", "Years in force at the start; 0 if new", unit="years", whole=True, low=0, high=99
)
point_policies = point_file("policies", "Policies at the start of the year", low=0)
point_sum_assured = point_file("sum_assured", "Cover per policy", unit="pounds", low=0)
point_maturity_value = point_file(
    "maturity_value", "Maturity benefit per policy", unit="pounds", low=0
)
point_premium = point_file("premium", "Yearly office premium, per policy", unit="pounds", low=0.01)
