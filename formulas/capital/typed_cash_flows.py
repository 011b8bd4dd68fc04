"""The best estimate, and the losses under shocks, from cash flows projected elsewhere.

Each group, which may be one policy, has a run named base and a run for each shock that moves it.
Amounts of year 0 fall at the valuation date.
"""

from formulas.capital.aggregation import is_shock
from formulas.capital.risk_free import risk_free_discount
from lifecells import Columns, keys

cash_flows = Columns("cash_flows", by=("group", "run", "year"), optional=True)
premiums = cash_flows("premiums", "Premiums at the start of the year", low=0)
expenses = cash_flows("expenses", "Expenses and commission at the start of the year", low=0)
claims = cash_flows("claims", "Benefits at the end of the year", low=0)


def has_cash_flows() -> bool:
    """Whether cash flows are given."""
    if any(key[1] != "base" and not is_shock(key[1]) for key in keys(claims)):
        raise ValueError("a run of cash_flows must be base, a risk or a lapse shock")
    if any(key[1] == "lapse" for key in keys(claims)):
        raise ValueError("a lapse run of cash_flows must be lapse_up, lapse_down or mass_lapse")
    if any(key[2] < 0 for key in keys(claims)):
        raise ValueError("cash_flows has a year before 0")
    return len(keys(claims)) > 0


def has_shocked_cash_flows() -> bool:
    """Whether cash flows are given under any shock."""
    return any(key[1] != "base" for key in keys(claims))


def run_length(group: str, run: str) -> int:
    """The last year of one run of a group, or -1 if there is no such run."""
    return max([-1] + [key[2] for key in keys(claims) if key[0] == group and key[1] == run])


def first_year(group: str, run: str) -> int:
    """The first year of a run: 0 if something falls due at once, and otherwise 1."""
    return 0 if any(k[0] == group and k[1] == run and k[2] == 0 for k in keys(claims)) else 1


def year_value(group: str, run: str, t: int) -> float:
    """Value at the valuation date of the outgo less the premiums of year t."""
    early = expenses(group, run, t) - premiums(group, run, t)
    return early * risk_free_discount(t - 1) + claims(group, run, t) * risk_free_discount(t)


def run_BEL(group: str, run: str) -> float:
    """Best estimate liability of a group on one run."""
    if run_length(group, "base") < 0:
        raise ValueError("this group of cash_flows has no run named base")
    if run_length(group, run) < run_length(group, "base"):
        raise ValueError("this run of cash_flows ends before the group's base run; add nil rows")
    years = range(first_year(group, run), run_length(group, run) + 1)
    return sum(year_value(group, run, t) for t in years)


def group_loss(group: str, shock: str) -> float:
    """Rise in a group's liability. Mortality and lapse shocks apply only where they raise it."""
    rise = run_BEL(group, shock) - run_BEL(group, "base")
    return rise if shock in ("disability", "expense", "revision") else max(rise, 0.0)


def typed_loss(shock: str) -> float:
    """Loss under a shock at the valuation date, over the groups that have a run for it."""
    return sum(
        group_loss(key[0], shock)
        for key in keys(claims)
        if key[1] == shock and key[2] == run_length(key[0], shock)
    )


def typed_BEL() -> float:
    """Best estimate liability of all the groups."""
    return sum(
        run_BEL(key[0], "base")
        for key in keys(claims)
        if key[1] == "base" and key[2] == run_length(key[0], "base")
    )


def typed_outgo_value(t: int) -> float:
    """Value at time t of the base runs' claims and expenses of later years."""
    value = sum(
        expenses(key[0], "base", key[2]) * risk_free_discount(key[2] - 1)
        + claims(key[0], "base", key[2]) * risk_free_discount(key[2])
        for key in keys(claims)
        if key[1] == "base" and key[2] > t
    )
    return value / risk_free_discount(t)
