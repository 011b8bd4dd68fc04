"""IFRS 17: a group's cash flows as monthly totals over a file of policies.

Every year goes as expected. The closing basis gives new estimates at the end of year 1.
"""

from lifecells import Input, keys

policies = Input("The policies, or none for typed cash flows", policies="Policy")
closing_basis = Input("Inputs that change at the end of year 1", changes=True)
shown_group = Input("The group to measure, or all for the whole file as one", text=True)


def policy_count() -> float:
    """Policies in the file."""
    return sum(1.0 for p in policies())


def covered(t: int) -> float:
    """Policies of the group whose term reaches into year t."""
    shown = shown_group()
    return sum(1.0 for p in policies() if p.is_member(shown) and p.months_left() > 12 * (t - 1))


def last_year() -> int:
    """The last year of cover of any policy in the group."""
    final = sum(1 if covered(t) > 0 else 0 for t in range(1, 131))
    if final == 0 and policy_count() == 0:
        raise ValueError("give either claims, by year, or a file of policies")
    if final == 0:
        raise ValueError("no policy is in shown_group; its spelling must be that of the file")
    return final


def revised_at(s: int) -> int:
    """Time of the latest estimates by time s."""
    return min(s, 1) if len(keys(closing_basis)) > 0 else 0


def payments_a_year() -> int:
    """Cash flows are monthly."""
    return 12


def payment(line: str, s: int, t: int, j: int) -> float:
    """A line of month j of year t, as estimated at time s, which is 0 or 1."""
    shown, month = shown_group(), 12 * (t - 1) + j
    if line == "acquisition_cash_flows" and month > 1:
        return 0.0
    if s == 0:
        return sum(p.group_flow(line, 0, month) for p in policies() if p.is_member(shown))
    return sum(
        p.staying(0, 12) * p.given(closing_basis()).group_flow(line, 12, month)
        for p in policies()
        if p.is_member(shown)
    )


def paid_at(line: str, j: int) -> float:
    """Share of the year gone at a payment. Claims end their month, and other lines start it."""
    return j / 12 if line in ("claims", "investment_component") else (j - 1) / 12


def estimate(line: str, s: int, t: int) -> float:
    """A line of year t, as estimated at time s. A book has no risk adjustment of its own."""
    if line == "risk_adjustment":
        return 0.0
    if s != revised_at(s):
        return estimate(line, revised_at(s), t)
    return sum(payment(line, s, t, j) for j in range(1, 13))


def actual(line: str, t: int) -> float:
    """A line of year t, as expected at its start."""
    return estimate(line, t - 1, t)
