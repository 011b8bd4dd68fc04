"""The appendix's first year of the single premium plan, with exits rounded to whole lives."""

from formulas.lives.decrements import deaths, month_lp, withdrawals
from formulas.products.unit_fund import unit_reserve, units_invested
from lifecells import Input, inherit, override

from . import single_premium

inherit(single_premium)

radix = Input("Entrants in the appendix's decrement table", unit="lives", low=1)


@override
def month_deaths(m: int) -> float:
    """Deaths at the end of policy month m, per entrant, in whole lives of the radix."""
    return round(radix() * deaths((m + 11) // 12) / 12) / radix()


@override
def month_withdrawals(m: int) -> float:
    """Lapses at the end of policy month m, per entrant, in whole lives of the radix."""
    return round(radix() * withdrawals((m + 11) // 12) / 12) / radix()


def lives(m: int) -> float:
    """Lives in force at the end of policy month m."""
    return radix() * month_lp(m)


def opening_count(m: int) -> float:
    """Lives in force at the start of policy month m."""
    return lives(m - 1)


def death_count(m: int) -> float:
    """Deaths in policy month m."""
    return radix() * month_deaths(m)


def lapse_count(m: int) -> float:
    """Lapses in policy month m."""
    return radix() * month_withdrawals(m)


def expected_deaths() -> float:
    """Deaths expected in the first year, before rounding."""
    return radix() * deaths(1)


def expected_lapses() -> float:
    """Lapses expected in the first year, before rounding."""
    return radix() * withdrawals(1)


def survivor_reserve(m: int) -> float:
    """Unit reserve of a survivor at the end of policy month m; at 0, just after the premium."""
    return units_invested(1) if m == 0 else unit_reserve(m)
