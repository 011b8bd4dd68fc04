"""The whole non-profit company: its embedded value, and the analyses that span both cohorts."""

from lifecells import Input, Space, inherit

from . import _company
from ._movement import line

inherit(_company)

Account = Space()
Book = Space()
Feed = Space()
Value = Space()
Variance = Space()

initial_net_assets = opening_net_assets = Input("Shareholders' opening net assets", unit="pounds")
dividend = Input("Dividend paid at the year end", unit="pounds", low=0)
capital_injection = Input("Capital injected at the year end", unit="pounds", low=0)
actual_reserve_released_on_death = Input("Reserves of the actual death claims", unit="pounds")
planned_sales_factor = Input("Sales of the original plan, times actual sales", low=0, high=20)
use_projection = Input("Project the model points instead of reading the ledger", switch=True)


def columns() -> tuple[str, ...]:
    """The parts of the embedded value."""
    return Value["total"].columns()


def business(cohort: str) -> Space:
    """The contribution of a cohort."""
    return Value[cohort]


def capital_adjustment(t: int) -> float:
    """Capital injected less dividends, at the year end."""
    return capital_injection() - dividend()


def balancing_capital() -> float:
    """Capital adjustments, found as the movement in net assets that profit does not explain."""
    earned = line("net_assets_return", "net_assets") + Account["total", "actual"].surplus(1)
    return line("closing", "net_assets") - initial_net_assets() - earned


def reserve_released_on_death() -> float:
    """Reserves of the policies that became death claims."""
    if use_projection():
        points = Book["total"].points()
        return sum(Feed[row, "actual"].reserve_released_on_death() for row in points)
    return actual_reserve_released_on_death()


def expected_death_strain() -> float:
    """Death strain that the valuation basis expects."""
    return Account["total", "actual"].reserve_death(1) - reserve_released_on_death()


def mortality_ratio() -> float | str:
    """Actual over expected death claims."""
    expected = Account["total", "expected"].death_claims(1)
    return Account["total", "actual"].death_claims(1) / expected if expected != 0 else "n/a"


def surrender_ratio() -> float | str:
    """Actual over expected surrender values."""
    expected = Account["total", "expected"].surrenders(1)
    return Account["total", "actual"].surrenders(1) / expected if expected != 0 else "n/a"


def volume_variance(source: str) -> float:
    """Variance from the amount invested, claimed or surrendered, at the usual gain a pound."""
    whole = Variance["total", "expected"]
    if source == "interest":
        return whole.interest_volume_variance()
    if source == "mortality":
        claims = Account["total", "actual"].death_claims(1)
        covered = reserve_released_on_death() / claims if claims != 0 else 0.0
        return -whole.extra_claims() * (1 - covered)
    if source == "surrender":
        cohorts = Value["total"].cohorts()
        return sum(Variance[each, "expected"].surrender_volume_variance() for each in cohorts)
    raise ValueError("the source is interest, mortality or surrender")


def rate_variance(source: str) -> float:
    """Variance from the gain on each pound: the rate earned, reserves of claims, or values paid."""
    return Variance["total", "expected"].difference(source) - volume_variance(source)


def restated_plan(item: str) -> float:
    """Planned `profit`, or `new_business_value`, on actual sales."""
    return Value["total"].surplus(1) if item == "profit" else Value["new"].new_business_value(1)


def sales_variance(item: str) -> float:
    """What actual sales add to the plan, if their mix is as planned."""
    on_sales = Value["new"].surplus(1) if item == "profit" else restated_plan(item)
    return on_sales * (1 - planned_sales_factor())


def original_plan(item: str) -> float:
    """Planned `profit`, or `new_business_value`, on the sales first planned."""
    return restated_plan(item) - sales_variance(item)
