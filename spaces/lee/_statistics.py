"""How soon a policy's profit emerges: statistics of its monthly profits, discounted to issue."""

from lifecells import Input, Required

discounted_profit = Required("Profit of policy month m, discounted to issue", by="m")
last_month = Required("Last policy month projected", unit="months")
npv = Required("Present value of all future profits at issue")
early_months = Input("Months of early profit", unit="months", whole=True, low=1, high=120)


def PV(m: int) -> float:
    """Value at issue of the profits of the first m months."""
    return 0.0 if m == 0 else PV(m - 1) + discounted_profit(m)


def mean_profit(first: int, last: int) -> float:
    """Mean monthly profit from the first month to the last, discounted to issue."""
    return (PV(last) - PV(first - 1)) / (last - first + 1)


def early_period() -> range:
    """The months whose profit counts as early."""
    return range(1, early_months() + 1)


def early_value() -> float:
    """Value at issue of the profits of the early months."""
    return PV(early_months())


def initial_loss() -> float:
    """Loss of the first month, discounted to issue; nil if there is none."""
    return max(-PV(1), 0)


def has_initial_loss() -> bool:
    """Whether the first month makes a loss that is more than rounding error."""
    return initial_loss() > 1e-9


def break_even_month() -> int | str:
    """B: first month in which the profits to date have a positive value; 0 with no initial loss."""
    if not has_initial_loss():
        return 0
    if all(PV(m) <= 0 for m in range(1, last_month() + 1)):
        return "never"
    return min(m if PV(m) > 0 else last_month() for m in range(1, last_month() + 1))


def profit_to_loss_ratio() -> float | str:
    """L: value of the early months' profits, as a multiple of the initial loss."""
    return early_value() / initial_loss() if has_initial_loss() else "no loss"


def profit_ratio() -> float | str:
    """F: share of the value of all profits that emerges in the early months."""
    return "no profit" if abs(npv()) < 1e-9 else early_value() / npv()
