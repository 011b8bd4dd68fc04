"""Values of new business, of business in force and of the subsidiary, from the profit tests."""

from lifecells import Input, Space, inherit, keys

from . import _company
from ._plans import model_policy, new_premiums

inherit(_company)

Office = Space()

spp_in_force = Input(
    "SPP: model policies in force", unit="policies", by="duration", low=0, gaps=True, optional=True
)
rpp_in_force = Input(
    "RPP: model policies in force", unit="policies", by="duration", low=0, gaps=True, optional=True
)


def office(variant: str) -> Space:
    """A variant of the revenue account."""
    return Office[variant]


def plan_value(plan: str) -> float:
    """Present value of future profits of a plan's model policy."""
    return model_policy(plan).npv()


def eawp_transfer_value() -> float:
    """Value to shareholders of one with-profits policy."""
    return model_policy("eawp").shareholder_value(0)


def conventional_premiums() -> float:
    """Annual premiums of the first year's conventional sales."""
    return new_premiums("eawp") + new_premiums("eanp")


def unexpired_value(plan: str, t: int) -> float:
    """Value of the future profits of one model policy still in force after t years.

    Beyond the years projected, the run-off formula gives every survivor the same value.
    """
    policy = model_policy(plan)
    year = min(t, policy.last_year())
    return 0.0 if policy.lp(year) == 0 else policy.vif(year) / policy.lp(year)


def unexpired_transfers(t: int) -> float:
    """Value to shareholders of one with-profits policy still in force after t years."""
    policy = model_policy("eawp")
    return 0.0 if policy.shareholder_value(t) == 0 else policy.shareholder_value(t) / policy.lp(t)


def existing_business() -> float:
    """Value of the subsidiary's business in force, over its unexpired terms."""
    single = sum(spp_in_force(t) * unexpired_value("spp", t) for t in keys(spp_in_force))
    regular = sum(rpp_in_force(t) * unexpired_value("rpp", t) for t in keys(rpp_in_force))
    return single + regular
