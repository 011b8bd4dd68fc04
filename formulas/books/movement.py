"""A book's year: its analysis of surplus beside the movement in its value of in-force.

Each row is the change from the run before it. The closing row is worked out apart from them, from
the closing extract and the year's cash flows, so whatever they miss is left unexplained.
"""

from formulas.books.review_year import accumulation, date_at
from formulas.books.totals import (
    Book,
    after,
    at,
    closing_basis,
    ended,
    exit_count,
    paid,
    reserve,
    result,
    size,
    vif,
)
from lifecells import Input, keys

actual_expenses = Input("Expenses and commission of the year, from the accounts", low=0)
actual_earned_rate = Input("Interest earned in the year", unit="rate", low=-0.9, high=1)
amounts_paid = Input(
    "From the accounts: premiums, death_claims, surrenders or maturities",
    by="line",
    low=0,
    optional=True,
    gaps=True,
)


def valuation(measure: str, t: int) -> float:
    """The policies, sum_assured, reserve, BEL or vif at a date, on the basis of that date."""
    if measure == "reserve":
        return at(t).reserve(t)
    if measure == "vif":
        return at(t).vif(t)
    return at(t).balance(measure, t) if measure == "BEL" else size(measure, t)


def months() -> range:
    """The months of the year."""
    return range(1, 13)


def month_ends() -> list[tuple[int, int]]:
    """Each month of the year, with its last day."""
    return [(j, date_at(j)) for j in months()]


def lines() -> tuple[str, ...]:
    """The lines of cash flow."""
    return ("premiums", "expenses", "death_claims", "surrenders", "maturities")


def year_paid(line: str) -> float:
    """A line of the year's cash flow, as the policies' terms give it."""
    return sum(paid(line, j) for j in months())


def booked_share(line: str) -> float:
    """A line as the accounts give it, over the same for the whole book on the policies' terms."""
    if any(each not in lines() or each == "expenses" for each in keys(amounts_paid)):
        raise ValueError("amounts_paid has only premiums, death_claims, surrenders and maturities")
    if line != "expenses" and line not in keys(amounts_paid):
        return 1.0
    amount = actual_expenses() if line == "expenses" else amounts_paid(line)
    modelled = Book.given(shown_group="all", product_group="all").year_paid(line)
    if modelled == 0 and amount > 0:
        raise ValueError(
            "the accounts have an amount for this line, but no policy gives rise to it"
        )
    return amount / modelled if modelled != 0 else 1.0


def booked(line: str, j: int) -> float:
    """A line of cash flow in month j, scaled to agree with the accounts."""
    return paid(line, j) * booked_share(line)


def year_booked(line: str) -> float:
    """The same for the year."""
    return sum(booked(line, j) for j in months())


def accumulated(line: str, interest: str) -> float:
    """Income of a line on the policies' terms, with expected or actual interest to the year end."""
    early = 1 if line in ("premiums", "expenses") else 0
    total = sum(paid(line, j) * year_growth(interest, 12 - j + early) for j in months())
    return total if line == "premiums" else -total


def year_growth(interest: str, span: int) -> float:
    """What 1 grows to over so many months of the year, at expected or at actual interest."""
    if interest == "expected":
        return accumulation(0, span)
    return (1 + actual_earned_rate()) ** (span / 12)


def booked_cash() -> float:
    """Income less outgo as in the accounts, with actual interest to the end of the year."""
    return sum(accumulated(line, "actual") * booked_share(line) for line in lines())


def run_value(run: str, column: str, cohort: str) -> float:
    """The year's profit, or the closing vif, of the old or the new policies in a run."""
    if column == "vif":
        return result(run, "vif", cohort)
    brought_forward = reserve(0, "old") * accumulation(0, 12) if cohort == "old" else 0.0
    return brought_forward + result(run, "cash", cohort) - result(run, "reserve", cohort)


def both(run: str, column: str) -> float:
    """The same for both."""
    return run_value(run, column, "old") + run_value(run, column, "new")


def expense_profit() -> float:
    """Profit from expenses below those expected of the policies that were in force."""
    return accumulated("expenses", "expected") * (booked_share("expenses") - 1)


