"""Assumptions of application 3 by product and scenario, with the links of section 5.3."""

from lifecells import Input, Space

from ._products import (
    amount,
    commission_rate,
    fixed_acquisition_cost,
    reference_mortality_factor,
    reference_retained,
)
from ._scenarios import Policy, product, scenario, shift

Commutation = Space()
Tariff = Space()

app3_age = Input("Age at entry", unit="years", whole=True, low=0, high=110)
app3_term = Input("Term", unit="years", whole=True, low=1, high=100)
app3_zillmer_share = Input("Share of alpha taken off the reserve", unit="rate", low=0, high=1)
app3_surrender_cost = Input("Cost of handling a surrender", unit="cu", low=0)
app3_expense_factor = Input("Factor on all expenses and commission", unit="factor", low=0, high=10)
app3_inflation = Input("Yearly growth of expenses", unit="rate", low=-0.2, high=0.5)
app3_margin_admin_delay = Input(
    "Delay of administration costs in the margin that sets the bonus",
    unit="years",
    low=0,
    high=2,
)
app3_earned_rate = Input("Return on the assets", unit="rate", low=-0.2, high=0.5)
app3_surrender_share = Input("Surrender value, of the reserve", unit="rate", low=0, high=2)
app3_lapse_scale = Input(
    "Surrender rate times the age less the offset", unit="factor", low=0, high=20
)
app3_lapse_age_offset = Input("Age offset of the surrender rate", unit="years", low=-100, high=120)
app3_lapse_floor = Input("Lowest surrender rate", unit="rate", low=0, high=1)
app3_bonus_first_premium = Input(
    "Yearly premium from which bonus is paid", whole=True, low=1, high=100
)
app3_initial_net_assets = Input("Net assets at the start", unit="cu")
app3_net_asset_rate = Input("Return on net assets, before tax", unit="rate", low=-0.5, high=0.5)
app3_tax_rate = Input("Tax on profit", unit="rate", low=0, high=1)
app3_dividend_rate = Input("Dividend, of distributable profit", unit="rate", low=0, high=1)
app3_risk_discount_rate = Input("Risk discount rate", unit="rate", low=0, high=1)
app3_goodwill = Input("Goodwill in the appraisal value", unit="cu")
app3_bonus_step_undeferred = Input(
    "Value the steps of a single premium's bonus scale a year early", switch=True
)
app3_sales_growth = Input("Yearly growth of the profit centre's sales", unit="rate", low=-1, high=1)
app3_sales_years = Input("Years of sales", unit="years", whole=True, low=1, high=50)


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


def net_asset_tax_rate() -> float:
    """The return on net assets is taxed as profit is."""
    return tax_rate()


def acquisition_cost() -> float:
    """Fixed acquisition cost and commission."""
    base = Tariff[product].premium() if product == "annuity" else amount()
    return fixed_acquisition_cost() + commission_rate() * base


def volume(year: int) -> float:
    """Policies that the profit centre sells in a year, for one in year 0."""
    return (1 + app3_sales_growth()) ** year if year > 0 else 1.0


def profit_test() -> Space:
    """The profit test on these assumptions."""
    return Policy[product, scenario]


def pricing_columns() -> Space:
    """Commutation columns on the pricing basis."""
    return Commutation[3]


def beta() -> float:
    """The collection loading is part of gamma."""
    return 0.0


def entry_age() -> int:
    """Age at entry."""
    return app3_age()


def term() -> int:
    """Term."""
    return app3_term()


def zillmer_share() -> float:
    """Share of alpha taken off the reserve."""
    return app3_zillmer_share()


def surrender_cost() -> float:
    """Cost of handling a surrender."""
    return app3_surrender_cost()


def margin_admin_delay() -> float:
    """Delay of administration costs in the margin that sets the bonus."""
    return app3_margin_admin_delay()


def lapse_scale() -> float:
    """Surrender rate times the age less the offset."""
    return app3_lapse_scale()


def lapse_age_offset() -> float:
    """Age offset of the surrender rate."""
    return app3_lapse_age_offset()


def lapse_floor() -> float:
    """Lowest surrender rate."""
    return app3_lapse_floor()


def bonus_first_premium() -> int:
    """Yearly premium from which bonus is paid."""
    return app3_bonus_first_premium()


def initial_net_assets() -> float:
    """Net assets at the start."""
    return app3_initial_net_assets()


def dividend_rate() -> float:
    """Dividend, of distributable profit."""
    return app3_dividend_rate()


def goodwill() -> float:
    """Goodwill in the appraisal value."""
    return app3_goodwill()


def step_undeferred() -> bool:
    """Value the steps of a single premium's bonus scale a year early."""
    return app3_bonus_step_undeferred()


def sales_years() -> int:
    """Years of sales."""
    return app3_sales_years()
