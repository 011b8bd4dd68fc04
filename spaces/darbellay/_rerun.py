"""A policy of application 3 that meets other experience, on the bonus scale declared at issue."""

from lifecells import Space, inherit

from . import _cash_flows
from ._business import business_name

inherit(_cash_flows)

Policy = Space()


def scenario_name() -> str:
    """Experience is measured against the reference scenario."""
    return "reference"


def expected() -> Space:
    """The profit test on the best-estimate basis."""
    return Policy[business_name(), scenario_name()]


def declared_bonus(t: int) -> float:
    """Bonus per policy in policy year t, as set at issue."""
    return expected().declared_bonus(t)
