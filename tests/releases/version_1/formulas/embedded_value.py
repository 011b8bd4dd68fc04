"""Embedded value of a stream of surpluses."""

from lifecells import Input

risk_discount_rate = Input("Return required on capital", unit="rate", low=0, high=1)
last_year = Input("Last year in which surplus emerges", unit="years", whole=True)
surplus = Input("Surplus emerging at the end of year t", by="t")


def EV(t: int) -> float:
    """Embedded value at the end of year t: the value of the surplus of later years."""
    if t >= last_year():
        return 0.0
    return (EV(t + 1) + surplus(t + 1)) / (1 + risk_discount_rate())
