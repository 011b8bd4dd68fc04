"""Benefits of an endowment by policy year, with compound and terminal bonus.

Deaths fall in the middle of the year. Shareholders receive their share of each bonus as cash.
"""

from formulas import taxed_account
from formulas.decrements import deaths, lcal, lp
from lifecells import Input, inherit, override

inherit(taxed_account)

entry_age = Input("Age at entry", unit="years", whole=True, low=1, high=120)
term = Input("Term of the policy", unit="years", whole=True, low=1, high=100)
sum_assured = Input("Basic sum assured", low=0)
with_profits = Input("Whether the policy receives bonuses", switch=True)
published_columns = Input("The space of commutation columns on the published valuation basis")
reversionary_bonus = Input("Compound reversionary bonus", unit="rate", low=0, high=0.5)
terminal_bonus = Input("Terminal bonus, of the reversionary bonuses", unit="rate", low=0, high=3)
shareholder_share = Input("Shareholders' share of all bonuses", unit="rate", low=0, high=0.9)


def benefit(t: int) -> float:
    """Sum assured and reversionary bonus at the end of policy year t."""
    if not with_profits():
        return sum_assured()
    return sum_assured() * (1 + reversionary_bonus()) ** t


def mid_year_benefit(t: int) -> float:
    """Sum assured and reversionary bonus in the middle of policy year t."""
    if not with_profits():
        return sum_assured()
    return benefit(t - 1) * (1 + reversionary_bonus()) ** (1 / 2)


def death_bonus(t: int) -> float:
    """Terminal bonus on death in policy year t."""
    return terminal_bonus() * (mid_year_benefit(t) - sum_assured())


def maturity_bonus() -> float:
    """Terminal bonus at maturity."""
    return terminal_bonus() * (benefit(term()) - sum_assured())


def death_claims(t: int) -> float:
    """Death claims paid in policy year t."""
    return deaths(t) * (mid_year_benefit(t) + death_bonus(t))


def maturities(t: int) -> float:
    """Maturity claims paid at the end of policy year t."""
    if t != term():
        return 0.0
    return lp(t) * (benefit(t) + maturity_bonus())


def transfer_rate() -> float:
    """Transfer to shareholders for each 1 of bonus given to policyholders."""
    return shareholder_share() / (1 - shareholder_share())


def published_assurance(t: int) -> float:
    """Value of an endowment of 1 at the end of policy year t, on the published basis."""
    return published_columns().endowment_assurance(entry_age() + t, term() - t)


def bonus_transfer(t: int) -> float:
    """Shareholders' share of the cost of policy year t's reversionary bonus, per policy."""
    if not with_profits():
        return 0.0
    assurance = (published_assurance(t - 1) + published_assurance(t)) / 2
    return transfer_rate() * (benefit(t) - benefit(t - 1)) * assurance


@override
def transfers(t: int) -> float:
    """Transfers to shareholders in policy year t, on reversionary and terminal bonus."""
    terminal = deaths(t) * death_bonus(t) + (lp(t) * maturity_bonus() if t == term() else 0)
    return lcal(t) * bonus_transfer(t) + transfer_rate() * terminal
