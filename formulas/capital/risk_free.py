"""Risk-free interest from the valuation date: one rate, or a curve of spot rates."""

from formulas.interest.curves import forward_rate
from lifecells import Input, keys

risk_free_rate = Input("Risk-free interest, if there is no curve", unit="rate", low=-0.5, high=1)
risk_free_curve = Input(
    "Risk-free spot rates", unit="rate", by="term", low=-0.5, high=1, optional=True
)


def risk_free_forward(t: int) -> float:
    """Risk-free interest in year t."""
    if len(keys(risk_free_curve)) == 0:
        return risk_free_rate()
    if min(keys(risk_free_curve)) != 1:
        raise ValueError("the terms of risk_free_curve must start at 1")
    return forward_rate(risk_free_curve, t)


def risk_free_discount(t: int) -> float:
    """Value at the valuation date of 1 at time t."""
    return 1.0 if t <= 0 else risk_free_discount(t - 1) / (1 + risk_free_forward(t))
