"""The values of sections 11, 15 and 16, from the paper's own earlier figures."""

from lifecells import Input, Space, inherit

from . import _company

inherit(_company)

QuotedOffice = Space()

quoted_pvfp_spp = Input("Printed value of the SPP", unit="£")
quoted_pvfp_rpp = Input("Printed value of the RPP", unit="£")
quoted_pvfp_protection = Input("Printed value of the protection plan", unit="£")
quoted_pvfp_eanp = Input("Printed value of the EANP, to the estate", unit="£")
quoted_pvfp_eawp = Input("Printed value of the EAWP, to the estate", unit="£")
eawp_transfer_value = quoted_pvfp_shareholders = Input("Printed EAWP shareholder value", unit="£")


def office(variant: str) -> Space:
    """A variant of the printed revenue account."""
    return QuotedOffice[variant]


def plan_value(plan: str) -> float:
    """Printed present value of future profits of a plan's model policy."""
    if plan == "spp":
        return quoted_pvfp_spp()
    if plan == "rpp":
        return quoted_pvfp_rpp()
    if plan == "protection":
        return quoted_pvfp_protection()
    if plan == "eanp":
        return quoted_pvfp_eanp()
    if plan == "eawp":
        return quoted_pvfp_eawp()
    raise ValueError("the plans are spp, rpp, protection, eanp and eawp")


def existing_business() -> float:
    """The paper's subsidiary has no business in force."""
    return 0.0
