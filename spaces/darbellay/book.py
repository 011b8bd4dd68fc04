"""The cohorts sold from year 0 to last_sale, by calendar year.

In a rerun with a last_actual_year, the years up to it are actual. Later ones are expected of the
policies actually in force, until the assumptions are revised to the actual experience.
"""

from formulas.value import in_force
from lifecells import Input, Parameter, Space, inherit

from . import _case
from ._business import basis, business_name, expected, scenario_name, tax_rate, term

inherit(_case, in_force)

last_sale = Parameter("Year of the last sale counted; -1 before the first", example=0)

Actual = Space()

assumptions_revised_year = Input(
    "Year at whose end the assumptions become the actual", unit="year", whole=True, low=0, high=1000
)


def last_year() -> int:
    """Last year in which these cohorts make a profit or a loss."""
    return last_sale + term() - 1 if last_sale >= 0 else -1


def size(year: int) -> float:
    """Volume sold in this year, for one in year 0."""
    return (1 + basis().sales_growth()) ** year if year > 0 else 1.0


def last_actual_year() -> int:
    """Last year whose actual experience is known: -1, for none, unless a rerun gives it."""
    return -1


def part(year: int) -> Space:
    """The account of a policy sold in this year, which is its policy year 1."""
    if last_actual_year() < 0:
        return expected()
    if scenario_name() != "reference":
        raise ValueError("actual experience is measured against the reference scenario")
    return Actual[business_name()]


def survival_ratio(year: int) -> float:
    """Policies of this year of sale that are in force, over those expected at issue."""
    duration = min(last_actual_year() - year + 1, term())
    planned = expected().lp(duration)
    return part(year).lp(duration) / planned if planned > 0 else 0.0


def profit_before_tax(t: int) -> float:
    """Profit before tax at the end of year t, of the years of sale k that are on the books."""
    sold = range(max(t - term() + 1, 0), min(t, last_sale) + 1)
    if 0 <= last_actual_year() < min(t, assumptions_revised_year()):
        return sum(
            size(k) * survival_ratio(k) * expected().profit_before_tax(t - k + 1) for k in sold
        )
    return sum(size(k) * part(k).profit_before_tax(t - k + 1) for k in sold)


def surplus(t: int) -> float:
    """Distributable profit of year t. The cohorts are taxed together, and a loss gets no relief."""
    return profit_before_tax(t) - tax_rate() * max(profit_before_tax(t), 0)
