"""The five model policies, by their short names."""

from lifecells import Input, Space

Spp = Space()
Rpp = Space()
Protection = Space()
Eanp = Space()
Eawp = Space()

spp_policies = Input("SPP: policies sold each year", unit="policies", low=0)
rpp_policies = Input("RPP: policies sold each year", unit="policies", low=0)
eanp_policies = Input("EANP: policies sold each year", unit="policies", low=0)
eawp_policies = Input("EAWP: policies sold each year", unit="policies", low=0)


def model_policy(plan: str) -> Space:
    """The profit test of a plan's model policy, on the standard basis."""
    if plan == "spp":
        return Spp["standard"]
    if plan == "rpp":
        return Rpp["standard"]
    if plan == "protection":
        return Protection
    if plan == "eanp":
        return Eanp
    if plan == "eawp":
        return Eawp
    raise ValueError("the plans are spp, rpp, protection, eanp and eawp")


def policies(plan: str) -> float:
    """Policies of a plan sold each year."""
    if plan == "spp":
        return spp_policies()
    if plan == "rpp":
        return rpp_policies()
    if plan == "eanp":
        return eanp_policies()
    if plan == "eawp":
        return eawp_policies()
    raise ValueError("the office sells spp, rpp, eanp and eawp")


def subsidiary_plans() -> tuple[str, ...]:
    """The plans that the unit-linked subsidiary sells."""
    return ("spp", "rpp")


def new_premiums(plan: str) -> float:
    """Single or annual premiums of the first year's sales of a plan."""
    return policies(plan) * model_policy(plan).premium()
