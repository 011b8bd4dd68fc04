"""How an embedded value moves over a year in which experience is as expected."""

from lifecells import Input

EV = Input("Embedded value at the end of year t", by="t")
surplus = Input("Surplus emerging at the end of year t", by="t")
risk_discount_rate = Input("Return required on capital", unit="rate", low=0, high=1)


def opening_value(t: int) -> float:
    """Embedded value at the start of year t."""
    return EV(t - 1)


def unwinding(t: int) -> float:
    """A year's interest on the opening value, at the risk discount rate."""
    return risk_discount_rate() * opening_value(t)


def expected_value(t: int) -> float:
    """The opening value at the end of year t, unwound and less the surplus released."""
    return opening_value(t) + unwinding(t) - surplus(t)


def new_business_value(t: int) -> float:
    """Value added by year t's sales: the movement that interest and transfers leave over."""
    return EV(t) - expected_value(t)
