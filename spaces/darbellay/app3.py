"""Assumptions of application 3 by product and scenario, with the links of section 5.3."""

from lifecells import Input, Space

from ._scenarios import product, shift

Tariff = Space()

app3_mortality_table = Input("SOA table of application 3", unit="id", whole=True, low=1)
mortality = app3_mortality = Input(
    "Pricing mortality", by="age", kind="mortality", soa_id="app3_mortality_table"
)
technical_rate = app3_technical_rate = Input("Pricing interest", unit="rate", low=-0.1, high=0.5)
entry_age = app3_age = Input("Age at entry", unit="years", whole=True, low=0, high=110)
term = app3_term = Input("Term", unit="years", whole=True, low=1, high=100)
zillmer_share = app3_zillmer_share = Input("Share of alpha Zillmerised", unit="rate", low=0, high=1)
surrender_cost = app3_surrender_cost = Input("Cost of handling a surrender", unit="cu", low=0)
app3_expense_factor = Input("Factor on all expenses and commission", unit="factor", low=0, high=10)
app3_inflation = Input("Yearly growth of expenses", unit="rate", low=-0.2, high=0.5)
margin_admin_delay = app3_margin_admin_delay = Input(
    "Delay of administration costs in the margin that sets the bonus", unit="years", low=0, high=2
)
app3_earned_rate = Input("Return on the assets", unit="rate", low=-0.2, high=0.5)
app3_surrender_share = Input("Surrender value, of the reserve", unit="rate", low=0, high=2)
lapse_scale = app3_lapse_scale = Input("Lapse rate * (age - offset)", unit="factor", low=0, high=20)
lapse_age_offset = app3_lapse_age_offset = Input(
    "Age offset of the surrender rate", unit="years", low=-100, high=120
)
lapse_floor = app3_lapse_floor = Input("Lowest surrender rate", unit="rate", low=0, high=1)
bonus_first_premium = app3_bonus_first_premium = Input(
    "Yearly premium from which bonus is paid", whole=True, low=1, high=100
)
initial_net_assets = app3_initial_net_assets = Input("Net assets at the start", unit="cu")
app3_net_asset_rate = Input("Return on net assets, before tax", unit="rate", low=-0.5, high=0.5)
app3_tax_rate = Input("Tax on profit", unit="rate", low=0, high=1)
dividend_rate = app3_dividend_rate = Input("Share of profit paid out", unit="rate", low=0, high=1)
app3_risk_discount_rate = Input("Risk discount rate", unit="rate", low=0, high=1)
goodwill = app3_goodwill = Input("Goodwill in the appraisal value", unit="cu")
step_undeferred = app3_bonus_step_undeferred = Input(
    "Value the steps of a single premium's bonus scale a year early", switch=True
)
sales_growth = app3_sales_growth = Input("Yearly growth of sales", unit="rate", low=-1, high=1)
sales_years = app3_sales_years = Input("Years of sales", unit="years", whole=True, low=1, high=50)
app3_sum_assured = Input("Sum assured", unit="cu", low=1)
app3_alpha = Input("Acquisition loading, of the sum assured", unit="rate", low=0, high=0.5)
app3_gamma = Input("Yearly loading, of the sum assured", unit="rate", low=0, high=0.1)
app3_admin_cost = Input("Yearly administration cost", unit="cu", low=0)
app3_mortality_factor = Input("Factor on pricing mortality", unit="factor", low=0, high=10)

endowment_fixed_acquisition_cost = Input("Fixed acquisition cost", unit="cu", low=0)
endowment_commission_rate = Input("Commission, of the sum assured", unit="rate", low=0, high=0.5)
endowment_retained = Input("Share of the margin retained", unit="rate", low=0, high=1)
endowment_bonus_b1 = Input("Level of the bonus scale", unit="weight", low=-1000, high=1000)
endowment_bonus_b2 = Input("Step of the bonus scale", unit="weight", low=-1000, high=1000)
single_fixed_acquisition_cost = Input("Fixed acquisition cost", unit="cu", low=0)
single_commission_rate = Input("Commission, of the sum assured", unit="rate", low=0, high=0.5)
single_retained = Input("Share of the margin retained", unit="rate", low=0, high=1)
single_bonus_b1 = Input("Level of the bonus scale", unit="weight", low=-1000, high=1000)
single_bonus_b2 = Input("Step of the bonus scale", unit="weight", low=-1000, high=1000)
term_fixed_acquisition_cost = Input("Fixed acquisition cost", unit="cu", low=0)
term_commission_rate = Input("Commission, of the sum assured", unit="rate", low=0, high=0.5)
term_retained = Input("Share of the margin retained", unit="rate", low=0, high=1)
term_bonus_b1 = Input("Level of the bonus scale", unit="weight", low=-1000, high=1000)
term_bonus_b2 = Input("Step of the bonus scale", unit="weight", low=-1000, high=1000)
term_mortality_factor = Input("Factor on pricing mortality", unit="factor", low=0, high=10)
annuity_fixed_acquisition_cost = Input("Fixed acquisition cost", unit="cu", low=0)
annuity_commission_rate = Input("Commission, of the premium", unit="rate", low=0, high=0.5)
annuity_retained = Input("Share of the margin retained", unit="rate", low=0, high=1)
annuity_bonus_b1 = Input("Level of the bonus scale", unit="weight", low=-1000, high=1000)
annuity_bonus_b2 = Input("Step of the bonus scale", unit="weight", low=-1000, high=1000)
annuity_mortality_factor = Input("Factor on pricing mortality", unit="factor", low=0, high=10)
annuity_amount = Input("Annuity a year, in arrears", unit="cu", low=1)
annuity_alpha = Input("Acquisition loading, of the premium", unit="rate", low=0, high=0.5)
annuity_gamma = Input("Administration loading, of the annuity", unit="rate", low=0, high=0.5)
annuity_admin_cost = Input("Yearly administration cost", unit="cu", low=0)


