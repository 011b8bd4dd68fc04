"""One simulated path of interest, deaths and withdrawals for a finite number of lives.

Each has its expected mean, whatever went before, unless exits often reach the number of lives. So
an amount that is linear in the lives and in each year's rates, as profit before tax is, has the
expected projection as its mean.
"""

from formulas.lives import year_end_withdrawals
from formulas.lives.decrements import lp
from lifecells import Input, Parameter, Required, exp, inherit, sqrt

inherit(year_end_withdrawals)

path = Parameter("Number of the path, from 1", example=1)

expected = Required("The space whose earned_rate(t), qd(t) and qw(t) are the means")
interest_volatility = Input(
    "Standard deviation of the log of a year's accumulation", unit="rate", low=0, high=0.5
)
interest_draws = Required("Standard normal draws for interest", by=("path", "year"))
death_draws = Required("Standard normal draws for deaths", by=("path", "year"))
withdrawal_draws = Required("Standard normal draws for withdrawals", by=("path", "year"))
death_rounding_draws = Required("Uniform draws that round the deaths", by=("path", "year"))
withdrawal_rounding_draws = Required(
    "Uniform draws that round the withdrawals", by=("path", "year")
)


def earned_rate(t: int) -> float:
    """Return in policy year t. One plus the return is lognormal, and independent between years."""
    shock = interest_volatility() * interest_draws(path, t) - interest_volatility() ** 2 / 2
    return (1 + expected().earned_rate(t)) * exp(shock) - 1


def exposed(t: int, cause: str) -> float:
    """Lives exposed in policy year t: to "death" all who start it, to "withdrawal" survivors."""
    if cause == "death":
        return round(lp(t - 1))
    return exposed(t, "death") - exits(t, "death")


def exits(t: int, cause: str) -> float:
    """Number of lives that leave by this cause in policy year t: approximately binomial.

    The number is (centre + spread x a normal draw) squared, so it cannot be negative. Centre and
    spread give it the binomial's mean, and its variance less the 1/6 that rounding adds. A uniform
    draw then rounds it up or down, which keeps the mean.
    """
    dies = cause == "death"
    rate = expected().qd(t) if dies else expected().qw(t)
    normal = death_draws(path, t) if dies else withdrawal_draws(path, t)
    uniform = death_rounding_draws(path, t) if dies else withdrawal_rounding_draws(path, t)
    mean = exposed(t, cause) * rate
    variance = max(mean * (1 - rate) - 1 / 6, 0)
    centre = sqrt(sqrt(mean**2 - variance / 2))
    spread = sqrt(variance / 2 / (mean + centre**2)) if variance > 0 else 0.0
    return min(int((centre + spread * normal) ** 2 + uniform), exposed(t, cause))


def qd(t: int) -> float:
    """Rate of mortality experienced in policy year t."""
    if exposed(t, "death") == 0:
        return expected().qd(t)
    return exits(t, "death") / exposed(t, "death")


def qw(t: int) -> float:
    """Rate of withdrawal experienced in policy year t."""
    if exposed(t, "withdrawal") == 0:
        return expected().qw(t)
    return exits(t, "withdrawal") / exposed(t, "withdrawal")
