"""The company's embedded value, from brought forward to carried forward."""

from lifecells import Input

from ._movement import line

business = Input("The space that holds a cohort's contribution", by="cohort")
net_assets = Input("Shareholders' net assets at the start of the year")
capital_adjustment = Input("Capital injected less dividends, at the year end")
net_assets_rate = Input("Return on shareholders' net assets", unit="rate", low=-0.9, high=1)


def contribution(cohort: str, column: str) -> float:
    """All that a cohort adds to one part of the embedded value in the year."""
    return sum(business(cohort).line(step, column) for step in business(cohort).steps())


def entry(step: str, column: str) -> float:
    """Effect of a step on one part of the embedded value."""
    if step == "opening":
        return net_assets() if column == "net_assets" else business("in_force").line(step, column)
    if step == "net_assets_return":
        return net_assets_rate() * net_assets() if column == "net_assets" else 0.0
    if step == "subtotal":
        added = contribution("in_force", column) + contribution("new", column)
        return line("opening", column) + line("net_assets_return", column) + added
    if step == "capital":
        return capital_adjustment() if column == "net_assets" else 0.0
    if step == "closing":
        return line("subtotal", column) + line("capital", column)
    raise ValueError("the step is opening, net_assets_return, subtotal, capital or closing")
