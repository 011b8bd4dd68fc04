"""The endowment assurance without profits (EANP). Its lapse rates are fitted, not published."""

from lifecells import Input, inherit, stepped

from . import _endowment

inherit(_endowment)

entry_age = eanp_age = Input("EANP: age next birthday", unit="years", whole=True, low=1, high=120)
term = eanp_term = Input("EANP: term", unit="years", whole=True, low=1, high=100)
premium = eanp_premium = Input("EANP: annual premium, payable monthly", unit="£", low=0)
sum_assured = eanp_sum_assured = Input("EANP: basic sum assured", unit="£", low=0)
commission_rate = eanp_commission = Input("Initial, of annual premium", unit="rate", low=0, high=3)
eanp_lapses = Input("EANP: fitted lapses, in steps", by="from_policy_year", kind="lapse", gaps=True)
policies_sold = eanp_policies = Input("EANP: policies sold each year", unit="policies", low=0)


def qw(t: int) -> float:
    """Independent rate of lapse in policy year t."""
    return stepped(eanp_lapses, t)


def with_profits() -> bool:
    """The policy receives no bonuses."""
    return False
