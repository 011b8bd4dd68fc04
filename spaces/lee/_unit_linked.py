"""What the three unit-linked plans share. A space supplies the policy's terms."""

from formulas.accounts.monthly_account import surplus
from formulas.lives.decrements import persistency, qd
from formulas.products.policy import term
from formulas.products.unit_linked import matures
from formulas.value.in_force import risk_discount_rate
from lifecells import Input, override

from ._costs import renewal_commission

premium = Input("Single premium, or annual premium payable monthly", unit="£", low=0)
commission_rate = Input("Initial commission, of the premium", unit="rate", low=0)
lapse_rate = Input("The plan's rate of lapse in policy year t", unit="rate", by="t")


def qw(t: int) -> float:
    """Rate of lapse in policy year t."""
    return lapse_rate(t)


@override
def aqd(t: int) -> float:
    """Dependent rate of mortality in policy year t, taken to equal the independent rate."""
    return qd(t)


@override
def aqw(t: int) -> float:
    """Dependent rate of lapse in policy year t: the independent rate, while lives are left."""
    return min(qw(t), 1 - qd(t))


def indemnity() -> float:
    """Initial commission paid at issue."""
    return commission_rate() * premium()


def renewal_commission_rate() -> float:
    """Renewal commission, of later premiums."""
    return renewal_commission()


@override
def vif(t: int) -> float:
    """Value at the end of policy year t of all later profits, with a whole-life plan's run-off.

    Inferred: beyond the years projected, the last year's profit recurs, falling at that year's
    rates of death and lapse.
    """
    n, r = term(), risk_discount_rate()
    if t < n:
        return (vif(t + 1) + surplus(t + 1)) / (1 + r)
    if matures():
        return 0.0
    return surplus(n) * persistency(n) ** (t - n + 1) / (1 + r - persistency(n))
