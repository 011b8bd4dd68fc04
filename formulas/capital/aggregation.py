"""The life underwriting module of Solvency II: from the losses under shocks to one requirement.

The losses are totals for all the business, so the worst lapse shock is chosen once for all of it.
"""

from lifecells import Input, Required, keys, sqrt

correlation = Input(
    "Correlation of two risks; each pair is needed once",
    by=("risk", "other"),
    low=-1,
    high=1,
    gaps=True,
)

loss = Required("Loss of own funds under a shock at time t", by=("shock", "t"))


def risks() -> tuple[str, ...]:
    """The risks of the module."""
    return ("mortality", "longevity", "disability", "expense", "revision", "lapse", "catastrophe")


def lapse_shocks() -> tuple[str, ...]:
    """The shocks of which the worst gives the capital for lapse risk."""
    return ("lapse_up", "lapse_down", "mass_lapse")


def is_shock(name: str) -> bool:
    """Whether this is the name of a risk or of a lapse shock."""
    return name in risks() or name in lapse_shocks()


def risk_capital(risk: str, t: int) -> float:
    """Capital for one risk at time t, which is never negative."""
    if risk == "lapse":
        return max(loss(risk, t), max(loss(shock, t) for shock in lapse_shocks()), 0.0)
    return max(loss(risk, t), 0.0)


def has_correlation(risk: str, other: str) -> bool:
    """Whether the table has this pair, in this order."""
    return any(key[0] == risk and key[1] == other for key in keys(correlation))


def pair_correlation(risk: str, other: str) -> float:
    """Correlation of two risks, from a whole matrix or from either half of it."""
    if not has_correlation(risk, other):
        return 1.0 if risk == other else correlation(other, risk)
    if risk == other and correlation(risk, other) != 1:
        raise ValueError("the correlation of a risk with itself must be 1")
    if has_correlation(other, risk) and correlation(risk, other) != correlation(other, risk):
        raise ValueError("correlation gives this pair twice, with different values")
    return correlation(risk, other)


def correlated_capital(risk: str, t: int) -> float:
    """Sum of the capital for every risk at time t, each times its correlation with this one."""
    return sum(pair_correlation(risk, other) * risk_capital(other, t) for other in risks())


def life_SCR(t: int) -> float:
    """Capital requirement for life underwriting risk at time t."""
    if any(key[0] not in risks() or key[1] not in risks() for key in keys(correlation)):
        raise ValueError("correlation names a risk that is not one of the life module's seven")
    square = sum(risk_capital(risk, t) * correlated_capital(risk, t) for risk in risks())
    if square < 0:
        raise ValueError("correlation is not a correlation matrix: it gives a negative variance")
    return sqrt(square)


def undiversified_capital(t: int) -> float:
    """Sum of the capital for the risks at time t."""
    return sum(risk_capital(risk, t) for risk in risks())


def diversification(t: int) -> float:
    """What aggregation adds to that sum: nil or less."""
    return life_SCR(t) - undiversified_capital(t)


def allocated_capital(risk: str, t: int) -> float:
    """One risk's share of the requirement at time t, by Euler's rule. The shares add up to it."""
    if life_SCR(t) == 0:
        return 0.0
    return risk_capital(risk, t) * correlated_capital(risk, t) / life_SCR(t)
