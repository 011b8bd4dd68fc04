"""A single injection of new business, spread over the entry ages. Year 1 is the year of entry."""

from formulas.accounts.sum_of_parts import surplus, vif
from formulas.reporting import book_analysis
from formulas.value.financing import period_surplus
from lifecells import Input, Space, inherit, keys, override

inherit(book_analysis)

Policy = Space()

age_weights = Input(
    "Spread of new sums assured", unit="weight", by="entry_age", low=0, gaps=True, column="weight"
)
tranche_sum_assured = Input("Sum assured of the tranche", unit="rands", low=1000)
specimen_sum_assured = Input("Sum assured of the specimen policies", unit="rands", low=1)
policy_term = Input("Term of every policy", unit="years", whole=True)


def years() -> range:
    """Calendar years from entry to maturity."""
    return range(1, policy_term() + 2)


def parts(t: int) -> tuple[int, ...]:
    """The entry ages."""
    return keys(age_weights)


def part(age: int) -> Space:
    """The specimen policy of this entry age."""
    return Policy[age]


def age_share(age: int) -> float:
    """Share of new sums assured written at this entry age."""
    return age_weights(age) / sum(age_weights(each) for each in keys(age_weights))


@override
def size(age: int) -> float:
    """Number of specimen policies of this entry age in the tranche."""
    return age_share(age) * tranche_sum_assured() / specimen_sum_assured()


def annualised_premium() -> float:
    """Annual premiums of the policies issued."""
    return sum(size(age) * Policy[age].premium() for age in keys(age_weights))


def strain() -> float:
    """New business strain at the first year end, shown positive."""
    return -surplus(1)


def value_less_strain() -> float:
    """Embedded value less the strain at the first year end: only the rounding of the rates."""
    return vif(1) - strain()


def payback_year() -> int | str:
    """First calendar year by the end of which surplus has repaid the strain."""
    never = max(years()) + 1
    first = min(t if period_surplus(1, t) >= 0 else never for t in years())
    return "never" if first == never else first
