"""An immediate annuity, paid monthly in arrear, and its prospective reserve.

Policy month m runs from 1, and its payment is made at its end if the life is then alive. The
reserve values the payments alone, with nothing for expenses.
"""

from formulas.products.monthly_policy import last_month, policy_year
from lifecells import Input, Required

annuity = Input("Yearly amount of an annuity, in its first policy year", low=0)
escalation = Input("Its rise on each policy anniversary", unit="rate", low=-0.5, high=0.5)

valuation_qd = Required("Rate of mortality for reserves in step t", unit="rate", by="t")
valuation_growth = Required("What 1 grows to in a month, at the interest for reserves")


def instalment(m: int) -> float:
    """Payment at the end of month m, for an annuity of 1 a year."""
    return (1 + escalation()) ** (policy_year(m) - 1) / 12


def annuity_factor(m: int) -> float:
    """Value at the end of month m of the later instalments, on the valuation basis."""
    if m >= last_month():
        return 0.0
    later = instalment(m + 1) + annuity_factor(m + 1)
    return (1 - valuation_qd(m + 1)) * later / valuation_growth()


def annuity_payment(m: int) -> float:
    """Paid at the end of month m to a life who is then alive."""
    return annuity() * instalment(m)


def annuity_reserve(m: int) -> float:
    """Reserve at the end of month m, after its payment."""
    return annuity() * annuity_factor(m)
