"""The years that are projected after the valuation date."""

from lifecells import Input, Space

Actual = Space()

projection_years = Input("Length of each plan", unit="years", whole=True)


def years() -> range:
    """The calendar years projected after the valuation date."""
    return range(Actual.valuation_year() + 1, Actual.valuation_year() + projection_years() + 1)
