"""One simulated path of interest, deaths and withdrawals for a finite number of lives.

Each has its expected mean, whatever went before. So an amount that is linear in the lives and in
each year's rates, as profit before tax is, has the expected projection as its mean.
"""

from formulas.lives import year_end_withdrawals
from formulas.lives.decrements import lp
from lifecells import Input, Parameter, Required, binomial_quantile, exp, inherit, normal_cdf

inherit(year_end_withdrawals)

path = Parameter("Number of the path, from 1", example=1)

expected = Required("The space whose earned_rate(t), qd(t) and qw(t) are the means")
interest_volatility = Input("Standard deviation of log(1 + return)", unit="rate", low=0, high=0.5)
interest_draws = Required("Standard normal draws for interest", by=("path", "year"))
death_draws = Required("Standard normal draws for deaths", by=("path", "year"))
withdrawal_draws = Required("Standard normal draws for withdrawals", by=("path", "year"))


def earned_rate(t: int) -> float:
    """Return in policy year t. One plus the return is lognormal, and independent between years."""
    shock = interest_volatility() * interest_draws(path, t) - interest_volatility() ** 2 / 2
    return (1 + expected().earned_rate(t)) * exp(shock) - 1


def exposed(t: int, cause: str) -> int:
    """Lives exposed in policy year t: to "death" all who start it, to "withdrawal" survivors."""
    if cause == "death":
        return round(lp(t - 1))
    return exposed(t, "death") - exits(t, "death")


def uniform_draw(t: int, cause: str) -> float:
    """Draw for this cause in policy year t, uniform from 0 to 1: the normal draw's probability."""
    return normal_cdf(death_draws(path, t) if cause == "death" else withdrawal_draws(path, t))


def exits(t: int, cause: str) -> int:
    """Number of lives that leave by this cause in policy year t: the binomial at a uniform draw."""
    rate = expected().qd(t) if cause == "death" else expected().qw(t)
    return binomial_quantile(exposed(t, cause), rate, uniform_draw(t, cause))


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
