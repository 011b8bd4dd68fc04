"""What the two plans with monthly premiums share."""

from formulas.lives.select_mortality import select_q
from formulas.products.policy import entry_age
from lifecells import Input, override, stepped

from ._costs import yearly_expense
from ._unit_linked import premium

policy_fee = monthly_policy_fee = Input("Fee taken from each monthly premium", unit="£", low=0)
lapses = regular_lapses = Input("Lapses, in steps", by="from_policy_year", kind="lapse", gaps=True)
first_year_lapse_weights = Input("Each month's weight in year 1's lapses", by="policy_month", low=0)


def qd(t: int) -> float:
    """Select rate of mortality in policy year t."""
    return select_q(entry_age(), t)


def lapse_rate(t: int) -> float:
    """Rate of lapse in policy year t."""
    return stepped(regular_lapses, t)


def total_lapse_weight() -> float:
    """Sum of the weights of the first twelve months."""
    return sum(first_year_lapse_weights(m) for m in range(1, 13))


@override
def withdrawal_share(m: int) -> float:
    """Share of its policy year's lapses in month m. The first year's come early."""
    if m > 12 or total_lapse_weight() == 0:
        return 1 / 12
    return first_year_lapse_weights(m) / total_lapse_weight()


def premium_due(m: int) -> float:
    """Premium due at the start of policy month m."""
    return premium() / 12


def expense_due(m: int) -> float:
    """Renewal expense of policy month m: each year's is paid in twelfths."""
    return yearly_expense((m + 11) // 12) / 12
