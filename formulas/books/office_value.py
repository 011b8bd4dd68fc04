"""The embedded value of an office, and why it moved, from the analysis of its book.

Time 0 is the opening date and 1 the closing date. Profit and value are after tax, and vif is after
the cost of capital too. Net assets belong to the whole office, and so to none of its groups.
"""

from formulas.accounts.net_assets import interest_on_net_assets, net_assets
from formulas.reporting import value_added
from formulas.value.in_force import unwinding
from lifecells import Input, Space, inherit, override

inherit(value_added)

Book = Space()

opening_net_assets = Input("Shareholders' net assets at the opening date")
dividends = Input("Dividends paid at the closing date", low=0)
capital_paid_in = Input("Capital paid in at the closing date", low=0)


@override
def first_year() -> int:
    """The year under review."""
    return 1


def office_share() -> float:
    """1 for the whole office, and nil for a group."""
    return 1.0 if Book.part() == "all" else 0.0


@override
def initial_net_assets() -> float:
    """Net assets at the opening date."""
    return office_share() * opening_net_assets()


@override
def net_asset_rate() -> float:
    """Net assets earn what the fund does."""
    return Book.actual_earned_rate()


@override
def net_asset_tax_rate() -> float:
    """Their return is taxed as profit."""
    return Book.tax_rate()


def capital_adjustment(t: int) -> float:
    """Capital paid in less dividends, at the end of the year."""
    return office_share() * (capital_paid_in() - dividends())


def after_tax(row: str, column: str) -> float:
    """A row of the book's analysis, after tax at the opening rate."""
    return (1 - Book.tax_rate()) * Book.movement(row, column)


@override
def surplus(t: int) -> float:
    """Profit of the year, after tax."""
    return after_tax("closing", "profit")


def in_force_value(t: int) -> float:
    """Value of in-force at a date, after tax and before the cost of capital."""
    return (1 - Book.at(t).tax_rate()) * Book.at(t).vif(t)


def capital_cost(t: int) -> float:
    """Cost of holding the required capital, at a date."""
    return Book.at(t).balance("capital_cost", t)


@override
def vif(t: int) -> float:
    """Value of in-force at a date, after tax and the cost of capital."""
    return in_force_value(t) - capital_cost(t)


def free_surplus(t: int) -> float:
    """Net assets beyond the required capital, at a date."""
    return net_assets(t) - Book.at(t).balance("capital", t)


def sales_value() -> float:
    """Value of the year's new business at the point of sale, on the opening basis."""
    return line("new_sales", "total")


def sales_margin(measure: str) -> float | str:
    """The same over the premium_value, or over the annual_premium, of that business."""
    value = sales_value()
    if measure == "premium_value":
        volume = Book.at_sale(measure)
    else:
        volume = Book.reconciliation("new_business", measure)
    return value / volume if volume != 0 else "no sales"


def variances() -> tuple[str, ...]:
    """The rows of the book's analysis that are experience."""
    return ("mortality", "lapses", "expenses", "interest", "alterations")


def in_net_assets(row: str) -> float:
    """A row of the movement in embedded value, in the net assets."""
    if row in ("opening", "closing"):
        return net_assets(0 if row == "opening" else 1)
    if row == "net_assets_return":
        return interest_on_net_assets(1)
    if row == "capital":
        return capital_adjustment(1)
    if row in ("new_sales", "in_force_planned_return", "new_planned_return"):
        return 0.0
    return from_book(row, "profit")


def from_book(row: str, column: str) -> float:
    """The rows that are simply those of the book's analysis, in its column profit or vif."""
    if row in ("in_force_expected_profit", "new_expected_profit"):
        profit = after_tax("new_business" if row == "new_expected_profit" else "expected", "profit")
        return profit if column == "profit" else -profit
    if row == "variance":
        return sum(after_tax(each, column) for each in variances())
    if row == "basis_change":
        return after_tax("assumptions", column)
    return after_tax("unreconciled", column) + after_tax("unexplained", column)


def in_value(row: str) -> float:
    """The same row, in the value of in-force."""
    if row in ("opening", "closing"):
        return in_force_value(0 if row == "opening" else 1)
    if row in ("net_assets_return", "capital"):
        return 0.0
    if row == "in_force_planned_return":
        return after_tax("expected", "total")
    if row == "new_sales":
        return (1 - Book.tax_rate()) * Book.at_sale("vif")
    if row == "new_planned_return":
        return after_tax("new_business", "total") - in_value("new_sales")
    new_tax = in_force_value(1) - after_tax("closing", "vif") if row == "basis_change" else 0.0
    return from_book(row, "vif") + new_tax


def in_capital_cost(row: str) -> float:
    """The same row, in the cost of capital, as a cost."""
    old = Book.result("expected", "capital_cost", "old")
    new = Book.result("expected", "capital_cost", "new")
    actual = Book.balance("capital_cost", 1, "old") + Book.balance("capital_cost", 1, "new")
    odd = Book.at(1).balance("capital_cost", 1, "unreconciled")
    if row in ("opening", "closing"):
        return capital_cost(0 if row == "opening" else 1)
    if row == "in_force_planned_return":
        return old - Book.balance("capital_cost", 0, "old")
    if row == "new_sales":
        return Book.at_sale("capital_cost")
    if row == "new_planned_return":
        return new - Book.at_sale("capital_cost")
    if row == "variance":
        return actual - old - new
    if row == "basis_change":
        return capital_cost(1) - odd - actual
    return odd - Book.balance("capital_cost", 0, "unreconciled") if row == "unexplained" else 0.0


def line(row: str, column: str) -> float:
    """A row of the movement in embedded value: net_assets, vif, capital_cost or total."""
    if row == "subtotal":
        earlier = (
            "opening",
            "net_assets_return",
            "in_force_expected_profit",
            "new_expected_profit",
        )
        returns = ("in_force_planned_return", "new_sales", "new_planned_return")
        return sum(line(each, column) for each in earlier + returns + surprises())
    if column == "total":
        return in_net_assets(row) + in_value(row) - in_capital_cost(row)
    if column == "capital_cost":
        return -in_capital_cost(row)
    return in_net_assets(row) if column == "net_assets" else in_value(row)


def surprises() -> tuple[str, ...]:
    """The rows that the opening basis did not foresee."""
    return ("variance", "basis_change", "unexplained")


@override
def new_business_value(t: int) -> float:
    """Value added by the year's sales, at its end."""
    return sales_value() + line("new_planned_return", "total")


@override
def experience(t: int) -> float:
    """Value added by all else, such as the year's profits earning less than the risk rate."""
    planned = line("in_force_planned_return", "total") - unwinding(1)
    return planned + sum(line(each, "total") for each in surprises())


def sensitivity(shock: str, column: str) -> float:
    """Change in the closing vif, capital_cost or total, on one shock to the basis."""
    if column == "total":
        return sensitivity(shock, "vif") + sensitivity(shock, "capital_cost")
    closing = Book.at(1)
    moved = closing.shocked(shock)
    if column == "capital_cost":
        return capital_cost(1) - moved.balance("capital_cost", 1)
    return (1 - closing.tax_rate()) * (moved.vif(1) - closing.vif(1))
