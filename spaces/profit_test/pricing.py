"""The premium at which Policy earns the target margin, on net premium reserves."""

from lifecells import Space, solve

Policy = Space()


def target_premium() -> float | str:
    """The premium with no shortfall, if one lies between nil and a vast premium."""
    held = Policy.given(reserve_method="net_premium")
    if held.given(premium=0).shortfall() <= 0 or held.given(premium=1e12).shortfall() >= 0:
        return "not found"
    return solve(lambda p: held.given(premium=p).shortfall(), near=Policy.premium(), low=0)