def interest_profit() -> float:
    """Profit from interest above that expected."""
    on_reserve = reserve(0, "old") * (year_growth("actual", 12) - year_growth("expected", 12))
    return on_reserve + sum(
        (accumulated(line, "actual") - accumulated(line, "expected"))
        * (booked_share(line) if line == "expenses" else 1.0)
        for line in lines()
    )


def closing_value(column: str, cohort: str) -> float:
    """What a cohort of the closing extract adds to the year's profit, or to the closing vif."""
    return vif(1, cohort) if column == "vif" else -reserve(1, cohort)


def reconciled_value(column: str) -> float:
    """The same for all that reconciles."""
    return closing_value(column, "old") + closing_value(column, "new")


def alterations(column: str) -> float:
    """Effect of giving the survivors their terms in the closing extract."""
    measure, sign = ("vif", 1) if column == "vif" else ("reserve", -1)
    survivors = result("lapses", measure, "old") + result("lapses", measure, "new")
    return reconciled_value(column) - sign * survivors


def unreconciled(column: str) -> float:
    """Effect of the policies that do not reconcile, with none of their cash flows."""
    closing = at(1).closing_value(column, "unreconciled")
    if column == "vif":
        return closing - vif(0, "unreconciled")
    return closing + reserve(0, "unreconciled") * year_growth("actual", 12)


def year_profit() -> float:
    """Profit of the year, from the two extracts and the year's cash flows."""
    return reserve(0) * year_growth("actual", 12) + booked_cash() - at(1).reserve(1)


def steps() -> tuple[str, ...]:
    """The rows that explain the year."""
    expected = ("opening", "expected", "new_business")
    experience = ("mortality", "lapses", "expenses", "interest", "alterations")
    return expected + experience + ("assumptions", "unreconciled")


def movement(row: str, column: str) -> float:
    """A row of the analysis, in the column profit, vif or total."""
    if column == "total":
        return movement(row, "profit") + movement(row, "vif")
    if row == "opening":
        return vif(0) if column == "vif" else 0.0
    if row == "expected":
        return run_value("expected", column, "old") - (vif(0, "old") if column == "vif" else 0.0)
    if row == "new_business":
        return run_value("expected", column, "new")
    if row in ("mortality", "lapses"):
        return both(row, column) - both("expected" if row == "mortality" else "mortality", column)
    if row == "expenses":
        return expense_profit() if column == "profit" else 0.0
    if row == "interest":
        return interest_profit() if column == "profit" else 0.0
    if row == "alterations":
        return alterations(column)
    if row == "assumptions":
        return at(1).reconciled_value(column) - reconciled_value(column)
    if row == "unreconciled":
        return unreconciled(column)
    if row == "unexplained":
        return round(movement("closing", column) - sum(movement(e, column) for e in steps()), 4)
    return at(1).vif(1) if column == "vif" else year_profit()


def basis_groups() -> list[tuple[int, str]]:
    """Each group of the closing basis, with its place from 1."""
    return [(k + 1, keys(closing_basis)[k]) for k in range(len(keys(closing_basis)))]


def basis_change(k: int, column: str) -> float:
    """Effect of the kth group of the closing basis, after those above it; at 0, of the curve."""
    if column == "total":
        return basis_change(k, "profit") + basis_change(k, "vif")
    before = after(k - 1).reconciled_value(column) if k > 0 else reconciled_value(column)
    return after(k).reconciled_value(column) - before


def reconciliation(row: str, measure: str) -> float:
    """A row of the movement in the policies, the sum_assured or the annual_premium."""
    if row in ("opening", "closing"):
        return size(measure, 0 if row == "opening" else 1)
    if row == "new_business":
        return sum(ended(measure, each, "new") for each in ("death", "lapse", "survival"))
    if row == "alterations":
        return size(measure, 1, "old") - ended(measure, "survival", "old")
    if row == "unreconciled":
        return size(measure, 1, "unreconciled") - size(measure, 0, "unreconciled")
    return -ended(measure, row, "old") - ended(measure, row, "new")


def exit_ratio(reason: str, by: str = "all", key: int = 0) -> float | str:
    """Actual exits over expected, by death or by lapse, in one band."""
    actual, expected = (
        exit_count("actual", reason, by, key),
        exit_count("expected", reason, by, key),
    )
    return actual / expected if expected != 0 else "none expected"
