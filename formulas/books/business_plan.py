"""A business plan on the closing basis: the book's run-off, future sales, and the capital needed.

Year t is the calendar year in which a year of the plan ends. Each year's sales are a multiple of
those of the year under review, and are expected to behave as those do.
"""

from formulas.value import financing
from lifecells import Input, Space, inherit, override, year_of

inherit(financing)

Book = Space()

plan_years = Input("Length of the business plan", unit="years", whole=True, low=1, high=60)
sales_multiple = Input("Sales of the plan's first year, over this year's", low=0, high=100)
sales_growth = Input("Yearly growth of sales after that", unit="rate", low=-1, high=5)


def closing_year() -> int:
    """Calendar year of the closing date."""
    return year_of(Book.date_at(12))


def years() -> range:
    """The years of the plan."""
    return range(closing_year() + 1, closing_year() + plan_years() + 1)


@override
def risk_discount_rate() -> float:
    """Return required on capital, on the closing basis."""
    return Book.at(1).risk_discount_rate()


def sales(t: int) -> float:
    """Sales of year t, as a multiple of those of the year under review."""
    growth = 1.0 if t == closing_year() + 1 else (1 + sales_growth()) ** (t - closing_year() - 1)
    return sales_multiple() * growth


def existing(line: str, t: int) -> float:
    """The premiums, expenses, claims, profit, reserve, capital or vif of the closing extract."""
    return Book.at(1).run_off(line, t - closing_year())


def future(line: str, t: int) -> float:
    """The same for the sales of the plan up to year t."""
    return sum(sales(s) * Book.at(1).tranche(line, t - s) for s in range(closing_year() + 1, t + 1))


def planned(line: str, t: int) -> float:
    """The same for both."""
    return existing(line, t) + future(line, t)


def tax(t: int) -> float:
    """Tax on the profit of year t."""
    return Book.at(1).tax_rate() * planned("profit", t)


def capital_release(t: int) -> float:
    """Required capital brought forward, with its interest after tax, less that carried forward."""
    closing = Book.at(1)
    rate = closing.expected_rate(t - closing_year()) * (1 - closing.tax_rate())
    return planned("capital", t - 1) * (1 + rate) - planned("capital", t)


def surplus(t: int) -> float:
    """What year t leaves for the shareholders. If it is negative, they must put it in."""
    return planned("profit", t) - tax(t) + capital_release(t)


def sales_cost(t: int) -> float:
    """Losses of the plan's sales to the end of year t, and the capital that they require."""
    profit = sum(future("profit", s) for s in range(closing_year() + 1, t + 1))
    return future("capital", t) - (1 - Book.at(1).tax_rate()) * profit


def sales_strain() -> float:
    """The most that they absorb at any year end."""
    return max(max(sales_cost(t) for t in years()), 0.0)
