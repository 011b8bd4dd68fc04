"""Where one policy stands among the two extracts and the exits, and whether they agree on it."""

from formulas.products.monthly_policy import last_month, month_at, opening_month
from lifecells import Input

in_opening = Input("The policy is in the opening extract", listed_in="opening_policies")
in_closing = Input("The policy is in the closing extract", listed_in="closing_policies")
in_exits = Input("The policy is among the exits", listed_in="exits")
exit_date = Input("Date of its exit", date=True, taken_from="exits")
cause = Input("Cause of its exit", choices=("death", "lapse"), taken_from="exits")
split_by = Input("Column by which results are split, or none", text=True)
margins_by = Input("Column that gives the product groups for margins, or none", text=True)
group = Input("The policy's group for results", column_named_by="split_by")
margin_group = Input("The policy's group for margins", column_named_by="margins_by")


def closing_month() -> int:
    """Months in force at the closing date."""
    return opening_month() + 12


def valuation_month(t: int) -> int:
    """Months in force at the opening date, 0, or at the closing date, 1."""
    return max(opening_month() + 12 * t, 0)


def exit_month() -> int:
    """Policy month of the recorded exit; with none, one after the year."""
    return month_at(exit_date()) if in_exits() else closing_month() + 1


def is_issued_after_opening() -> bool:
    """Is in the opening extract, but was issued after the opening date."""
    return in_opening() == 1 and opening_month() < 1


def is_issued_after_closing() -> bool:
    """Was issued after the closing date."""
    return closing_month() < 1


def had_matured() -> bool:
    """Is in the opening extract, but had matured by the opening date."""
    return opening_month() >= last_month()


def has_matured() -> bool:
    """Is in the closing extract, but has matured by the closing date."""
    return closing_month() >= last_month()


def vanishes() -> bool:
    """Is not in the closing extract, but has no exit and has not matured."""
    return not (in_closing() or in_exits() or has_matured())


def exits_and_stays() -> bool:
    """Is in both the exits and the closing extract."""
    return in_exits() == 1 and in_closing() == 1


def appears() -> bool:
    """Is not in the opening extract, but was issued before the year."""
    return in_opening() == 0 and opening_month() >= 1


def exits_out_of_time() -> bool:
    """Has an exit date that is outside the year, before its issue or after its maturity."""
    first, last = valuation_month(0) + 1, min(closing_month(), last_month())
    return in_exits() == 1 and not first <= exit_month() <= last


def is_unreconciled_at_opening() -> bool:
    """Whether its row of the opening extract cannot be followed through the year."""
    has_bad_exit = exits_and_stays() or exits_out_of_time()
    return is_issued_after_opening() or had_matured() or vanishes() or has_bad_exit


def is_unreconciled_at_closing() -> bool:
    """Whether its row of the closing extract, or of the exits, cannot be accounted for."""
    has_bad_issue = is_issued_after_opening() or is_issued_after_closing() or appears()
    has_bad_exit = exits_and_stays() or exits_out_of_time()
    return has_bad_issue or has_bad_exit or (in_closing() == 1 and has_matured())


def status(t: int) -> str:
    """Of its row at the opening date, 0, or of a later one: old, new or unreconciled."""
    if is_unreconciled_at_closing() if t == 1 else is_unreconciled_at_opening():
        return "unreconciled"
    return "old" if in_opening() else "new"


def is_in(t: int, cohort: str, part: str, product_group: str) -> bool:
    """Whether its row is of this status and these groups, any of which may be all."""
    is_grouped = part in ("all", group()) and product_group in ("all", margin_group())
    return is_grouped and (cohort == "all" or cohort == status(t))


def outcome() -> str:
    """What became of it in the year: death, lapse, maturity or survival."""
    if in_exits():
        return cause()
    return "maturity" if has_matured() else "survival"
