"""Discounting on spot rates that are given for some terms, interpolated and extrapolated.

A time is in years and may be a fraction. Rates are compounded yearly.
"""

from formulas.interest.smith_wilson import (
    liquid_term,
    smith_wilson_price,
    spot_rates,
    term_count,
)
from lifecells import Input, ceil, interpolated, keys, stepped

interpolation = Input(
    "Rates between the terms given", choices=("linear", "log_linear", "stepped", "smith_wilson")
)
extrapolation = Input(
    "Rates after the last term", choices=("flat_spot", "flat_forward", "smith_wilson")
)
last_liquid_point = Input("Last term used; 0 for all", unit="years", whole=True, low=0, high=150)
spread = Input("Added to every spot rate, after extrapolation", unit="rate", low=-0.2, high=0.2)


def last_term() -> int:
    """The last term whose rate is used."""
    if min(keys(spot_rates)) < 1:
        raise ValueError("the terms of spot_rates must be 1 or more")
    if last_liquid_point() > 0 and last_liquid_point() not in keys(spot_rates):
        raise ValueError("last_liquid_point must be one of the terms of spot_rates, or 0")
    return last_liquid_point() if last_liquid_point() > 0 else max(keys(spot_rates))


def liquid_terms() -> list[int]:
    """The terms whose rates are used."""
    return [u for u in keys(spot_rates) if u <= last_term()]


def given_price(u: int) -> float:
    """Value of 1 paid at one of those terms, or at time 0."""
    return (1 + spot_rates(u)) ** -u if u > 0 else 1.0


def log_linear_price(time: float) -> float:
    """Value of 1 if the forward rate is level between terms, and the last one holds after them."""
    place = min(sum(1 for u in liquid_terms() if u < time), term_count() - 1)
    start, end = liquid_term(place - 1) if place > 0 else 0, liquid_term(place)
    fall = given_price(end) / given_price(start)
    return given_price(start) * fall ** ((time - start) / (end - start))


def curve_rate(time: float) -> float:
    """Spot rate for a time after 0, before the spread."""
    method = extrapolation() if time > last_term() else interpolation()
    if method == "smith_wilson":
        return smith_wilson_price(time) ** (-1 / time) - 1
    if method in ("log_linear", "flat_forward"):
        return log_linear_price(time) ** (-1 / time) - 1
    if method == "stepped":
        return stepped(spot_rates, max(ceil(time), liquid_term(0)))
    return interpolated(spot_rates, min(max(time, liquid_term(0)), last_term()))


def spot_rate(time: float) -> float:
    """Spot rate for a time after 0."""
    return curve_rate(time) + spread()


def discount_factor(time: float) -> float:
    """Value at time 0 of 1 paid at this time."""
    return (1 + spot_rate(time)) ** -time if time > 0 else 1.0


def payment_discount(t: int, part: float) -> float:
    """Value of 1 paid this part of the way through year t. If stepped, at the rate for term t."""
    if interpolation() == "stepped":
        return (1 + spot_rate(t)) ** -(t - 1 + part)
    return discount_factor(t - 1 + part)


def one_year_forward(t: int) -> float:
    """Rate of interest for year t that the curve implies."""
    return discount_factor(t - 1) / discount_factor(t) - 1
