"""Commutation columns on the pricing basis of each application."""

from formulas.lives import commutation
from lifecells import Input, Parameter, inherit, keys

inherit(commutation)

application = Parameter("1, 2 or 3", example=1)

app1_mortality_table = Input("SOA table of application 1", unit="id", whole=True, low=1)
app2_mortality_table = Input("SOA table of application 2", unit="id", whole=True, low=1)
app3_mortality_table = Input("SOA table of application 3", unit="id", whole=True, low=1)
app1_mortality = Input(
    "Pricing mortality",
    unit="rate",
    by="age",
    kind="mortality",
    low=0,
    high=1,
    soa_id="app1_mortality_table",
)
app2_mortality = Input(
    "Pricing mortality",
    unit="rate",
    by="age",
    kind="mortality",
    low=0,
    high=1,
    soa_id="app2_mortality_table",
)
app3_mortality = Input(
    "Pricing mortality",
    unit="rate",
    by="age",
    kind="mortality",
    low=0,
    high=1,
    soa_id="app3_mortality_table",
)
app1_technical_rate = Input("Interest of the pricing basis", unit="rate", low=-0.1, high=0.5)
app2_technical_rate = Input("Interest of the pricing basis", unit="rate", low=-0.1, high=0.5)
app3_technical_rate = Input("Interest of the pricing basis", unit="rate", low=-0.1, high=0.5)


def q(x: int) -> float:
    """Rate of mortality at exact age x."""
    if application == 1:
        return app1_mortality(x)
    return app2_mortality(x) if application == 2 else app3_mortality(x)


def first_age() -> int:
    """Youngest age of the mortality table."""
    if application == 1:
        return min(keys(app1_mortality))
    return min(keys(app2_mortality)) if application == 2 else min(keys(app3_mortality))


def interest_rate() -> float:
    """The technical rate."""
    if application == 1:
        return app1_technical_rate()
    return app2_technical_rate() if application == 2 else app3_technical_rate()


def claim_delay() -> float:
    """Claims are paid at the end of the year of death."""
    return 1.0
