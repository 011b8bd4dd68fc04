"""Assumptions of application 2: the two endowments of chapter 4."""

from lifecells import Input, Parameter

case = Parameter("profitable or non_profitable", example="profitable")
scenario = Parameter("reference or alternative_rate", example="reference")

app2_mortality_table = Input("SOA table of application 2", unit="id", whole=True, low=1)
mortality = app2_mortality = Input(
    "Pricing mortality", by="age", kind="mortality", soa_id="app2_mortality_table"
)
technical_rate = app2_technical_rate = Input("Pricing interest", unit="rate", low=-0.1, high=0.5)
entry_age = app2_age = Input("Age at entry", unit="years", whole=True, low=0, high=110)
term = app2_term = Input("Term", unit="years", whole=True, low=1, high=100)
amount = app2_sum_assured = Input("Sum assured", unit="cu", low=1)
alpha = app2_alpha = Input("Acquisition loading, of the sum assured", unit="rate", low=0, high=0.5)
gamma = app2_gamma = Input("Yearly loading, of the sum assured", unit="rate", low=0, high=0.1)
zillmer_share = app2_zillmer_share = Input("Share of alpha Zillmerised", unit="rate", low=0, high=1)
admin_cost = app2_admin_cost = Input("Yearly administration cost", unit="cu", low=0)
surrender_cost = app2_surrender_cost = Input("Cost of handling a surrender", unit="cu", low=0)
expense_factor = app2_expense_factor = Input("Factor on all costs", unit="factor", low=0, high=10)
inflation = app2_inflation = Input("Yearly growth of expenses", unit="rate", low=-0.2, high=0.5)
margin_admin_delay = app2_margin_admin_delay = Input(
    "Delay of administration costs in the margin that sets the bonus", unit="years", low=0, high=2
)
earned_rate = app2_earned_rate = Input("Return on the assets", unit="rate", low=-0.2, high=0.5)
mortality_factor = app2_mortality_factor = Input("Mortality factor", unit="factor", low=0, high=10)
surrender_share = app2_surrender_share = Input("Share of reserve paid", unit="rate", low=0, high=2)
lapse_scale = app2_lapse_scale = Input("Lapse rate * (age - offset)", unit="factor", low=0, high=20)
lapse_age_offset = app2_lapse_age_offset = Input(
    "Age offset of the surrender rate", unit="years", low=-100, high=120
)
lapse_floor = app2_lapse_floor = Input("Lowest surrender rate", unit="rate", low=0, high=1)
bonus_first_premium = app2_bonus_first_premium = Input(
    "Yearly premium from which bonus is paid", whole=True, low=1, high=100
)
initial_net_assets = app2_initial_net_assets = Input("Net assets at the start", unit="cu")
net_asset_rate = app2_net_asset_rate = Input("Return, before tax", unit="rate", low=-0.5, high=0.5)
net_asset_tax_rate = tax_rate = app2_tax_rate = Input("Tax on profit", unit="rate", low=0, high=1)
dividend_rate = app2_dividend_rate = Input("Share of profit paid out", unit="rate", low=0, high=1)
app2_risk_discount_rate = Input("Risk discount rate", unit="rate", low=0, high=1)
goodwill = app2_goodwill = Input("Goodwill in the appraisal value", unit="cu")
acquisition_cost = app2_fixed_acquisition_cost = Input(
    "Acquisition cost, with commission", unit="cu", low=0
)
bonus_b1 = app2_bonus_b1 = Input("Level of the bonus scale", unit="weight", low=-1000, high=1000)
bonus_b2 = app2_bonus_b2 = Input("Step of the bonus scale", unit="weight", low=-1000, high=1000)
app2_retained_profitable = Input("Margin retained, profitable case", unit="rate", low=0, high=1)
app2_retained_non_profitable = Input("Margin retained, non-profitable", unit="rate", low=0, high=1)
app2_alternative_discount_rate = Input("Discount rate to compare", unit="rate", low=0, high=1)


def lapse_factor() -> float:
    """No scenario moves the surrender rate."""
    return 1.0


def retained() -> float:
    """Share of the margin that is not paid as bonus."""
    return app2_retained_profitable() if case == "profitable" else app2_retained_non_profitable()


def risk_discount_rate() -> float:
    """Return required on capital."""
    if scenario == "reference":
        return app2_risk_discount_rate()
    if scenario == "alternative_rate":
        return app2_alternative_discount_rate()
    raise ValueError("the scenario of application 2 is reference or alternative_rate")


def sales_years() -> int:
    """Business is sold in one year."""
    return 1
