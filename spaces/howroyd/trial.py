"""The specimen policy at a trial premium rate. Two trials fix the rate that earns the return."""

from lifecells import Parameter, inherit

from . import _specimen

inherit(_specimen)

trial_rate = Parameter("Annual premium per 1,000 of sum assured", example=1)


def premium_rate() -> float:
    """Annual premium per 1,000 of sum assured."""
    return trial_rate
