"""A year's cash flows at three dates: its start, its middle and its end, with simple interest."""

from lifecells import Input

opening_flow = Input("Income less outgo at the start of year t", by="t")
mid_year_outgo = Input("Outgo in the middle of year t", by="t")
year_end_outgo = Input("Outgo at the end of year t", by="t")
earned_rate = Input("Rate of interest earned in year t", unit="rate", by="t")


def net_cash_flow(t: int) -> float:
    """Income less outgo of year t, without interest."""
    return opening_flow(t) - mid_year_outgo(t) - year_end_outgo(t)


def mean_cash_flow(t: int) -> float:
    """Mean amount that the cash flows of year t leave invested during it."""
    return opening_flow(t) - mid_year_outgo(t) / 2
