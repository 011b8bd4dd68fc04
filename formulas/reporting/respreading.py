"""How profit margins absorb a change in the best estimate liability, for each change k.

A rise uses up the margins, and the rest is a loss at once. A fall first reverses earlier losses,
and the rest goes to the margins.
"""

from lifecells import Required

bel_change = Required("Rise in the best estimate liability from change k", by="k")
margins_available = Required("Value of the margins that can absorb change k", by="k")
prior_loss = Required("Capitalised losses that change k can reverse", by="k")


def loss_recognised(k: int | str) -> float:
    """Loss capitalised because the margins cannot absorb change k."""
    return max(bel_change(k) - margins_available(k), 0.0)


def loss_reversed(k: int | str) -> float:
    """Earlier capitalised losses that change k reverses."""
    return min(max(-bel_change(k), 0.0), prior_loss(k))


def margin_change(k: int | str) -> float:
    """Rise in the value of the margins from change k."""
    return -min(bel_change(k), margins_available(k)) - loss_reversed(k)
