"""The guarantees of Policy as the tables show them: in words, where there is no closed form."""

from lifecells import Space

Policy = Space()


def put(option: str, t: int) -> float | str:
    """Value at issue of the put that expires at time t."""
    return Policy.put_value(option, t) if Policy.has_closed_form() else "no closed form"


def worth(option: str) -> float | str:
    """Value of the guarantee at issue."""
    return Policy.guarantee_value(option) if Policy.has_closed_form() else "no closed form"


def bonds(option: str) -> float | str:
    """Bonds that hedge the guarantee at issue."""
    return Policy.hedge_bonds(option) if Policy.has_closed_form() else "no closed form"


def stock(option: str) -> float | str:
    """The fund's assets that hedge the guarantee at issue."""
    return Policy.hedge_stock(option) if Policy.has_closed_form() else "no closed form"


def total_worth() -> float | str:
    """Value of both guarantees at issue."""
    return Policy.guarantees_value() if Policy.has_closed_form() else "no closed form"


def hedged_npv() -> float | str:
    """Net present value if the guarantees are hedged at their value."""
    if not Policy.has_closed_form():
        return "no closed form"
    return Policy.given(hedging="closed_form").npv()
