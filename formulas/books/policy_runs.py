"""One policy's year, on expected and on actual exits, and its later years.

A run is expected; or mortality, with actual deaths; or lapses, with actual lapses too.
"""

from formulas.books.policy_record import (
    cause,
    closing_month,
    exit_month,
    in_exits,
    valuation_month,
)
from formulas.books.review_year import accumulation
from formulas.products.monthly_policy import (
    annual_premium,
    death_benefit,
    entry_age,
    last_month,
    month_BEL,
    month_capital,
    month_capital_cost,
    month_carrier,
    month_carrier_value,
    month_claims,
    month_expense,
    month_persistency,
    month_profit,
    month_qd,
    month_qw,
    month_reserve,
    month_vif,
    opening_month,
    policy_year,
    premium_due,
    sum_assured,
    surrender_value,
    survival_benefit,
)


def size(measure: str) -> float:
    """What the policy adds to the policies, the sum_assured or the annual_premium."""
    if measure == "policies":
        return 1.0
    return sum_assured() if measure == "sum_assured" else annual_premium()


def balance(measure: str, m: int) -> float:
    """Its reserve, vif, BEL, carrier_value, capital or capital_cost at the end of month m."""
    if measure == "reserve":
        return month_reserve(m)
    if measure == "vif":
        return month_vif(m)
    if measure == "BEL":
        return month_BEL(m)
    if measure == "carrier_value":
        return month_carrier_value(m)
    return month_capital(m) if measure == "capital" else month_capital_cost(m)


def months_of(n: int) -> range:
    """Its months in the nth year after the one under review, which is 0."""
    start = opening_month() + 12 * n
    return range(max(start, 0) + 1, min(start + 12, last_month()) + 1)


def exits_by(reason: str, m: int) -> float:
    """1 if it is recorded as leaving for this reason in month m."""
    return 1.0 if in_exits() and m == exit_month() and cause() == reason else 0.0


def run_qd(run: str, m: int) -> float:
    """Rate of mortality in month m of a run. After a recorded lapse it is as expected."""
    return month_qd(m) if run == "expected" or m > exit_month() else exits_by("death", m)


def run_qw(run: str, m: int) -> float:
    """Rate of lapse in month m of a run."""
    return exits_by("lapse", m) if run == "lapses" else month_qw(m)


def run_lp(run: str, m: int) -> float:
    """Share in force at the end of month m of a run."""
    if m <= valuation_month(0):
        return 1.0
    return run_lp(run, m - 1) * (1 - run_qd(run, m)) * (1 - run_qw(run, m))


def run_flow(run: str, line: str, m: int) -> float:
    """The premiums, expenses, death_claims, surrenders or maturities of month m of a run."""
    if not valuation_month(0) < m <= last_month():
        return 0.0
    if line == "premiums":
        return run_lp(run, m - 1) * premium_due(m)
    if line == "expenses":
        return run_lp(run, m - 1) * month_expense(m)
    if line == "death_claims":
        return run_lp(run, m - 1) * run_qd(run, m) * death_benefit(m)
    if line == "surrenders":
        return run_lp(run, m - 1) * (1 - run_qd(run, m)) * run_qw(run, m) * surrender_value(m)
    return run_lp(run, m) * survival_benefit(m)


def run_cash(run: str, m: int) -> float:
    """Income less outgo of month m of a run, with expected interest to the end of the year."""
    early = run_flow(run, "premiums", m) - run_flow(run, "expenses", m)
    on_exit = run_flow(run, "death_claims", m) + run_flow(run, "surrenders", m)
    left = closing_month() - m
    late = on_exit + run_flow(run, "maturities", m)
    return early * accumulation(0, left + 1) - late * accumulation(0, left)


def run_result(run: str, measure: str) -> float:
    """A run's cash or carrier of the year, valued at its end; or its closing balance."""
    if measure == "cash":
        return sum(run_cash(run, m) for m in months_of(0))
    if measure == "carrier":
        return sum(
            run_lp(run, m - 1) * month_carrier(m) * accumulation(0, closing_month() - m)
            for m in months_of(0)
        )
    if closing_month() >= last_month():
        return 0.0
    return run_lp(run, closing_month()) * balance(measure, closing_month())


def band(by: str, m: int) -> int:
    """The decade of age, from 20 to 80, or the policy_year, up to 11, of month m; or else 0."""
    if by == "age":
        return min(max((entry_age() + policy_year(m) - 1) // 10, 2), 8) * 10
    return min(policy_year(m), 11) if by == "policy_year" else 0


def exposure(measure: str, reason: str, m: int) -> float:
    """The actual or the expected exits of month m, by death or by lapse."""
    if measure == "actual" or m > exit_month():
        return exits_by(reason, m)
    return month_qd(m) if reason == "death" else month_qw(m) * (1 - exits_by("death", m))


def exits_in(measure: str, reason: str, by: str, key: int) -> float:
    """The same for those months of the year that lie in one band."""
    return sum(exposure(measure, reason, m) for m in months_of(0) if band(by, m) == key)


def lp_from(start: int, m: int) -> float:
    """Share expected to be in force at the end of month m, of those at the end of month start."""
    return 1.0 if m <= start else lp_from(start, m - 1) * month_persistency(m)


def expected_flow(line: str, start: int, m: int) -> float:
    """The premiums, expenses, claims or profit of month m, for a policy in force at start."""
    if line == "premiums":
        return lp_from(start, m - 1) * premium_due(m)
    if line == "expenses":
        return lp_from(start, m - 1) * month_expense(m)
    return lp_from(start, m - 1) * (month_claims(m) if line == "claims" else month_profit(m))


def projected(line: str, start: int, n: int) -> float:
    """The same for year n, with interest on its profit; or a balance at the end of that year."""
    end = closing_month() + 12 * n
    if line == "profit":
        return sum(expected_flow(line, start, m) * accumulation(n, end - m) for m in months_of(n))
    if line in ("premiums", "expenses", "claims"):
        return sum(expected_flow(line, start, m) for m in months_of(n))
    return lp_from(start, end) * balance(line, max(end, 0)) if end < last_month() else 0.0


def closing_reserve() -> float:
    """Reserve at the closing date."""
    return month_reserve(valuation_month(1))


def closing_vif() -> float:
    """Value of in-force at the closing date."""
    return month_vif(valuation_month(1))
