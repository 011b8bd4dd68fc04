"""Changes of assumption at the year end, in order: what margins absorb and what is profit ($m)."""

from formulas.reporting.respreading import loss_recognised, loss_reversed, margin_change
from lifecells import Input, Space

InForce = Space()

interest_bel_change = Input("Rise in the BEL from new interest", unit="$m")
interest_margin_change = Input("Rise in the value of margins from new interest", unit="$m")
expenses_bel_change = Input("Rise in the BEL from new expenses", unit="$m")
expenses_prior_loss = Input("Capitalised losses that lower expenses can reverse", unit="$m", low=0)
mortality_bel_change = Input("Rise in the BEL from new mortality", unit="$m")
mortality_margin_available = Input("Margins that can absorb worse mortality", unit="$m", low=0)
morbidity_bel_change = Input("Rise in the BEL from new morbidity", unit="$m")
lapses_bel_change = Input("Rise in the BEL from new lapse rates", unit="$m")


def changes() -> tuple[str, ...]:
    """The assumptions, in the order in which they are changed."""
    return ("interest", "expenses", "mortality", "morbidity", "lapses")


def bel_change(item: str) -> float:
    """Rise in the best estimate liability from one change."""
    if item == "interest":
        return interest_bel_change()
    if item == "expenses":
        return expenses_bel_change()
    if item == "mortality":
        return mortality_bel_change()
    if item == "morbidity":
        return morbidity_bel_change()
    if item == "lapses":
        return lapses_bel_change()
    raise ValueError("the assumption is interest, expenses, mortality, morbidity or lapses")


def prior_loss(item: str) -> float:
    """Capitalised losses that this change can reverse."""
    return expenses_prior_loss() if item == "expenses" else 0.0


def margins_available(item: str) -> float:
    """Closing margins of the business in force that the earlier changes have left."""
    place = min(k for k in range(len(changes())) if changes()[k] == item)
    earlier = sum(profit_margin(changes()[k]) for k in range(place))
    left = max(InForce["p8"].margins_end() + earlier, 0.0)
    return min(left, mortality_margin_available()) if item == "mortality" else left


def bel(item: str) -> float:
    """Rise in the best estimate liability from one change, or the `total`."""
    return sum(bel_change(each) for each in changes()) if item == "total" else bel_change(item)


def profit_margin(item: str) -> float:
    """Rise in the value of margins. Market interest revalues them; other changes respread them."""
    if item == "total":
        return sum(profit_margin(each) for each in changes())
    return interest_margin_change() if item == "interest" else margin_change(item)


def policy_liability(item: str) -> float:
    """Rise in the policy liability, which is a charge on the year's profit."""
    return bel(item) + profit_margin(item)


def capitalised_losses() -> float:
    """Losses that the margins could not absorb."""
    return sum(loss_recognised(item) for item in changes() if item != "interest")


def loss_reversal() -> float:
    """Earlier losses that are reversed."""
    return sum(loss_reversed(item) for item in changes() if item != "interest")
