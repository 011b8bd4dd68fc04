"""One new policy of any of the five products, with terms of its own: a row of a policy file.

Amounts are for the policy issued. Year 0 is the moment of issue, before any cash flow.
"""

from lifecells import Input, Space

product = Input("Product of the contract", choices=("spp", "rpp", "protection", "eanp", "eawp"))
entry_age = Input("Age at entry; next birthday for endowments", unit="years", whole=True, low=1)
term = Input(
    "Term; for whole-life plans, the years projected", unit="years", whole=True, low=1, high=100
)
premium = Input("Single premium, or annual premium payable monthly", unit="£", low=0)
sum_assured = Input("Sum assured; for unit-linked plans, the least death benefit", unit="£", low=0)

SppContract = Space()
RppContract = Space()
ProtectionContract = Space()
EanpContract = Space()
EawpContract = Space()


def plan() -> Space:
    """The profit test of this contract's product."""
    if product() == "spp":
        return SppContract
    if product() == "rpp":
        return RppContract
    if product() == "protection":
        return ProtectionContract
    return EanpContract if product() == "eanp" else EawpContract


def years() -> range:
    """Issue, and then the policy years."""
    return range(term() + 1)


def premiums(t: int) -> float:
    """Premiums received in policy year t."""
    return plan().premiums(t) if t > 0 else 0.0


def interest(t: int) -> float:
    """Interest, before tax, of policy year t."""
    return plan().interest(t) if t > 0 else 0.0


def expenses(t: int) -> float:
    """Expenses paid in policy year t."""
    return plan().expenses(t) if t > 0 else 0.0


def commission(t: int) -> float:
    """Commission paid in policy year t."""
    return plan().commission(t) if t > 0 else 0.0


def tax(t: int) -> float:
    """Tax of policy year t."""
    return plan().tax(t) if t > 0 else 0.0


def death_claims(t: int) -> float:
    """Death claims paid in policy year t."""
    return plan().death_claims(t) if t > 0 else 0.0


def surrenders(t: int) -> float:
    """Surrender values paid in policy year t."""
    return plan().surrenders(t) if t > 0 else 0.0


def maturities(t: int) -> float:
    """Maturity claims paid in policy year t."""
    return plan().maturities(t) if t > 0 else 0.0


def transfers(t: int) -> float:
    """Transfers to shareholders from the estate in policy year t."""
    return plan().transfers(t) if t > 0 else 0.0


def reserve_increase(t: int) -> float:
    """Increase in reserves over policy year t."""
    return plan().reserve_increase(t) if t > 0 else 0.0


def profit(t: int) -> float:
    """Profit, without interest, of policy year t."""
    return plan().profit(t) if t > 0 else 0.0


def vif(t: int) -> float:
    """Value at the end of policy year t of all later profits: for endowments, to the estate."""
    return plan().vif(t)


def npv() -> float:
    """Present value of future profits at issue."""
    return vif(0)
