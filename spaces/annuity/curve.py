"""The yield curve, which every policy shares."""

from formulas.interest import spot_curve
from lifecells import inherit

inherit(spot_curve)


def shown_terms() -> range:
    """The terms for which the curve is shown."""
    return range(1, 121)
