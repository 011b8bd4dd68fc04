"""The product of year_end, as a member of a group. The group's month n runs from time 0."""

from formulas.books import one_extract
from formulas.books.policy_record import group
from formulas.books.policy_runs import lp_from
from formulas.products.monthly_policy import (
    death_benefit,
    month_claims,
    month_expense,
    month_persistency,
    month_qd,
    month_qw,
    opening_month,
)
from lifecells import Input, inherit
from spaces.year_end.policy import (
    expense,
    last_month,
    maturity_benefit,
    premium_due,
    price_level,
    renewal_expense,
    surrender_value,
    survival_benefit,
)

inherit(one_extract)

in_force = Input("The group was recognised before time 0", switch=True)


def is_member(shown: str) -> bool:
    """Whether it is in the group shown, which may be all."""
    return shown in ("all", group())


def months_gone() -> int:
    """Months in force at time 0: the opening date for a group in force, or else its own issue."""
    if in_force() and not 0 < opening_month() < last_month():
        raise ValueError("the policy is not in force twelve months before closing_date")
    if not in_force() and premium_due(1) == 0:
        raise ValueError("a policy that is measured from its issue needs its first premium")
    return opening_month() if in_force() else 0


def months_left() -> int:
    """Months of cover after time 0."""
    return last_month() - months_gone()


def staying(start: int, n: int) -> float:
    """Share in force at the end of the group's month n, of those at the end of its month start."""
    return lp_from(months_gone() + start, months_gone() + n) if n < months_left() else 0.0


def acquisition(m: int) -> float:
    """Initial expense and commission of policy month m: all but the renewal expense."""
    if m > 1:
        return 0.0
    return expense(1) - renewal_expense() / 12 * price_level(-opening_month() // 12)


def repayment(m: int) -> float:
    """Investment component of month m: what is paid on an exit and was due in any event."""
    if m == last_month():
        on_death = month_qd(m) * min(maturity_benefit(), death_benefit(m))
        return on_death + month_persistency(m) * maturity_benefit()
    on_death = month_qd(m) * min(surrender_value(m), death_benefit(m))
    return on_death + (1 - month_qd(m)) * month_qw(m) * surrender_value(m)


def amount(line: str, m: int) -> float:
    """A line of policy month m, for a policy in force at its start."""
    if line == "premiums":
        return premium_due(m)
    if line == "claims":
        return month_claims(m)
    if line == "investment_component":
        return repayment(m)
    if line == "coverage_units":
        return max(death_benefit(m), survival_benefit(m)) / 12
    return month_expense(m) - acquisition(m) if line == "expenses" else acquisition(m)


def group_flow(line: str, start: int, n: int) -> float:
    """A line of the group's month n, for a policy in force at the end of its month start."""
    return staying(start, n - 1) * amount(line, months_gone() + n) if n <= months_left() else 0.0
