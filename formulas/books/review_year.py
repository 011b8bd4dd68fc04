"""The year under review, which ends at the closing date, and interest from its start.

Month j of the calendar runs from 1, the first of that year, and on into later years.
"""

from formulas.interest.curves import forward_rate
from lifecells import Input, add_months, keys, month_end

closing_date = Input("Date of the closing extract, a month end", date=True)
earned_rate = Input("Interest expected, if there is no curve", unit="rate", low=-0.5, high=1)
opening_curve = Input(
    "Spot rates at the opening date", unit="rate", by="term", low=-0.5, high=1, optional=True
)
closing_curve = Input(
    "Spot rates at the closing date", unit="rate", by="term", low=-0.5, high=1, optional=True
)
on_closing_curve = Input("Set by the rerun for the closing basis", switch=True)
interest_shift = Input("Added to the interest expected", unit="rate", low=-0.2, high=0.2)
tax_rate = Input("Tax on profit, with relief for losses", unit="rate", low=0, high=1)


def date_at(j: int) -> int:
    """Last day of month j: the opening date at 0, and the closing date at 12."""
    if closing_date() != month_end(closing_date()):
        raise ValueError("closing_date must be the last day of a month")
    return month_end(add_months(closing_date(), j - 12))


def expected_rate(n: int) -> float:
    """Interest expected in the nth year after the one under review, which is 0."""
    if on_closing_curve():
        return forward_rate(closing_curve, n) + interest_shift()
    if len(keys(opening_curve)) > 0:
        return forward_rate(opening_curve, n + 1) + interest_shift()
    return earned_rate() + interest_shift()


def month_growth(j: int) -> float:
    """What 1 is expected to grow to over month j."""
    return (1 + expected_rate((j - 1) // 12)) ** (1 / 12)


def accumulation(n: int, months: int) -> float:
    """What 1 is expected to grow to over so many months of year n."""
    return (1 + expected_rate(n)) ** (months / 12)
