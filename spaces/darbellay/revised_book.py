"""The business sold up to a year, as seen at a year end when experience has not been as expected.

Past years are actual. Later ones are expected of the policies actually in force, until the
assumptions are revised to the actual experience.
"""

from lifecells import Input, Parameter, Space, override

from ._book import lag, parts, size
from ._business import basis, term

product = Parameter("endowment, single, term or annuity", example="endowment")
last_sale = Parameter("Year of the last sale counted; -1 before the first", example=0)
seen_at = Parameter("Year at whose end the projection is made", example=0)

Actual = Space()

assumptions_revised_year = Input(
    "Year at whose end the assumptions move to the actual experience",
    unit="year",
    whole=True,
    low=0,
    high=1000,
)


def business_name() -> str:
    """The product sold."""
    return product


def scenario_name() -> str:
    """Experience is measured against the reference scenario."""
    return "reference"


def last_cohort() -> int:
    """Year of the last sale counted."""
    return last_sale


def part(year: int) -> Space:
    """Every cohort meets the same experience."""
    return Actual[product]


def survival_ratio(year: int) -> float:
    """Policies of this year of sale that are in force, over those expected at issue."""
    duration = min(seen_at - lag(year), term())
    expected = basis().profit_test().lp(duration)
    return part(year).lp(duration) / expected if expected > 0 else 0.0


@override
def profit_before_tax(t: int) -> float:
    """Profit before tax at the end of year t: realised up to seen_at, and projected after it."""
    if t <= seen_at or seen_at >= assumptions_revised_year():
        return sum(size(k) * part(k).profit_before_tax(t - lag(k)) for k in parts(t))
    expected = basis().profit_test()
    return sum(
        size(k) * survival_ratio(k) * expected.profit_before_tax(t - lag(k)) for k in parts(t)
    )
