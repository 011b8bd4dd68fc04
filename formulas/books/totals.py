"""Totals of a book over its two extracts and its exits, on the basis of the run.

Time 0 is the opening date and 1 the closing date. A cohort is old, new, unreconciled or all.
A year is followed from the opening rows of old policies, and from the later rows of new ones.
"""

from formulas.books.review_year import closing_curve
from lifecells import Input, Space, keys

Book = Space()
Policy = Space()

opening_policies = Input(
    "Extract at the opening date",
    policies="Policy",
    faults=("is_issued_after_opening", "had_matured", "vanishes"),
)
closing_policies = Input(
    "Extract at the closing date",
    policies="Policy",
    faults=(
        "is_issued_after_opening",
        "is_issued_after_closing",
        "has_matured",
        "appears",
        "exits_and_stays",
    ),
)
exits = Input(
    "Deaths and lapses of the year",
    policies="Policy",
    faults=("is_issued_after_closing", "appears", "exits_out_of_time"),
)
closing_basis = Input("Inputs that change at the closing date", changes=True)
risk_discount_rate = Input("Return required on capital", unit="rate", low=0, high=1)
shown_group = Input("The group that results are for, or all", text=True)
product_group = Input("Set by the reruns for margins; otherwise all", text=True)


def groups() -> list[str]:
    """The groups by which results are split."""
    return sorted({p.group() for p in opening_policies() + closing_policies() + exits()})


def product_groups() -> list[str]:
    """The groups that each have a margin of their own."""
    return sorted({p.margin_group() for p in opening_policies() + closing_policies() + exits()})


def part() -> str:
    """The group shown, which must be one of the book's."""
    if shown_group() != "all" and shown_group() not in groups():
        raise ValueError("no policy is in shown_group; its spelling must be that of the files")
    return shown_group()


def after(changes: int) -> Space:
    """The book on the closing curve, if there is one, and the first groups of the closing basis."""
    has_curve = 1 if len(keys(closing_curve)) > 0 else 0
    return Book.given(closing_basis()[:changes], on_closing_curve=has_curve)


def at(t: int) -> Space:
    """The book on the opening basis, 0, or on the closing basis, 1."""
    return after(len(keys(closing_basis))) if t == 1 else Book


def shocked(shock: str) -> Space:
    """The book with mortality, lapses or expenses up a tenth, interest down a point, or risk up."""
    if shock == "mortality":
        return Book.given(mortality_factor=1.1 * Policy.mortality_factor())
    if shock == "lapses":
        return Book.given(lapse_factor=1.1 * Policy.lapse_factor())
    if shock == "expenses":
        return Book.given(expense_factor=1.1 * Policy.expense_factor())
    if shock == "interest":
        return Book.given(interest_shift=Policy.interest_shift() - 0.01)
    return Book.given(risk_discount_rate=risk_discount_rate() + 0.01)


def size(measure: str, t: int, cohort: str = "all") -> float:
    """The policies, sum_assured or annual_premium of an extract."""
    shown, product = part(), product_group()
    if t == 0:
        return sum(
            p.size(measure) for p in opening_policies() if p.is_in(0, cohort, shown, product)
        )
    return sum(p.size(measure) for p in closing_policies() if p.is_in(1, cohort, shown, product))


def reserve(t: int, cohort: str = "all") -> float:
    """Reserve of an extract."""
    shown, product = part(), product_group()
    if t == 0:
        return sum(
            p.month_reserve(p.valuation_month(0))
            for p in opening_policies()
            if p.is_in(0, cohort, shown, product)
        )
    return sum(
        p.month_reserve(p.valuation_month(1))
        for p in closing_policies()
        if p.is_in(1, cohort, shown, product)
    )


def vif(t: int, cohort: str = "all") -> float:
    """Value of in-force of an extract, before tax and the cost of capital."""
    shown, product = part(), product_group()
    if t == 0:
        return sum(
            p.month_vif(p.valuation_month(0))
            for p in opening_policies()
            if p.is_in(0, cohort, shown, product)
        )
    return sum(
        p.month_vif(p.valuation_month(1))
        for p in closing_policies()
        if p.is_in(1, cohort, shown, product)
    )


def balance(measure: str, t: int, cohort: str = "all") -> float:
    """The BEL, carrier_value, capital or capital_cost of an extract."""
    shown, product = part(), product_group()
    if t == 0:
        return sum(
            p.balance(measure, p.valuation_month(0))
            for p in opening_policies()
            if p.is_in(0, cohort, shown, product)
        )
    return sum(
        p.balance(measure, p.valuation_month(1))
        for p in closing_policies()
        if p.is_in(1, cohort, shown, product)
    )


def result(run: str, measure: str, cohort: str) -> float:
    """A run's cash or carrier of the year, or its closing balance, for old or new policies."""
    shown, product = part(), product_group()
    if cohort == "old":
        return sum(
            p.run_result(run, measure)
            for p in opening_policies()
            if p.is_in(0, "old", shown, product)
        )
    return sum(
        p.run_result(run, measure)
        for p in closing_policies() + exits()
        if p.is_in(1, "new", shown, product)
    )


def paid(line: str, j: int) -> float:
    """A line of cash flow in month j of the year, on actual exits."""
    shown, product = part(), product_group()
    return sum(
        p.run_flow("lapses", line, p.opening_month() + j)
        for p in opening_policies()
        if p.is_in(0, "old", shown, product)
    ) + sum(
        p.run_flow("lapses", line, p.opening_month() + j)
        for p in closing_policies() + exits()
        if p.is_in(1, "new", shown, product)
    )


def ended(measure: str, outcome: str, cohort: str) -> float:
    """Size of the old or new policies whose year ended in death, lapse, maturity or survival."""
    shown, product = part(), product_group()
    if cohort == "old":
        return sum(
            p.size(measure)
            for p in opening_policies()
            if p.is_in(0, "old", shown, product) and p.outcome() == outcome
        )
    return sum(
        p.size(measure)
        for p in closing_policies() + exits()
        if p.is_in(1, "new", shown, product) and p.outcome() == outcome
    )


def exit_count(measure: str, reason: str, by: str = "all", key: int = 0) -> float:
    """The actual or the expected exits of the year, by death or by lapse, in one band."""
    shown, product = part(), product_group()
    return sum(
        p.exits_in(measure, reason, by, key)
        for p in opening_policies()
        if p.is_in(0, "old", shown, product)
    ) + sum(
        p.exits_in(measure, reason, by, key)
        for p in closing_policies() + exits()
        if p.is_in(1, "new", shown, product)
    )


def at_sale(measure: str) -> float:
    """The vif, capital_cost or premium_value of the year's new policies, each at its issue."""
    shown, product = part(), product_group()
    return sum(
        p.month_premium_value(0) if measure == "premium_value" else p.balance(measure, 0)
        for p in closing_policies() + exits()
        if p.is_in(1, "new", shown, product)
    )


def run_off(line: str, n: int) -> float:
    """A line of the nth year after the closing date, for the closing extract."""
    shown, product = part(), product_group()
    return sum(
        p.projected(line, p.valuation_month(1), n)
        for p in closing_policies()
        if p.is_in(1, "all", shown, product)
    )


def tranche(line: str, n: int) -> float:
    """A line of the nth year after their sale, for the year's new policies as at issue."""
    shown, product = part(), product_group()
    return sum(
        p.projected(line, 0, n)
        for p in closing_policies() + exits()
        if p.is_in(1, "new", shown, product)
    )


def rows_left_out() -> int:
    """Rows of the three files that were repeated or bad, and are in no total."""
    return (opening_policies() + closing_policies() + exits()).bad_rows()
