"""What the three unit-linked plans share. A space supplies the policy's terms."""

from formulas.decrements import qd
from formulas.embedded_value import risk_discount_rate
from formulas.unit_fund import term
from formulas.unit_linked_account import surplus
from formulas.unit_linked_profit import matures
from lifecells import Input, override

from ._costs import renewal_commission

entry_age = Input("Age at entry", unit="years", whole=True, low=0, high=120)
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
def run_off_value(t: int) -> float:
    """Value at the end of year t of a whole-life plan's profits beyond the years projected.

    Inferred: the last year's profit recurs, falling at that year's rates of death and lapse.
    """
    if matures():
        return 0.0
    n, r = term(), risk_discount_rate()
    persistency = 1 - aqd(n) - aqw(n)
    at_end = surplus(n) * persistency / (1 + r - persistency)
    return at_end / (1 + r) ** (n - t) if t <= n else at_end * persistency ** (t - n)
