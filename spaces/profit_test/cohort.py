"""The cash flows that make up the profit signature: those of Policy, for one policy issued."""

from lifecells import Space

Policy = Space()


def expenses(t: int) -> float:
    """Expenses at the start of year t, or at time 0."""
    return Policy.in_force(t) * Policy.expense(t)


def interest(t: int) -> float:
    """Interest earned in year t."""
    return Policy.in_force(t) * Policy.policy_interest(t)


def claims(t: int) -> float:
    """Death, surrender and maturity claims at the end of year t."""
    return Policy.in_force(t) * Policy.claim_cost(t)


def reserve_increase(t: int) -> float:
    """Increase in reserves over year t."""
    return Policy.in_force(t) * (Policy.closing_reserve(t) - Policy.opening_reserve(t))
