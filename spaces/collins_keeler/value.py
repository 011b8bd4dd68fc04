"""What a cohort contributes to the embedded value, and the sources of its variance."""

from formulas.value.in_force import expected_value, unwinding
from lifecells import Space, inherit, override

from . import _movement
from ._cohort import Book, cohort, entries, parts, use_projection

inherit(_movement)

Account = Space()
Value = Space()
Variance = Space()


@override
def vif(t: int) -> float:
    """Value of the business at the start of the year or at sale (t = 0), and at its end."""
    if t == 0:
        return sum(entries(k, "expected").opening_value() for k in parts(1))
    return sum(entries(k, "actual").closing_value() for k in parts(t))


def surplus(t: int) -> float:
    """Profit that the opening value expects of the year."""
    return Account[cohort, "expected"].surplus(t)


@override
def new_business_value(t: int) -> float:
    """Value of the year's sales, at the point of sale."""
    return 0.0 if cohort == "in_force" else Value["new"].vif(t - 1)


def value_variance() -> float:
    """Actual less expected closing value, on the opening assumptions."""
    return vif(1) - expected_value(1)


def basis_change() -> float:
    """Closing value gained by all the changes of assumption."""
    return sum(entries(k, "actual").basis_change() for k in parts(1))


def basis_change_from(item: str) -> float:
    """Closing value gained by one change of assumption. The ledger's are all `unallocated`."""
    if item == "unallocated":
        return 0.0 if use_projection() else basis_change()
    return Book[cohort].basis_change(item) if use_projection() else 0.0


def value_variance_from(source: str) -> float:
    """Closing value gained by one source. Mortality is taken first, and surrender is the rest."""
    if source == "mortality":
        return sum(entries(k, "actual").mortality_value_variance() for k in parts(1))
    if source == "surrender":
        return value_variance() - value_variance_from("mortality")
    return 0.0


def variance_from(source: str) -> float:
    """Profit and closing value gained by one source."""
    return Variance[cohort, "expected"].gain(source) + value_variance_from(source)


def columns() -> tuple[str, ...]:
    """The parts of the embedded value."""
    return ("net_assets", "value_in_force")


def steps() -> tuple[str, ...]:
    """The steps that make up the cohort's contribution."""
    return ("sales", "planned_return", "expected_profit", "variance", "basis_change")


def entry(step: str, column: str) -> float:
    """Effect of a step on the net assets or on the value of the business in force."""
    in_assets = column == "net_assets"
    if step == "opening":
        return 0.0 if in_assets else vif(0) - new_business_value(1)
    if step == "sales":
        return 0.0 if in_assets else new_business_value(1)
    if step == "planned_return":
        return 0.0 if in_assets else unwinding(1)
    if step == "expected_profit":
        return surplus(1) if in_assets else -surplus(1)
    if step == "variance":
        return Variance[cohort, "expected"].total_gain() if in_assets else value_variance()
    if step == "basis_change":
        return 0.0 if in_assets else basis_change()
    if step == "profits":
        return Account[cohort, "actual"].surplus(1) if in_assets else -surplus(1)
    if step == "all_variances":
        return entry("variance", column) + entry("basis_change", column)
    raise ValueError("the statement has no such step")
