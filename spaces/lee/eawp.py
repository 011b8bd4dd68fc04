"""The endowment assurance with profits (EAWP). Its lapse rates are fitted, not published."""

from lifecells import Input, inherit, stepped

from . import _endowment

inherit(_endowment)

entry_age = eawp_age = Input("EAWP: age next birthday", unit="years", whole=True, low=1, high=120)
term = eawp_term = Input("EAWP: term", unit="years", whole=True, low=1, high=100)
premium = eawp_premium = Input("EAWP: annual premium, payable monthly", unit="£", low=0)
sum_assured = eawp_sum_assured = Input("EAWP: basic sum assured", unit="£", low=0)
commission_rate = eawp_commission = Input("Initial, of annual premium", unit="rate", low=0, high=3)
eawp_lapses = Input("EAWP: fitted lapses, in steps", by="from_policy_year", kind="lapse", gaps=True)
policies_sold = eawp_policies = Input("EAWP: policies sold each year", unit="policies", low=0)


def qw(t: int) -> float:
    """Independent rate of lapse in policy year t."""
    return stepped(eawp_lapses, t)


def with_profits() -> bool:
    """The policy receives bonuses."""
    return True
