"""European puts by the Black-Scholes formula, and the portfolios that replicate them.

A put is named by a word, `option`, and expires at time t, which is above 0. All values are at time
0. The underlying pays nothing out, so take any charges or dividends off its price first.
"""

from lifecells import Input, Required, exp, log, normal_cdf, sqrt

volatility = Input("Yearly volatility of the underlying", unit="rate", low=0.0001, high=2)
risk_free_force = Input("Risk-free force of interest", unit="rate", low=-0.2, high=0.5)
underlying = Required("Price at time 0 of what the put sells at time t", by=("option", "t"))
strike = Required("Price at which the put sells at time t", by=("option", "t"))


def discounted_strike(option: str, t: int) -> float:
    """Value of the strike, at the risk-free rate."""
    return strike(option, t) * exp(-risk_free_force() * t)


def deviation(t: int) -> float:
    """Standard deviation of the logarithm of the underlying's price at time t."""
    return volatility() * sqrt(t)


def d1(option: str, t: int) -> float:
    """The formula's d1, for a strike and an underlying above nil."""
    moneyness = log(underlying(option, t) / discounted_strike(option, t))
    return moneyness / deviation(t) + deviation(t) / 2


def put_bonds(option: str, t: int) -> float:
    """Amount that the replicating portfolio holds in risk-free bonds."""
    if strike(option, t) == 0 or underlying(option, t) == 0:
        return discounted_strike(option, t)
    return discounted_strike(option, t) * normal_cdf(deviation(t) - d1(option, t))


def put_stock(option: str, t: int) -> float:
    """Amount that the replicating portfolio holds in the underlying: negative, as it is short."""
    if strike(option, t) == 0 or underlying(option, t) == 0:
        return 0.0
    return -underlying(option, t) * normal_cdf(-d1(option, t))


def put_value(option: str, t: int) -> float:
    """Value of the put."""
    return put_bonds(option, t) + put_stock(option, t)
