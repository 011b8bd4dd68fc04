"""Commutation columns, and the annuities and assurances that follow from them."""

from lifecells import Input, Required

q = Required("Rate of mortality at an exact age", unit="rate", by="age")
first_age = Required("Youngest age of the mortality table", unit="years")
interest_rate = Input("Rate of interest of the columns", unit="rate", low=-0.5, high=1)
claim_delay = Required("Time from the start of the year of death to the claim", unit="years")


def l(x: int) -> float:
    """Survivors at exact age x, of one life at the table's first age."""
    if x == first_age():
        return 1.0
    if x < first_age():
        return q(x)  # Outside the table, and so reported as such.
    return l(x - 1) * (1 - q(x - 1))


def v() -> float:
    """Discount factor for one year."""
    return 1 / (1 + interest_rate())


def D(x: int) -> float:
    """Discounted survivors at exact age x."""
    return l(x) * v() ** x


def DH(x: int) -> float:
    """Discounted survivors half a year before exact age x."""
    return (l(x) + l(x - 1)) / 2 * v() ** (x - 1 / 2)


def C(x: int) -> float:
    """Discounted deaths between exact ages x and x + 1."""
    return l(x) * q(x) * v() ** (x + claim_delay())


def annuity_due(x: int, n: int) -> float:
    """Value at age x of 1 a year in advance, for at most n years."""
    return sum(D(age) for age in range(x, x + n)) / D(x)


def term_assurance(x: int, n: int) -> float:
    """Value at age x of 1 on death within n years."""
    return sum(C(age) for age in range(x, x + n)) / D(x)


def pure_endowment(x: int, n: int) -> float:
    """Value at age x of 1 on survival for n years."""
    return D(x + n) / D(x)


def endowment_assurance(x: int, n: int) -> float:
    """Value at age x of 1 on death within n years, or on survival."""
    return term_assurance(x, n) + pure_endowment(x, n)
