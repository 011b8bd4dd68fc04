"""The statistics of section 12.5, from the paper's own monthly profits of each plan."""

from lifecells import Columns, Parameter, Space, inherit, keys

from . import _statistics

inherit(_statistics)

plan = Parameter("spp, rpp or protection", example="spp")

QuotedCompany = Space()

emergence_file = Columns("quoted_emergence", unit="£", by="month")
quoted_emergence_spp = emergence_file("spp", "Discounted profit")
quoted_emergence_rpp = emergence_file("rpp", "Discounted profit")
quoted_emergence_protection = emergence_file("protection", "Discounted profit")


def last_month() -> int:
    """Last month quoted."""
    return max(keys(quoted_emergence_spp))


early_months = last_month  # All the months quoted count as early.


def discounted_profit(m: int) -> float:
    """Printed profit of policy month m, discounted to issue."""
    if plan == "spp":
        return quoted_emergence_spp(m)
    if plan == "rpp":
        return quoted_emergence_rpp(m)
    if plan == "protection":
        return quoted_emergence_protection(m)
    raise ValueError("the plans are spp, rpp and protection")


def npv() -> float:
    """Printed present value of future profits."""
    return QuotedCompany.plan_value(plan)
