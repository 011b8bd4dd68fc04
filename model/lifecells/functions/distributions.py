"""The normal and binomial distributions, and percentiles of a sample."""

import math
from collections.abc import Iterable, MutableSequence, Sequence

from lifecells.functions.declaration import declare, whole
from lifecells.functions.rounding import product_error

_ROOT_HALF = 0.7071067811865476
_ROOT_HALF_ERROR = -4.833646656726457e-17
_MOST_TRIALS = 1_000_000_000
# A level this close to a step of the distribution, as a share of the smaller tail, is on it. Else
# rounding would decide such cases as the median of five tosses, and each program differently.
_TIE = 1e-12


def _normal_density(x: float) -> float:
    return math.exp(-x * x / 2) / math.sqrt(2 * math.pi)


@declare(excel="_xlfn.NORM.S.DIST({x},TRUE)", samples=[(1.96,), (0,), (-8,), (-37,), (50,), (-50,)])
def normal_cdf(x: float) -> float:
    """The probability that a standard normal variable is at most x."""
    if abs(x) > 40:
        return 1.0 if x > 0 else 0.0
    # The rounding of erfc's argument would cost three digits in the far tail.
    lost = product_error(x, _ROOT_HALF) + x * _ROOT_HALF_ERROR
    return math.erfc(-x * _ROOT_HALF) / 2 + _normal_density(x) * lost / _ROOT_HALF


@declare(
    excel="_xlfn.NORM.S.INV({level})",
    samples=[(0.995,), (0.5,), (0.4,), (1e-300,), (1 - 2**-30,), (0,), (1,), (-0.5,)],
)
def normal_inverse(level: float) -> float:
    """The x at which `normal_cdf` is this level, which must be above 0 and below 1."""
    if level <= 0 or level >= 1:
        raise ValueError("normal_inverse needs a level above 0 and below 1")
    if level == 0.5:
        return 0.0
    tail = level if level < 0.5 else 1 - level
    # Abramowitz and Stegun's 26.2.23 is right to three places. Halley's steps do the rest.
    t = math.sqrt(-2 * math.log(tail))
    above = 2.515517 + t * (0.802853 + t * 0.010328)
    x = above / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t
    for _ in range(3):
        is_central = tail > 0.25  # Where erf keeps the digits of a small x.
        excess = math.erf(x * _ROOT_HALF) / 2 + (0.5 - tail) if is_central else normal_cdf(x) - tail
        step = excess / _normal_density(x)
        x -= step / (1 + x * step / 2)
    return x if level < 0.5 else -x


def _count_reaching(trials: int, success: float, failure: float, tail: float) -> int:
    """The least count whose cumulative probability reaches the tail, which is up to about a half.

    Each term follows from its neighbour, outwards from the mode and as far as any matters. They
    are scaled by their total, so no factorial or power is needed, and none underflows.
    """
    mode, peak = min(int((trials + 1) * success), trials), 1e250
    count, term, total = mode, peak, peak
    while count < trials and term > peak * 1e-18:
        term *= (trials - count) * success / ((count + 1) * failure)
        count, total = count + 1, total + term
    count, term = mode, peak
    while count > 0:
        lower = term * (count * failure / ((trials - count + 1) * success))
        if lower < peak * 1e-18 * tail:
            break
        count, term, total = count - 1, lower, total + lower
    reached = term
    while reached < tail * total and count < trials:
        term *= (trials - count) * success / ((count + 1) * failure)
        count, reached = count + 1, reached + term
    return count


@declare(
    # Programs differ on what BINOM.INV makes of a probability or a level of 0 or 1.
    excel=(
        f"IF(OR({{trials}}<0,{{trials}}>{_MOST_TRIALS},MIN({{probability}},{{level}})<0,"
        'MAX({probability},{level})>1),VALUE("Error: outside the binomial distribution"),'
        "IF(SIGN(MIN({trials},{probability},{level}))=0,0,IF(MAX({probability},{level})=1,{trials},"
        f"_xlfn.BINOM.INV({{trials}},{{probability}},{{level}}-{_TIE:G}*MIN({{level}},1-{{level}})))))"
    ),
    samples=[
        *[(1000, 0.01, 0.995), (5000, 0.3, 1e-100), (3_000_000, 0.4, 0.005), (2000, 0.999, 0.7)],
        *[(0, 0.3, 0.5), (10, 0, 0.5), (10, 1, 0.5), (10, 0.3, 0), (10, 0.3, 1), (10, 0, 1)],
        *[(10, 1, 0), (1, 0.5, 0.5), (2, 0.5, 0.75), (101, 0.5, 0.5), (2, 0.1, 0.81)],
        *[(-1, 0.3, 0.5), (10.5, 0.3, 0.5), (0, 1.5, 0.5), (10, 0, -0.5), (2e9, 0.5, 0.5)],
    ],
)
def binomial_quantile(trials: int, probability: float, level: float) -> int:
    """The least number of successes whose cumulative probability reaches the level."""
    count = whole(trials)
    if not 0 <= count <= _MOST_TRIALS:
        raise ValueError("binomial_quantile needs from 0 to 1,000,000,000 trials")
    if not (0 <= probability <= 1 and 0 <= level <= 1):
        raise ValueError("binomial_quantile needs a probability and a level from 0 to 1")
    if count == 0 or probability == 0 or level == 0:
        return 0
    if probability == 1 or level == 1:
        return count
    if level <= 0.5:
        return _count_reaching(count, probability, 1 - probability, level * (1 - _TIE))
    return count - _count_reaching(count, 1 - probability, probability, (1 - level) * (1 + _TIE))


def _percentile_of_sorted(ordered: Sequence[float], share: float) -> float:
    if len(ordered) == 0 or share < 0 or share > 1:
        raise ValueError("a percentile needs some values, and a share between 0 and 1")
    for each in ordered:
        if each != each or share != share:
            return math.nan
    position = share * (len(ordered) - 1)
    below, part = ordered[int(position)], position - int(position)
    return below + part * (ordered[int(position) + 1] - below) if part else below


def _percentile_in_place(values: MutableSequence[float], share: float) -> float:
    gap = len(values)
    while gap > 1:  # Shell's sort: numba takes seconds to compile numpy's.
        gap = gap // 3 + 1 if gap > 2 else 1
        for last in range(gap, len(values)):
            at = last
            while at >= gap and values[at - gap] > values[at]:
                values[at - gap], values[at] = values[at], values[at - gap]
                at -= gap
    return _percentile_of_sorted(values, share)


@declare(
    excel="PERCENTILE({values},{share})",
    numba=_percentile_in_place,
    samples=[([3, 1, 4, 1.5], 0.4), ([3, 1, 4, 1.5], 1), ([3, 1, 4, 1.5], 1.5)],
)
def percentile(values: Iterable[float], share: float) -> float:
    """The value below which this share of the values lie, interpolated as by Excel's PERCENTILE."""
    return _percentile_of_sorted(sorted(values), share)
