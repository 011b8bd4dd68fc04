"""The five model policies, by their short names."""

from lifecells import Space

SinglePremium = Space()
RegularPremium = Space()
Protection = Space()
Eanp = Space()
Eawp = Space()


def model_policy(plan: str) -> Space:
    """The profit test of a plan's model policy, on the standard basis."""
    if plan == "spp":
        return SinglePremium
    if plan == "rpp":
        return RegularPremium
    if plan == "protection":
        return Protection
    if plan == "eanp":
        return Eanp
    if plan == "eawp":
        return Eawp
    raise ValueError("the plans are spp, rpp, protection, eanp and eawp")


def policies(plan: str) -> float:
    """Policies of a plan sold each year."""
    if plan == "protection":
        raise ValueError("the office sells spp, rpp, eanp and eawp")
    return model_policy(plan).policies_sold()


def subsidiary_plans() -> tuple[str, ...]:
    """The plans that the unit-linked subsidiary sells."""
    return ("spp", "rpp")


def new_premiums(plan: str) -> float:
    """Single or annual premiums of the first year's sales of a plan."""
    return policies(plan) * model_policy(plan).premium()
