"""One new policy of any of the five products, with terms of its own: a row of a policy file.

Its account is that of a book of one policy. Year 0 is the moment of issue, before any cash flow.
"""

from formulas.accounts import sum_of_parts
from lifecells import Input, Space, inherit, override

from ._plans import model_policy

inherit(sum_of_parts)

product = Input("Product of the contract", choices=("spp", "rpp", "protection", "eanp", "eawp"))
entry_age = Input("Entry age; endowments: next birthday", unit="years", whole=True, low=1, high=120)
term = Input("Term; if whole-life, the years projected", unit="years", whole=True, low=1, high=100)
premium = Input("Single premium, or annual premium payable monthly", unit="£", low=0)
sum_assured = Input("Sum assured; for unit-linked plans, the least death benefit", unit="£", low=0)


def plan() -> Space:
    """The profit test of the product's model policy, rerun on this contract's terms."""
    return model_policy(product()).given(
        entry_age=entry_age(), term=term(), premium=premium(), sum_assured=sum_assured()
    )


def years() -> range:
    """Issue, and then the policy years."""
    return range(term() + 1)


def parts(t: int) -> range:
    """The one policy, which is on the books from year 1."""
    return range(1 if t > 0 else 0)


def part(k: int) -> Space:
    """The policy's profit test."""
    return plan()


@override
def vif(t: int) -> float:
    """Value at the end of policy year t of all later profits: for endowments, to the estate."""
    return plan().vif(t)
