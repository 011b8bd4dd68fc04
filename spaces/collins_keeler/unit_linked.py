"""The items of income of unit-linked business, against the plan."""

from lifecells import Columns, keys

income_file = Columns("unit_linked_income", unit="pounds", by="item")
unit_linked_expected = income_file("expected", "Planned income")
unit_linked_actual = income_file("actual", "Actual income")


def expected(item: str) -> float:
    """Planned income from an item, or the `total`."""
    if item == "total":
        return sum(unit_linked_expected(each) for each in keys(unit_linked_expected))
    return unit_linked_expected(item)


def actual(item: str) -> float:
    """Actual income from an item, or the `total`."""
    if item == "total":
        return sum(unit_linked_actual(each) for each in keys(unit_linked_actual))
    return unit_linked_actual(item)


def variance(item: str) -> float:
    """Actual less planned income."""
    return actual(item) - expected(item)
