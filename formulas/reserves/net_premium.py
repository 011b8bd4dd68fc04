"""Net premium reserve for premiums paid in advance, in steps of a year or less.

The benefits are a sum at the end of the step of death and a sum at maturity, so this covers term
assurances, pure endowments and endowments. The reserve has no floor.
"""

from formulas.products.policy import sum_assured, term
from lifecells import Input, Required

valuation_rate = Input("Interest for reserves", unit="rate", low=-0.5, high=1)
valuation_qd = Required("Rate of mortality for reserves in step t", unit="rate", by="t")


def steps_a_year() -> int:
    """Steps in a year, which t counts: 1, unless the product is monthly."""
    return 1


def last_step() -> int:
    """The step that ends at maturity."""
    return term() * steps_a_year()


def valuation_growth() -> float:
    """What 1 grows to in a step, at the interest for reserves."""
    return (1 + valuation_rate()) ** (1 / steps_a_year())


def death_benefit(t: int) -> float:
    """Benefit at the end of step t on a death in it: level, unless the product varies it."""
    return sum_assured()


def maturity_benefit() -> float:
    """Benefit on survival to the end of the term: nil, unless the product has one."""
    return 0.0


def premium_weight(t: int) -> float:
    """Premium of step t as a share of the full premium: level throughout the term."""
    return 1.0


def benefit_value(t: int) -> float:
    """Value of the benefits at the end of step t, on the valuation basis."""
    if t >= last_step():
        return maturity_benefit()
    q = valuation_qd(t + 1)
    return (q * death_benefit(t + 1) + (1 - q) * benefit_value(t + 1)) / valuation_growth()


def premium_annuity(t: int) -> float:
    """Value at the end of step t of the premiums of 1 still due, on the valuation basis."""
    if t >= last_step():
        return 0.0
    later = (1 - valuation_qd(t + 1)) * premium_annuity(t + 1) / valuation_growth()
    return premium_weight(t + 1) + later


def net_premium() -> float:
    """Full premium that buys the benefits on the valuation basis."""
    return benefit_value(0) / premium_annuity(0)


def net_premium_reserve(t: int) -> float:
    """Reserve per policy in force at the end of step t, before any maturity is paid."""
    if t == 0:
        return 0.0
    if t >= last_step():
        return maturity_benefit()
    return benefit_value(t) - net_premium() * premium_annuity(t)
