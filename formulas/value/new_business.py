"""Value of future new business: one year's sales, repeated for ever and growing with inflation.

A stream is one set of profits, such as the shareholders' or the estate's.
"""

from lifecells import Input, Required

sales_value = Required("Value, when written, of the first year's sales", by="stream")
stream_rate = Required("Risk discount rate of a stream", unit="rate", by="stream")
inflation = Input("Yearly growth of expenses and of new premiums", unit="rate", low=-0.5, high=0.9)


def selling_rate(stream: str) -> float:
    """Rate at which later years' sales are discounted to the first year's."""
    return stream_rate(stream)


def first_year_value(stream: str) -> float:
    """Value now of the first year's sales, which are written in mid-year."""
    return sales_value(stream) / (1 + stream_rate(stream)) ** (1 / 2)


def has_limit(stream: str) -> bool:
    """Whether sales for ever have a finite value: discount must outrun their growth."""
    return selling_rate(stream) > inflation()


def perpetuity_factor(stream: str) -> float | str:
    """Value of all years' sales, as a multiple of the first year's."""
    if not has_limit(stream):
        return "no limit"
    return (1 + selling_rate(stream)) / (selling_rate(stream) - inflation())


def future_value(stream: str) -> float | str:
    """Value now of the sales of all future years."""
    if not has_limit(stream):
        return "no limit"
    return first_year_value(stream) * float(perpetuity_factor(stream))
