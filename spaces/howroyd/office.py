"""The whole office under a revised plan: existing business and new."""

from formulas.accounts.sum_of_parts import initial_commission, vif
from formulas.value.financing import early_subsidies, start_year, subsidy, total_subsidies
from formulas.value.in_force import new_business_value, unwinding
from lifecells import Input, Parameter, Space

from ._outlook import years

plan = Parameter("Revised plan: a or b", example="a")

Existing = Space()
NewBusiness = Space()
Office = Space()

commission_related_rate = Input("Related costs, of initial commission", unit="rate")
review_years = Input("Years before plans are compared", unit="years", whole=True, low=1, high=50)


def parts(t: int) -> tuple[str, str]:
    """The two books of business."""
    return ("existing", "new")


def part(book: str) -> Space:
    """The space that projects this book."""
    return Existing if book == "existing" else NewBusiness[plan]


def commission_related(t: int) -> float:
    """The related costs that are included in year t's initial commission."""
    return initial_commission(t) * commission_related_rate() / (1 + commission_related_rate())


def review_year() -> int:
    """The year at the end of which the plans are compared."""
    return start_year() + review_years() - 1


def review_period() -> range:
    """The years up to the review."""
    return range(start_year(), review_year() + 1)


def review_period_ends() -> list[int]:
    """The first and last years of the review period."""
    return [t for t in review_period() if t in (start_year(), review_year())]


def later_periods() -> list[tuple[int, int]]:
    """First and last years of each later period of the same length."""
    firsts = range(review_year() + 1, max(years()) + 1, review_years())
    return [(first, min(first + review_years() - 1, max(years()))) for first in firsts]


def review_subsidies() -> float:
    """Subsidies of the years up to the review, net of any surplus."""
    return early_subsidies(review_years())


def later_subsidies() -> float:
    """Subsidies of the years after the review that need one."""
    return sum(max(subsidy(t), 0) for t in years() if t > review_year())


def extra_finance() -> float:
    """Subsidies beyond those of plan A."""
    return total_subsidies() - Office["a"].total_subsidies()


def opening_value(t: int) -> float:
    """Embedded value at the start of year t."""
    return vif(t - 1)


def review_unwinding() -> float:
    """Interest on the embedded value over the years up to the review."""
    return sum(unwinding(t) for t in review_period())


def review_new_business_value() -> float:
    """Value added by the sales of the years up to the review."""
    return sum(new_business_value(t) for t in review_period())
