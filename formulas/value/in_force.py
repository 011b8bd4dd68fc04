"""The value of the business in force, and how it moves when experience is as expected."""

from lifecells import Input, Required

risk_discount_rate = Input("Return required on capital", unit="rate", low=0, high=1)
last_year = Required("Last year in which surplus emerges", unit="years")
surplus = Required("Surplus emerging at the end of year t", by="t")


def vif(t: int) -> float:
    """Value of in-force at the end of year t: that of the surplus of later years."""
    if t >= last_year():
        return 0.0
    return (vif(t + 1) + surplus(t + 1)) / (1 + risk_discount_rate())


def npv() -> float:
    """Net present value of all profit, at issue and at the risk discount rate."""
    return surplus(0) + vif(0)


def unwinding(t: int) -> float:
    """A year's interest on the opening value, at the risk discount rate."""
    return risk_discount_rate() * vif(t - 1)


def expected_value(t: int) -> float:
    """The opening value at the end of year t, unwound and less the surplus released."""
    return vif(t - 1) + unwinding(t) - surplus(t)


def new_business_value(t: int) -> float:
    """Value added by year t's sales: the movement that interest and transfers leave over."""
    return vif(t) - expected_value(t)
