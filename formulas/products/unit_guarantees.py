"""Death and maturity guarantees of a unit-linked policy, valued in closed form and hedged.

A guarantee at time t is worth the chance that it falls due, times a put on the amount invested less
the charges up to t. That holds if units are bought only at issue and every charge is a share of the
fund. Deaths and lapses are taken as independent of the fund. `option` is "death" or "maturity".
"""

from formulas.interest.options import put_bonds, put_stock
from formulas.lives.decrements import deaths, lp
from formulas.products.accumulation_units import units_bought
from formulas.products.non_unit import (
    coi_rate,
    death_floor,
    death_multiple,
    fund_fee,
    maturity_floor,
    maturity_multiple,
    retained_share,
)
from formulas.products.policy import term, years
from lifecells import Input, keys

hedging = Input("What is paid for a hedge", choices=("none", "closed_form", "given"))
hedge_cost = Input("Price of the hedge, if hedging is 'given'", low=0)


def has_closed_form() -> bool:
    """Whether the fund at any time is a fixed multiple of the price of the assets."""
    single = all(t == 1 or units_bought(t) == 0 for t in years())
    return single and fund_fee() == 0 and len(keys(coi_rate)) == 0


def net_investment(t: int) -> float:
    """The amount invested, less the management charges of the first t years."""
    if t > 0:
        return net_investment(t - 1) * retained_share(t)
    if not has_closed_form():
        raise ValueError("a closed form needs a single premium, and no fund_fee or coi_rate")
    return units_bought(1)


def underlying(option: str, t: int) -> float:
    """Value at issue of the benefit that would be paid at time t with no guarantee."""
    return net_investment(t) * (death_multiple() if option == "death" else maturity_multiple())


def strike(option: str, t: int) -> float:
    """Amount guaranteed at time t."""
    return death_floor(t) if option == "death" else maturity_floor()


def chance_due(option: str, t: int) -> float:
    """Chance that the guarantee falls due at time t."""
    if option == "death":
        return deaths(t)
    return lp(t) if t == term() else 0.0


def hedge_bonds(option: str) -> float:
    """Bonds held at issue to hedge the guarantee."""
    return sum(chance_due(option, t) * put_bonds(option, t) for t in years())


def hedge_stock(option: str) -> float:
    """The fund's assets held at issue to hedge the guarantee: negative, as they are sold short."""
    return sum(chance_due(option, t) * put_stock(option, t) for t in years())


def guarantee_value(option: str) -> float:
    """Value of the guarantee at issue."""
    return hedge_bonds(option) + hedge_stock(option)


def guarantees_value() -> float:
    """Value of both guarantees at issue."""
    return guarantee_value("death") + guarantee_value("maturity")


def is_hedged() -> bool:
    """Whether a hedge pays for the guarantees."""
    return hedging() != "none"


def hedge_outlay() -> float:
    """Cost of any hedge, at the start of year 1."""
    if hedging() == "closed_form":
        return guarantees_value()
    return hedge_cost() if hedging() == "given" else 0.0
