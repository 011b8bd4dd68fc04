"""The company's embedded value, from brought forward (t = 0) to carried forward (t = 1)."""

from formulas.accounts.net_assets import capital_adjustment, interest_on_net_assets, net_assets
from lifecells import Input, Required, override

from ._movement import columns

business = Required("The space that holds a cohort's contribution", by="cohort")
net_asset_rate = net_assets_rate = Input("Return on net assets", unit="rate", low=-0.9, high=1)


@override
def first_year() -> int:
    """The reported year is year 1."""
    return 1


def net_asset_tax_rate() -> float:
    """There is no tax."""
    return 0.0


def contribution(cohort: str, column: str) -> float:
    """All that a cohort adds to one part of the embedded value in the year."""
    return sum(business(cohort).line(step, column) for step in business(cohort).steps())


def movement(t: int, column: str) -> float:
    """All that both cohorts add to one part of the embedded value in year t."""
    if t != 1:
        raise ValueError("the accounts cover one year, which is year 1")
    return contribution("in_force", column) + contribution("new", column)


def surplus(t: int) -> float:
    """Profit that the business adds to the net assets in year t."""
    return movement(t, "net_assets")


def balance(t: int, column: str) -> float:
    """One part of the embedded value at the end of year t."""
    if column == "net_assets":
        return net_assets(t)
    opening = business("in_force").line("opening", column)
    return opening if t == 0 else opening + movement(t, column)


@override
def vif(t: int) -> float:
    """Value of the business in force at the end of year t: every part but the net assets."""
    return sum(balance(t, column) for column in columns() if column != "net_assets")


def entry(step: str, column: str) -> float:
    """Effect of a step on one part of the embedded value."""
    if step == "opening":
        return balance(0, column)
    if step == "net_assets_return":
        return interest_on_net_assets(1) if column == "net_assets" else 0.0
    if step == "subtotal":
        return balance(1, column) - entry("capital", column)
    if step == "capital":
        return capital_adjustment(1) if column == "net_assets" else 0.0
    if step == "closing":
        return balance(1, column)
    raise ValueError("the step is opening, net_assets_return, subtotal, capital or closing")
