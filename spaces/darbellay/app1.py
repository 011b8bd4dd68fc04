"""Assumptions of application 1: the endowment portfolio of chapters 2 and 3."""

from lifecells import Input, Parameter, Space

scenario = Parameter("reference or alternative_rate", example="reference")

Commutation = Space()
Portfolio = Space()

app1_age = Input("Age at entry", unit="years", whole=True, low=0, high=110)
app1_term = Input("Term", unit="years", whole=True, low=1, high=100)
app1_alpha = Input("Acquisition loading, of the sum assured", unit="rate", low=0, high=0.5)
app1_beta = Input("Collection loading, of each premium", unit="rate", low=0, high=0.5)
app1_gamma = Input("Yearly loading, of the sum assured", unit="rate", low=0, high=0.1)
app1_earned_rate = Input("Return on the assets", unit="rate", low=-0.5, high=0.5)
app1_mortality_factor = Input("Best-estimate over pricing mortality", unit="factor", low=0, high=10)
app1_initial_net_assets = Input("Net assets at the start", unit="cu")
app1_net_asset_rate = Input("Return on net assets, after tax", unit="rate", low=-0.5, high=0.5)
app1_tax_rate = Input("Tax on profit", unit="rate", low=0, high=1)
app1_risk_discount_rate = Input("Risk discount rate", unit="rate", low=0, high=1)
app1_alternative_discount_rate = Input("Discount rate to compare", unit="rate", low=0, high=1)
app1_goodwill = Input("Goodwill in the appraisal value", unit="cu")


def profit_test() -> Space:
    """The profit test on these assumptions."""
    return Portfolio[scenario]


def pricing_columns() -> Space:
    """Commutation columns on the pricing basis."""
    return Commutation[1]


def entry_age() -> int:
    """Age at entry."""
    return app1_age()


def term() -> int:
    """Term of every policy."""
    return app1_term()


def amount() -> float:
    """Each life is insured for 1."""
    return 1.0


def alpha() -> float:
    """Acquisition loading, of the sum assured."""
    return app1_alpha()


def beta() -> float:
    """Collection loading, of each premium."""
    return app1_beta()


def gamma() -> float:
    """Yearly administration loading, of the sum assured."""
    return app1_gamma()


def earned_rate() -> float:
    """Return on the assets."""
    return app1_earned_rate()


def mortality_factor() -> float:
    """Best-estimate mortality over pricing mortality."""
    return app1_mortality_factor()


def tax_rate() -> float:
    """Tax on profit."""
    return app1_tax_rate()


def risk_discount_rate() -> float:
    """Return required on capital."""
    if scenario == "reference":
        return app1_risk_discount_rate()
    if scenario == "alternative_rate":
        return app1_alternative_discount_rate()
    raise ValueError("the scenario of application 1 is reference or alternative_rate")


def initial_net_assets() -> float:
    """Net assets at the start of the year of sale."""
    return app1_initial_net_assets()


def net_asset_rate() -> float:
    """Return on net assets."""
    return app1_net_asset_rate()


def net_asset_tax_rate() -> float:
    """The return on net assets is given after tax."""
    return 0.0


def dividend_rate() -> float:
    """No dividend is paid."""
    return 0.0


def goodwill() -> float:
    """Goodwill in the appraisal value."""
    return app1_goodwill()


def sales_years() -> int:
    """The portfolio is sold in one year."""
    return 1


def volume(year: int) -> float:
    """One portfolio is sold."""
    return 1.0
