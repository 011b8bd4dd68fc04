"""The units of one unit-linked policy that stays in force, month by month, at bid value.

Early premiums may buy nothing, or capital units, which bear a higher charge. Actuarial funding
takes credit for that charge in advance, by holding less than the capital units' face value.
The sum assured is the least benefit on death.
"""

from formulas.lives.decrements import qd
from formulas.products.accumulation_units import accumulation_units, units_bought
from formulas.products.policy import sum_assured, term
from lifecells import Input, Required, override

allocation_rate = Input("Share of a premium, after the fee, that buys units", low=0, high=2)
net_growth = Required("Yearly growth of unit prices, after tax and before charges", unit="rate")
accumulation_charge = Input("Yearly charge on accumulation units", unit="rate", low=0, high=0.5)
capital_charge = Input("Yearly charge on capital units", unit="rate", low=0, high=0.5)


def nil_months() -> int:
    """Months whose premiums buy no units: none, unless the plan says otherwise."""
    return 0


def capital_months() -> int:
    """Last month that buys capital units: none, unless the plan says otherwise."""
    return 0


def funding_rate() -> float:
    """Rate of actuarial funding of capital units: nil, unless the plan says otherwise."""
    return 0.0


def monthly_growth() -> float:
    """Factor by which unit prices grow in a month, after tax and before charges."""
    return (1 + net_growth()) ** (1 / 12)


def allocated_share(m: int) -> float:
    """Share of the premium of policy month m, after the fee, that buys units."""
    return 0.0 if m <= nil_months() else allocation_rate()


def opening_capital(m: int) -> float:
    """Face value of capital units after the premium of policy month m."""
    return capital_units(m - 1) + (units_bought(m) if m <= capital_months() else 0)


@override
def opening_accumulation(m: int) -> float:
    """Accumulation units after the premium of policy month m."""
    return accumulation_units(m - 1) + (units_bought(m) if m > capital_months() else 0)


def cover_due(m: int) -> float:
    """Cost of the guarantee in policy month m, with any earlier cost that units could not meet."""
    at_risk = max(sum_assured() - opening_capital(m) - opening_accumulation(m), 0)
    cost = at_risk * qd((m + 11) // 12) / 12
    if m == 1:
        return cost
    return cost + cover_due(m - 1) - capital_cancelled(m - 1) - accumulation_cancelled(m - 1)


def accumulation_cancelled(m: int) -> float:
    """Accumulation units cancelled to pay for cover at the start of policy month m."""
    return min(cover_due(m), opening_accumulation(m))


def capital_cancelled(m: int) -> float:
    """Capital units cancelled to pay for cover, which happens only when there are no others."""
    return 0.0 if opening_accumulation(m) > 0 else min(cover_due(m), opening_capital(m))


def capital_units(m: int) -> float:
    """Face value of capital units at the end of policy month m."""
    if m == 0:
        return 0.0
    invested = opening_capital(m) - capital_cancelled(m)
    return invested * monthly_growth() * (1 - capital_charge() / 12)


def accumulation_growth(m: int) -> float:
    """Factor by which accumulation units grow in policy month m, after their charge."""
    return monthly_growth() * (1 - accumulation_charge() / 12)


def funding_factor(m: int) -> float:
    """Share of capital units' face value that is held at the end of policy month m."""
    return (1 + funding_rate()) ** -max(term() - m / 12, 0)


def units_invested(m: int) -> float:
    """Funded value of the units held during policy month m."""
    capital = (opening_capital(m) - capital_cancelled(m)) * funding_factor(m - 1)
    return capital + opening_accumulation(m) - accumulation_cancelled(m)


def unit_reserve(m: int) -> float:
    """Funded value of the units at the end of policy month m."""
    return capital_units(m) * funding_factor(m) + accumulation_units(m)
