"""The premium at which Policy earns the target margin, on net premium reserves."""

from lifecells import Input, Space, solve

Policy = Space()

target_margin = Input("Profit margin to price for", unit="rate", low=0, high=1)


def shortfall(premium: float) -> float:
    """Value by which the profit on this premium falls short of the target margin."""
    priced = Policy.given(premium=premium, reserve_method="net_premium")
    return target_margin() * priced.premium_value() - priced.npv()


def target_premium() -> float | str:
    """The premium with no shortfall, if one lies between nil and a vast premium."""
    if shortfall(0) <= 0 or shortfall(1e12) >= 0:
        return "not found"
    return solve(lambda premium: shortfall(premium), near=Policy.premium(), low=0)
