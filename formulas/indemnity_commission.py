"""Commission on indemnity terms: paid at issue, and clawed back on a lapse until it is earned."""

from formulas.monthly_decrements import month_withdrawals
from lifecells import Input

indemnity = Input("Initial commission paid at issue", low=0)
earning_months = Input("Months over which initial commission is earned", whole=True, low=0)
renewal_commission_rate = Input("Renewal commission, of later premiums", unit="rate", low=0, high=1)
month_premiums = Input("Premiums received at the start of policy month m", by="m")


def month_initial_commission(m: int) -> float:
    """Initial commission paid in policy month m, less the unearned part clawed back on lapses."""
    paid = indemnity() if m == 1 else 0.0
    if m >= earning_months():
        return paid
    return paid - indemnity() * month_withdrawals(m) * (1 - m / earning_months())


def month_renewal_commission(m: int) -> float:
    """Renewal commission paid in policy month m, on premiums after the first year."""
    if m <= 12:
        return 0.0
    return renewal_commission_rate() * month_premiums(m)
