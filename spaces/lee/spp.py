"""Profit test of the model single premium policy, in each sensitivity case."""

from lifecells import Input, inherit, override

from . import _emergence, _model_spp
from ._cases import case

inherit(_emergence, _model_spp)

spp_criterion = Input("SPP: target profit, of initial commission", unit="rate", low=0, high=10)


def criterion() -> float:
    """Profit criterion, of initial commission."""
    return spp_criterion()


@override
def spreads_expenses() -> bool:
    """Section 12.2 alone spreads the renewal expense over the months of the year."""
    return case == "spread_expenses"