def amount() -> float:
    """Sum assured, or annuity a year."""
    return annuity_amount() if product == "annuity" else app3_sum_assured()


def alpha() -> float:
    """Acquisition loading, of the sum assured or of the annuity's premium."""
    return annuity_alpha() if product == "annuity" else app3_alpha()


def gamma() -> float:
    """Yearly administration loading, of the sum assured or annuity."""
    return annuity_gamma() if product == "annuity" else app3_gamma()


def admin_cost() -> float:
    """Yearly administration cost."""
    return annuity_admin_cost() if product == "annuity" else app3_admin_cost()


def reference_mortality_factor() -> float:
    """Best-estimate over pricing mortality."""
    if product == "term":
        return term_mortality_factor()
    return annuity_mortality_factor() if product == "annuity" else app3_mortality_factor()


def reference_retained() -> float:
    """Share of the margin that is not paid as bonus."""
    if product == "endowment":
        return endowment_retained()
    if product == "single":
        return single_retained()
    return term_retained() if product == "term" else annuity_retained()


def bonus_b1() -> float:
    """Level weight of the bonus scale."""
    if product == "endowment":
        return endowment_bonus_b1()
    if product == "single":
        return single_bonus_b1()
    return term_bonus_b1() if product == "term" else annuity_bonus_b1()


def bonus_b2() -> float:
    """Yearly step of the bonus scale."""
    if product == "endowment":
        return endowment_bonus_b2()
    if product == "single":
        return single_bonus_b2()
    return term_bonus_b2() if product == "term" else annuity_bonus_b2()


def expense_factor() -> float:
    """Factor on all expenses and commission."""
    return app3_expense_factor() * (1 + shift("expenses"))


def retained() -> float:
    """Share of the margin that is not paid as bonus."""
    return reference_retained() * (1 + shift("retained"))


def mortality_factor() -> float:
    """Best-estimate over pricing mortality."""
    return reference_mortality_factor() * (1 + shift("mortality"))


def tax_rate() -> float:
    """Tax on profit."""
    return app3_tax_rate() * (1 + shift("taxes"))


def surrender_share() -> float:
    """Surrender value, of the reserve."""
    return app3_surrender_share() * (1 + shift("surrender_value"))


def lapse_factor() -> float:
    """Factor on the surrender rate, floor included."""
    return 1 + shift("surrender_rate")


def inflation() -> float:
    """Yearly growth of expenses."""
    return app3_inflation() * (1 + shift("inflation"))


def earned_rate() -> float:
    """Return on the assets. It moves with inflation, so that the real return is constant."""
    extra_inflation = (inflation() - app3_inflation()) / (1 + app3_inflation())
    return app3_earned_rate() + (1 + app3_earned_rate()) * extra_inflation


def interest_link() -> float:
    """The scenario's return over the reference return, which the other rates follow."""
    return earned_rate() / app3_earned_rate() if app3_earned_rate() != 0 else 1.0


def risk_discount_rate() -> float:
    """Return required on capital."""
    return app3_risk_discount_rate() * interest_link() * (1 + shift("risk_discount_rate"))


def net_asset_rate() -> float:
    """Return on net assets, before tax."""
    return app3_net_asset_rate() * interest_link()


net_asset_tax_rate = tax_rate  # The return on net assets is taxed as profit is.


def acquisition_cost() -> float:
    """Fixed acquisition cost, and commission on the sum assured or the annuity's premium."""
    if product == "endowment":
        return endowment_fixed_acquisition_cost() + endowment_commission_rate() * amount()
    if product == "single":
        return single_fixed_acquisition_cost() + single_commission_rate() * amount()
    if product == "term":
        return term_fixed_acquisition_cost() + term_commission_rate() * amount()
    return annuity_fixed_acquisition_cost() + annuity_commission_rate() * Tariff[product].premium()
