"""The value of 1 a year paid in m instalments, and of claims that are paid within the year.

A year's instalments are worth `opening_weight` times the yearly rate payable at its start, and
`closing_weight` times that expected at its end. `delay` is 0 in advance and 1 in arrears.
"""

from lifecells import Input, log

valuation_rate = Input("Interest for premiums and reserves", unit="rate", low=-0.5, high=1)
fractional_method = Input("How instalments are valued", choices=("woolhouse", "udd"))
claim_timing = Input("When death claims are paid", choices=("year_end", "mid_year", "immediate"))


def v() -> float:
    """Discount factor for one year."""
    return 1 / (1 + valuation_rate())


def mean_time(m: int, delay: int) -> float:
    """Average time from the start of a year to its instalments."""
    return (m - 1 + 2 * delay) / (2 * m)


def certain_year(m: int, delay: int) -> float:
    """Value at the start of a year of its instalments, if they are certain."""
    return sum(v() ** ((j + delay) / m) for j in range(m)) / m


def closing_weight(m: int, delay: int) -> float:
    """Value at the start of a year of 1 a year expected to be payable at its end."""
    if fractional_method() == "woolhouse":
        return mean_time(m, delay) * v()
    return sum((j + delay) / m * v() ** ((j + delay) / m) for j in range(m)) / m


def opening_weight(m: int, delay: int) -> float:
    """Value at the start of a year of 1 a year that is then payable."""
    if fractional_method() == "woolhouse":
        return 1 - mean_time(m, delay)
    return certain_year(m, delay) - closing_weight(m, delay)


def claim_discount() -> float:
    """Value at the start of a year of 1 paid on a death in it."""
    if claim_timing() == "mid_year":
        return v() ** 0.5
    if claim_timing() == "immediate" and abs(valuation_rate()) > 1e-9:
        return v() * valuation_rate() / log(1 + valuation_rate())
    return v()
