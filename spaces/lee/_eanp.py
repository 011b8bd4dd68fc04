"""The endowment assurance without profits (EANP). Its lapse rates are fitted, not published."""

from lifecells import Input, inherit, keys

from . import _endowment

inherit(_endowment)

eanp_commission = Input("EANP: initial commission, of a year's premium", unit="rate", low=0, high=3)
eanp_lapses = Input(
    "EANP: fitted lapses; each rate runs until the next listed year",
    unit="rate",
    by="from_policy_year",
    kind="lapse",
    low=0,
    high=1,
    gaps=True,
)


def qw(t: int) -> float:
    """Independent rate of lapse in policy year t."""
    return eanp_lapses(max(year if year <= t else 1 for year in keys(eanp_lapses)))


def commission_rate() -> float:
    """Initial commission, of a year's premium."""
    return eanp_commission()


def with_profits() -> bool:
    """The policy receives no bonuses."""
    return False
