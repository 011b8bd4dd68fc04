"""The five components of value added, and the appraisal value.

Each year end has two projections of distributable profit, each a space with surplus(t) and vif(t):
of all the business written by then, and of the business that was written before that year.
"""

from formulas.accounts.net_assets import capital_adjustment, interest_on_net_assets
from formulas.value.embedded_value import embedded_value
from formulas.value.in_force import unwinding
from lifecells import Input, Required, override

valuation = Required("The space that projects all business, as seen at the end of year t", by="t")
revaluation = Required("The same for the business written before year t", by="t")
goodwill = Input("Value of the customers and of future new business")


def surplus(t: int) -> float:
    """Distributable profit realised at the end of year t."""
    return valuation(t).surplus(t)


@override
def vif(t: int) -> float:
    """Value at the end of year t of the later profits of the business written by then."""
    return valuation(t).vif(t)


def old_business_value(t: int) -> float:
    """Profit of year t and closing value of the business written before it."""
    return revaluation(t).surplus(t) + revaluation(t).vif(t)


@override
def new_business_value(t: int) -> float:
    """Value added by the sales of year t, with the change in tax that they cause."""
    return surplus(t) + vif(t) - old_business_value(t)


def experience(t: int) -> float:
    """Value added in year t by experience and changed assumptions on older business, after tax."""
    return old_business_value(t) - (valuation(t - 1).surplus(t) + valuation(t - 1).vif(t))


def components_total(t: int) -> float:
    """Value added in year t, as the sum of its five components."""
    expected = interest_on_net_assets(t) + unwinding(t)
    return expected + new_business_value(t) + capital_adjustment(t) + experience(t)


def appraisal_value(t: int) -> float:
    """Embedded value and goodwill at the end of year t."""
    return embedded_value(t) + goodwill()
