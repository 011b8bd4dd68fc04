"""Account and yearly profit test of one universal life policy, of type A or B.

The method is in formulas/products/universal_life.py. Replace any of its cells here with @override,
such as `expense_charge(t)`, `surrender_value(t)` or `qd(t)`. Year t ends at time t.
"""

from formulas.lives.decrements import lp
from formulas.products.policy import term
from formulas.products.universal_life import account_value
from lifecells import Input

entry_age = age = Input("Age at entry", unit="years", whole=True, low=0, high=120)


def accounts(t: int) -> float:
    """Accounts held at time t, after the last are paid out, for one policy issued."""
    return lp(t) * account_value(t) if t < term() else 0.0
