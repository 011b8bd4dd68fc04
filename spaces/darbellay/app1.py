"""Assumptions of application 1: the endowment portfolio of chapters 2 and 3."""

from lifecells import Input, Parameter

scenario = Parameter("reference or alternative_rate", example="reference")

app1_mortality_table = Input("SOA table of application 1", unit="id", whole=True, low=1)
mortality = app1_mortality = Input(
    "Pricing mortality", by="age", kind="mortality", soa_id="app1_mortality_table"
)
technical_rate = app1_technical_rate = Input("Pricing interest", unit="rate", low=-0.1, high=0.5)
entry_age = app1_age = Input("Age at entry", unit="years", whole=True, low=0, high=110)
term = app1_term = Input("Term", unit="years", whole=True, low=1, high=100)
alpha = app1_alpha = Input("Acquisition loading, of the sum assured", unit="rate", low=0, high=0.5)
beta = app1_beta = Input("Collection loading, of each premium", unit="rate", low=0, high=0.5)
gamma = app1_gamma = Input("Yearly loading, of the sum assured", unit="rate", low=0, high=0.1)
earned_rate = app1_earned_rate = Input("Return on the assets", unit="rate", low=-0.5, high=0.5)
mortality_factor = app1_mortality_factor = Input("Mortality factor", unit="factor", low=0, high=10)
initial_net_assets = app1_initial_net_assets = Input("Net assets at the start", unit="cu")
net_asset_rate = app1_net_asset_rate = Input("Return, after tax", unit="rate", low=-0.5, high=0.5)
tax_rate = app1_tax_rate = Input("Tax on profit", unit="rate", low=0, high=1)
app1_risk_discount_rate = Input("Risk discount rate", unit="rate", low=0, high=1)
app1_alternative_discount_rate = Input("Discount rate to compare", unit="rate", low=0, high=1)
goodwill = app1_goodwill = Input("Goodwill in the appraisal value", unit="cu")


def amount() -> float:
    """Each life is insured for 1."""
    return 1.0


def risk_discount_rate() -> float:
    """Return required on capital."""
    if scenario == "reference":
        return app1_risk_discount_rate()
    if scenario == "alternative_rate":
        return app1_alternative_discount_rate()
    raise ValueError("the scenario of application 1 is reference or alternative_rate")


def net_asset_tax_rate() -> float:
    """The return on net assets is given after tax."""
    return 0.0


def dividend_rate() -> float:
    """No dividend is paid."""
    return 0.0


def sales_years() -> int:
    """The portfolio is sold in one year."""
    return 1
