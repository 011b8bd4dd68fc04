"""One group of contracts under the general model of IFRS 17."""

from formulas.reporting import insurance_result
from lifecells import Space, inherit

inherit(insurance_result)

Book = Space()
Typed = Space()


def estimates() -> Space:
    """The typed cash flows if there are any, and otherwise the file of policies."""
    if Typed.entries() == 0:
        return Book
    if Book.policy_count() > 0:
        raise ValueError("with policies, set claims and every other typed table to none")
    return Typed
