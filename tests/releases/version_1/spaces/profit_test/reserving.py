"""The same policy on a given reserve method, so that the methods can be compared."""

from lifecells import Parameter, inherit

from . import policy

inherit(policy)

method = Parameter("net_premium, zeroised or none", example="zeroised")


def reserve_method() -> str:
    """The method of this copy, in place of the input."""
    return method
