"""Finds the assumptions of a business under a scenario."""

from lifecells import Required, Space

App1 = Space()
App2 = Space()
App3 = Space()
Policy = Space()
Portfolio = Space()

business_name = Required("app1; profitable or non_profitable; endowment, single, term or annuity")


def scenario_name() -> str:
    """The scenario: the reference, unless the space has a choice of them."""
    return "reference"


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


def expected() -> Space:
    """The profit test on these assumptions."""
    if business_name() == "app1":
        return Portfolio[scenario_name()]
    return Policy[business_name(), scenario_name()]


def term() -> int:
    """Term of every policy."""
    return basis().term()


def tax_rate() -> float:
    """Tax on profit."""
    return basis().tax_rate()


def risk_discount_rate() -> float:
    """Return required on capital."""
    return basis().risk_discount_rate()
