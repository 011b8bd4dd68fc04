"""Assumptions of application 2: the two endowments of chapter 4."""

from lifecells import Input, Parameter, Space

case = Parameter("profitable or non_profitable", example="profitable")
scenario = Parameter("reference or alternative_rate", example="reference")

Commutation = Space()
Policy = Space()

app2_age = Input("Age at entry", unit="years", whole=True, low=0, high=110)
app2_term = Input("Term", unit="years", whole=True, low=1, high=100)
app2_sum_assured = Input("Sum assured", unit="cu", low=1)
app2_alpha = Input("Acquisition loading, of the sum assured", unit="rate", low=0, high=0.5)
app2_gamma = Input("Yearly loading, of the sum assured", unit="rate", low=0, high=0.1)
app2_zillmer_share = Input("Share of alpha taken off the reserve", unit="rate", low=0, high=1)
app2_admin_cost = Input("Yearly administration cost", unit="cu", low=0)
app2_surrender_cost = Input("Cost of handling a surrender", unit="cu", low=0)
app2_expense_factor = Input("Factor on all expenses and commission", unit="factor", low=0, high=10)
app2_inflation = Input("Yearly growth of expenses", unit="rate", low=-0.2, high=0.5)
app2_margin_admin_delay = Input(
    "Delay of administration costs in the margin that sets the bonus",
    unit="years",
    low=0,
    high=2,
)
app2_earned_rate = Input("Return on the assets", unit="rate", low=-0.2, high=0.5)
app2_mortality_factor = Input("Best-estimate over pricing mortality", unit="factor", low=0, high=10)
app2_surrender_share = Input("Surrender value, of the reserve", unit="rate", low=0, high=2)
app2_lapse_scale = Input(
    "Surrender rate times the age less the offset", unit="factor", low=0, high=20
)
app2_lapse_age_offset = Input("Age offset of the surrender rate", unit="years", low=-100, high=120)
app2_lapse_floor = Input("Lowest surrender rate", unit="rate", low=0, high=1)
app2_bonus_first_premium = Input(
    "Yearly premium from which bonus is paid", whole=True, low=1, high=100
)
app2_initial_net_assets = Input("Net assets at the start", unit="cu")
app2_net_asset_rate = Input("Return on net assets, before tax", unit="rate", low=-0.5, high=0.5)
app2_tax_rate = Input("Tax on profit", unit="rate", low=0, high=1)
app2_dividend_rate = Input("Dividend, of distributable profit", unit="rate", low=0, high=1)
app2_risk_discount_rate = Input("Risk discount rate", unit="rate", low=0, high=1)
app2_goodwill = Input("Goodwill in the appraisal value", unit="cu")
app2_fixed_acquisition_cost = Input("Acquisition cost, with commission", unit="cu", low=0)
app2_bonus_b1 = Input("Level weight of the bonus scale", unit="weight", low=-1000, high=1000)
app2_bonus_b2 = Input("Yearly step of the bonus scale", unit="weight", low=-1000, high=1000)
app2_retained_profitable = Input("Margin retained, profitable case", unit="rate", low=0, high=1)
app2_retained_non_profitable = Input(
    "Margin retained, non-profitable case", unit="rate", low=0, high=1
)
app2_alternative_discount_rate = Input("Discount rate to compare", unit="rate", low=0, high=1)


def profit_test() -> Space:
    """The profit test on these assumptions."""
    return Policy[case, scenario]


def pricing_columns() -> Space:
    """Commutation columns on the pricing basis."""
    return Commutation[2]


def beta() -> float:
    """The collection loading is part of gamma."""
    return 0.0


def entry_age() -> int:
    """Age at entry."""
    return app2_age()


def term() -> int:
    """Term."""
    return app2_term()


def zillmer_share() -> float:
    """Share of alpha taken off the reserve."""
    return app2_zillmer_share()


def surrender_cost() -> float:
    """Cost of handling a surrender."""
    return app2_surrender_cost()


def margin_admin_delay() -> float:
    """Delay of administration costs in the margin that sets the bonus."""
    return app2_margin_admin_delay()


def lapse_scale() -> float:
    """Surrender rate times the age less the offset."""
    return app2_lapse_scale()


def lapse_age_offset() -> float:
    """Age offset of the surrender rate."""
    return app2_lapse_age_offset()


def lapse_floor() -> float:
    """Lowest surrender rate."""
    return app2_lapse_floor()


def bonus_first_premium() -> int:
    """Yearly premium from which bonus is paid."""
    return app2_bonus_first_premium()


def initial_net_assets() -> float:
    """Net assets at the start."""
    return app2_initial_net_assets()


def dividend_rate() -> float:
    """Dividend, of distributable profit."""
    return app2_dividend_rate()


def goodwill() -> float:
    """Goodwill in the appraisal value."""
    return app2_goodwill()


def amount() -> float:
    """Sum assured."""
    return app2_sum_assured()


def alpha() -> float:
    """Acquisition loading, of the sum assured."""
    return app2_alpha()


def gamma() -> float:
    """Yearly loading, of the sum assured."""
    return app2_gamma()


def acquisition_cost() -> float:
    """Acquisition cost, with commission."""
    return app2_fixed_acquisition_cost()


def admin_cost() -> float:
    """Yearly administration cost."""
    return app2_admin_cost()


def expense_factor() -> float:
    """Factor on all expenses and commission."""
    return app2_expense_factor()


def inflation() -> float:
    """Yearly growth of expenses."""
    return app2_inflation()


def earned_rate() -> float:
    """Return on the assets."""
    return app2_earned_rate()


def mortality_factor() -> float:
    """Best-estimate over pricing mortality."""
    return app2_mortality_factor()


def surrender_share() -> float:
    """Surrender value, of the reserve."""
    return app2_surrender_share()


def bonus_b1() -> float:
    """Level weight of the bonus scale."""
    return app2_bonus_b1()


def bonus_b2() -> float:
    """Yearly step of the bonus scale."""
    return app2_bonus_b2()


def net_asset_rate() -> float:
    """Return on net assets, before tax."""
    return app2_net_asset_rate()


def tax_rate() -> float:
    """Tax on profit."""
    return app2_tax_rate()


def net_asset_tax_rate() -> float:
    """The return on net assets is taxed as profit is."""
    return tax_rate()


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


def volume(year: int) -> float:
    """One policy is sold."""
    return 1.0
