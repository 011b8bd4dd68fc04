"""Measures of a profit signature: present value, rate of return, margin and payback.

The signature is surplus(t) for t from 0, the moment of issue, to last_year().
"""

from formulas.value.in_force import last_year, npv, risk_discount_rate, surplus
from lifecells import Required, irr, irr_count

premiums = Required("Premiums expected at the start of year t, counted from 1", by="t")


def times() -> range:
    """The times at which profit emerges: issue, and the end of each year."""
    return range(last_year() + 1)


def npv_to(t: int) -> float:
    """Value at issue of the profit up to the end of year t."""
    return surplus(0) if t == 0 else npv_to(t - 1) + surplus(t) / (1 + risk_discount_rate()) ** t


def premium_value() -> float:
    """Value at issue of the premiums, at the risk discount rate."""
    return sum(premiums(t + 1) / (1 + risk_discount_rate()) ** t for t in range(last_year()))


def margin() -> float | str:
    """Profit margin: the net present value as a share of the value of the premiums."""
    return "no premiums" if premium_value() == 0 else npv() / premium_value()


def payback() -> int | str:
    """Discounted payback period: years until the profit to date first has a positive value."""
    if all(npv_to(t) >= 0 for t in times()):
        return 0
    if all(npv_to(t) <= 0 for t in times()):
        return "never"
    return min(t if npv_to(t) > 0 else last_year() for t in times())


def largest_surplus() -> float:
    """Size of the largest profit or loss of the signature."""
    return max(abs(surplus(t)) for t in times())


def material_surplus(t: int) -> float:
    """The signature without rounding error, whose sign could add a false rate of return."""
    return surplus(t) if abs(surplus(t)) > 1e-9 * largest_surplus() else 0.0


def return_count() -> int:
    """Number of rates of discount at which the net present value is nil."""
    return irr_count(material_surplus(t) for t in times())


def highest_return() -> float | str:
    """The highest rate of discount at which the net present value is nil."""
    return "does not exist" if return_count() == 0 else irr(material_surplus(t) for t in times())


def internal_return() -> float | str:
    """Internal rate of return: the one rate of discount at which the net present value is nil."""
    return "not unique" if return_count() > 1 else highest_return()
