"""Profit test of application 1: a portfolio of endowments of 1, with a stated bonus."""

from formulas.lives.decrements import lp, withdrawals
from lifecells import Input, Parameter, inherit, override

from . import _expected
from ._account import premiums, tariff

inherit(_expected)

scenario = Parameter("reference or alternative_rate", example="reference")

app1_lives = Input("Lives insured, each for 1", unit="lives", low=1)
opening_lives = override(app1_lives)
app1_quoted_sum_assured = Input("Sum assured for which the premium is quoted", unit="cu", low=0)
app1_acquisition_cost_rate = Input("Acquisition cost, of the sum", unit="rate", low=0, high=0.5)
app1_admin_cost_rate = Input("Yearly cost, of the sum assured", unit="rate", low=0, high=0.1)
app1_collection_cost_rate = Input("Collection cost, of each premium", unit="rate", low=0, high=0.5)
app1_lapse_early = Input("Surrenders in the early years", unit="rate", low=0, high=1)
app1_lapse_early_years = Input("Number of early years", unit="years", whole=True, low=0, high=100)
app1_lapse_late = Input("Surrenders in later years", unit="rate", low=0, high=1)
app1_surrender_share = Input("Surrender value, of the Zillmer reserve", unit="rate", low=0, high=2)
app1_surrender_value_lag = Input(
    "Age of the reserve on which a surrender is valued", unit="years", whole=True, low=0, high=100
)
app1_bonus_initial = Input("First bonus, of the sum assured", unit="rate", low=0, high=0.1)
app1_bonus_growth = Input("Yearly growth of the bonus", unit="rate", low=-0.9, high=1)


def business_name() -> str:
    """The business tested."""
    return "app1"


@override
def scenario_name() -> str:
    """The scenario tested."""
    return scenario


def quoted_premium() -> float:
    """Yearly premium for the quoted sum assured."""
    return tariff().premium_rate() * app1_quoted_sum_assured()


def qw(t: int) -> float:
    """Rate of surrender in policy year t."""
    return app1_lapse_early() if t <= app1_lapse_early_years() else app1_lapse_late()


def expenses(t: int) -> float:
    """Acquisition, administration and collection costs at the start of policy year t."""
    rate = app1_admin_cost_rate() + (app1_acquisition_cost_rate() if t == 1 else 0)
    return lp(t - 1) * rate * tariff().sum_assured() + app1_collection_cost_rate() * premiums(t)


def surrender_value(t: int) -> float:
    """Paid per surrender at the end of policy year t: a share of the full Zillmer reserve."""
    valued = max(t - app1_surrender_value_lag(), 0)
    zillmer_reserve = tariff().net_premium_reserve(valued) - tariff().unpaid_loading(valued)
    return app1_surrender_share() * max(zillmer_reserve, 0)


def surrenders(t: int) -> float:
    """Surrender values paid at the end of policy year t."""
    return withdrawals(t) * surrender_value(t)


def bonus_delay() -> int:
    """The bonus is taken off the premium, at the start of the year."""
    return 0


@override
def bonuses(t: int) -> float:
    """Bonuses paid in policy year t, from the second premium."""
    if t == 1:
        return 0.0
    rate = app1_bonus_initial() * (1 + app1_bonus_growth()) ** (t - 2)
    return lp(t - 1) * rate * tariff().sum_assured()
