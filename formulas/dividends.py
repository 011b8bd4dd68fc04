"""Dividends as a share of each year's distributable profit, and the capital that is paid in."""

from lifecells import Input

dividend_rate = Input("Share of a year's distributable profit paid out", unit="rate", low=0, high=1)
surplus = Input("Distributable profit at the end of year t", by="t")
contribution = Input("Capital paid in by shareholders at the end of year t", by="t")


def dividend(t: int) -> float:
    """Dividend paid at the end of year t."""
    return dividend_rate() * max(surplus(t), 0)


def capital_adjustment(t: int) -> float:
    """Capital paid in less the dividend paid out, at the end of year t."""
    return contribution(t) - dividend(t)
