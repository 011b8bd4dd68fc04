"""Business in force at the valuation date, summed over its members."""

from formulas.accounts.sum_of_parts import part
from formulas.reporting import book_analysis
from lifecells import Input, inherit

inherit(book_analysis)

members = Input("The parts in force at the valuation date")


def parts(t: int) -> list[int]:
    """No business is added after the valuation date."""
    return members()


def sum_assured() -> float:
    """Sums assured in force."""
    return sum(part(k).sum_assured() for k in members())


def existing_bonus() -> float:
    """Bonus attaching, before the bonus declared at the valuation date."""
    return sum(part(k).existing_bonus() for k in members())


def annual_premiums() -> float:
    """Annual premiums in force."""
    return sum(part(k).annual_premiums() for k in members())


def net_premiums() -> float:
    """Net premiums in force."""
    return sum(part(k).net_premiums() for k in members())


def value_of_benefits() -> float:
    """Value of the sums assured and the existing bonus."""
    return sum(part(k).value_of_benefits() for k in members())


def value_of_net_premiums() -> float:
    """Value of the future net premiums."""
    return sum(part(k).value_of_net_premiums() for k in members())


def liability() -> float:
    """Liability before the new bonus."""
    return sum(part(k).liability() for k in members())


def cost_of_bonus() -> float:
    """Cost of the bonus declared at the valuation date."""
    return sum(part(k).cost_of_bonus() for k in members())
