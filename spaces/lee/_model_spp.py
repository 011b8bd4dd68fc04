"""Terms of the model single premium policy."""

from lifecells import Input, inherit

from . import _spp

inherit(_spp)

spp_age = Input("SPP: age at entry", unit="years", whole=True, low=0, high=100)
spp_premium = Input("SPP: single premium", unit="£", low=0)
spp_projection_years = Input(
    "SPP: years projected before the run-off formula", unit="years", whole=True, low=1, high=100
)


def standard_age() -> int:
    """Age at entry of the model policy."""
    return spp_age()


def standard_premium() -> float:
    """Single premium of the model policy."""
    return spp_premium()


def term() -> int:
    """Years projected in full."""
    return spp_projection_years()


def sum_assured() -> float:
    """The plan guarantees no fixed sum on death."""
    return 0.0
