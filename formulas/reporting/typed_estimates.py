"""IFRS 17: a group's cash flows as tables by year, with later revisions and actual amounts.

Premiums and acquisition cash flows fall at the start of a year. A year goes as last expected,
unless its actual amount is given.
"""

from lifecells import Input, Table, keys

premiums = Input("Premiums expected", by="year", low=0, optional=True)
claims = Input("Claims expected, with any investment component", by="year", low=0, optional=True)
investment_component = Input(
    "The part of the claims that is repaid in any event", by="year", low=0, optional=True
)
expenses = Input("Expenses expected, other than acquisition", by="year", low=0, optional=True)
acquisition_cash_flows = Input("Acquisition cash flows expected", by="year", low=0, optional=True)
risk_adjustment = Input("Risk adjustment at the start of the year", by="year", low=0, optional=True)
coverage_units = Input("Cover given in the year; equal if absent", by="year", low=0, optional=True)
revisions = Input(
    "New estimate of a line for a later year, made at the end of year `at`",
    by=("line", "at", "year"),
    low=0,
    optional=True,
    gaps=True,
)
actuals = Input("What a line turned out at", by=("line", "year"), low=0, optional=True, gaps=True)
claims_paid_at = Input("Share of the year that has passed when claims are paid", low=0, high=1)
expenses_paid_at = Input("The same for expenses", low=0, high=1)


def lines() -> tuple[str, ...]:
    """The names of the tables."""
    return (
        "premiums",
        "claims",
        "investment_component",
        "expenses",
        "acquisition_cash_flows",
        "risk_adjustment",
        "coverage_units",
    )


def table_of(line: str) -> Table:
    """The table of a line."""
    if line in ("premiums", "claims"):
        return premiums if line == "premiums" else claims
    if line in ("investment_component", "expenses"):
        return expenses if line == "expenses" else investment_component
    if line == "acquisition_cash_flows":
        return acquisition_cash_flows
    return risk_adjustment if line == "risk_adjustment" else coverage_units


def entries() -> int:
    """How many amounts are typed."""
    typed = sum(len(keys(table_of(line))) for line in lines())
    return typed + len(keys(revisions)) + len(keys(actuals))


def last_year() -> int:
    """The last year of the claims, with which every other table must agree."""
    final = len(keys(claims))
    if final == 0:
        raise ValueError("give either claims, by year, or a file of policies")
    if any(len(keys(table_of(line))) not in (0, final) for line in lines()):
        raise ValueError("each table by year must have the same years as claims, or be none")
    if any(not 1 <= year <= final for line in lines() for year in keys(table_of(line))):
        raise ValueError("the years of each table run from 1; year 1 starts at time 0")
    if any(key[0] not in lines() for key in keys(revisions)):
        raise ValueError("a line of revisions is not the name of a table, such as claims")
    if any(not 1 <= key[1] < key[2] <= final for key in keys(revisions)):
        raise ValueError("revisions are made at the end of a year, for a later year of the claims")
    if any(key[0] not in lines() or key[0] == "risk_adjustment" for key in keys(actuals)):
        raise ValueError("a line of actuals is not a cash flow, such as claims, or coverage_units")
    if any(not 1 <= key[1] <= final for key in keys(actuals)):
        raise ValueError("actuals has a year that claims does not have")
    return final


def revised_at(s: int) -> int:
    """Time of the latest estimates by time s."""
    return max([0] + [key[1] for key in keys(revisions) if key[1] <= s])


def estimate(line: str, s: int, t: int) -> float:
    """A line of year t, as estimated at time s."""
    if (line, s, t) in keys(revisions):
        return revisions(line, s, t)
    if s > 0:
        return estimate(line, revised_at(s - 1), t)
    if len(keys(table_of(line))) > 0:
        return table_of(line)(t)
    return 1.0 if line == "coverage_units" else 0.0


def actual(line: str, t: int) -> float:
    """A line of year t, as it turned out."""
    amount = actuals(line, t) if (line, t) in keys(actuals) else estimate(line, t - 1, t)
    if line == "investment_component" and amount > actual("claims", t):
        raise ValueError("the actual investment_component is more than the claims that include it")
    return amount


def payments_a_year() -> int:
    """Each line is paid once a year."""
    return 1


def payment(line: str, s: int, t: int, j: int) -> float:
    """The one payment of year t, as estimated at time s."""
    if line == "investment_component" and estimate(line, s, t) > estimate("claims", s, t):
        raise ValueError("investment_component is more than the claims that include it")
    return estimate(line, s, t)


def paid_at(line: str, j: int) -> float:
    """Share of the year that has passed when a line is paid."""
    if line in ("claims", "investment_component"):
        return claims_paid_at()
    return expenses_paid_at() if line == "expenses" else 0.0
