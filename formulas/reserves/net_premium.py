"""Net premium reserve at policy anniversaries, for yearly premiums paid in advance.

The benefits are a sum at the end of the year of death and a sum at maturity, so this covers term
assurances, pure endowments and endowments. The reserve has no floor.
"""

from formulas.products.policy import sum_assured, term
from lifecells import Input, Required

valuation_rate = Input("Interest for reserves", unit="rate", low=-0.5, high=1)
valuation_qd = Required("Rate of mortality for reserves in policy year t", unit="rate", by="t")


def death_benefit(t: int) -> float:
    """Benefit at the end of policy year t on a death in it: level, unless the product varies it."""
    return sum_assured()


def maturity_benefit() -> float:
    """Benefit on survival to the end of the term: nil, unless the product has one."""
    return 0.0


def premium_weight(t: int) -> float:
    """Premium of policy year t as a share of the full premium: level throughout the term."""
    return 1.0


def benefit_value(t: int) -> float:
    """Value of the benefits at the end of policy year t, on the valuation basis."""
    if t >= term():
        return maturity_benefit()
    q = valuation_qd(t + 1)
    return (q * death_benefit(t + 1) + (1 - q) * benefit_value(t + 1)) / (1 + valuation_rate())


def premium_annuity(t: int) -> float:
    """Value at the end of policy year t of the premiums of 1 still due, on the valuation basis."""
    if t >= term():
        return 0.0
    later = (1 - valuation_qd(t + 1)) * premium_annuity(t + 1) / (1 + valuation_rate())
    return premium_weight(t + 1) + later


def net_premium() -> float:
    """Full yearly premium that buys the benefits on the valuation basis."""
    return benefit_value(0) / premium_annuity(0)


def net_premium_reserve(t: int) -> float:
    """Reserve per policy in force at the end of policy year t, before any maturity is paid."""
    if t == 0:
        return 0.0
    if t >= term():
        return maturity_benefit()
    return benefit_value(t) - net_premium() * premium_annuity(t)
