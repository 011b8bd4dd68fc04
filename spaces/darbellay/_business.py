"""Finds the assumptions of a business under a scenario."""

from lifecells import Input, Space

App1 = Space()
App2 = Space()
App3 = Space()

business_name = Input("app1; profitable or non_profitable; endowment, single, term or annuity")
scenario_name = Input("The scenario")


def basis() -> Space:
    """The assumptions of this business and scenario."""
    if business_name() == "app1":
        return App1[scenario_name()]
    if business_name() in ("profitable", "non_profitable"):
        return App2[business_name(), scenario_name()]
    if business_name() in ("endowment", "single", "term", "annuity"):
        return App3[business_name(), scenario_name()]
    raise ValueError(
        "the business is app1, profitable, non_profitable, endowment, single, term or annuity"
    )


def term() -> int:
    """Term of every policy."""
    return basis().term()


def tax_rate() -> float:
    """Tax on profit."""
    return basis().tax_rate()


def risk_discount_rate() -> float:
    """Return required on capital."""
    return basis().risk_discount_rate()
