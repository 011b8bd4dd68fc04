"""Margin on Services for each product group of a book, over the year from time 0 to time 1.

The year's new business has its own margin until the year end, set so that no profit arises at
issue. If it loses, the loss is recognised at once. With no opening margins given, the opening
liability is taken to be the reserve, or the best estimate liability if that is greater.
"""

from formulas.reporting.margins import (
    capitalised_losses,
    experience_profit,
    margin_rate,
    margins,
    market_profit,
    reserve,
)
from formulas.reporting.respreading import loss_recognised, loss_reversed
from lifecells import Input, Space, keys

Book = Space()
Services = Space()

product_group = Input("Set by the reruns for margins; otherwise all", text=True)
opening_margin = Input(
    "Margin on each unit of the carrier", by="group", low=0, optional=True, gaps=True
)
opening_losses = Input("Losses capitalised", by="group", low=0, optional=True, gaps=True)


def BEL(t: int) -> float:
    """Best estimate liability at a date, on its own basis."""
    return Book.at(t).balance("BEL", t)


def carrier_value(t: int) -> float:
    """Value of the profit carrier at a date, on its own basis."""
    return Book.at(t).balance("carrier_value", t)


def market() -> Space:
    """The book on the opening basis, but for the interest of the closing one."""
    closing = Book.at(1)
    return Book.after(0).given(
        earned_rate=closing.earned_rate(), interest_shift=closing.interest_shift()
    )


def market_BEL(t: int) -> float:
    """Closing best estimate liability on that basis."""
    return market().balance("BEL", 1)


def opening_margins() -> float:
    """Value of the margins at the opening date."""
    if any(
        each not in Book.product_groups() for each in keys(opening_losses) if opening_losses(each)
    ):
        raise ValueError("opening_losses has a loss for a group that is not in the book")
    if len(keys(opening_margin)) == 0:
        return max(Book.reserve(0) - BEL(0), 0.0)
    return opening_margin(product_group()) * carrier_value(0) if carrier_value(0) > 0 else 0.0


def new_business_cost() -> float:
    """Best estimate liability of the new business at issue, with interest to the year end."""
    return Book.result("expected", "BEL", "new") - Book.result("expected", "cash", "new")


def new_business_loss() -> float:
    """Loss recognised on the new business."""
    return max(new_business_cost(), 0.0)


def new_margin_rate() -> float:
    """Margin on each unit of the new business's carrier."""
    carrier = Book.result("expected", "carrier", "new") + Book.result(
        "expected", "carrier_value", "new"
    )
    return -new_business_cost() / carrier if new_business_cost() < 0 else 0.0


def margins_on(whole: float, new: float) -> float:
    """Margins on a carrier, of which some is the new business's."""
    return margin_rate(0) * (whole - new) + new_margin_rate() * new


def margins_available(t: int) -> float:
    """Value of the margins at a date, before they are spread again."""
    if t == 0:
        return opening_margins()
    return margins_on(
        market().balance("carrier_value", 1), market().balance("carrier_value", 1, "new")
    )


def bel_change(t: int) -> float:
    """Rise in the best estimate liability from assumptions other than interest."""
    return BEL(1) - market_BEL(1) if t == 1 else 0.0


def prior_loss(t: int) -> float:
    """Capitalised losses that a change at this date can reverse."""
    if t == 1:
        return capitalised_losses(0) + new_business_loss()
    return opening_losses(product_group()) if product_group() in keys(opening_losses) else 0.0


def planned_profit(t: int) -> float:
    """Margins planned for release in the year."""
    old, new = Book.result("expected", "carrier", "old"), Book.result("expected", "carrier", "new")
    return margins_on(old + new, new)


def liability_on_old_basis(t: int) -> float:
    """Policy liability of the closing extract, on the opening basis and margins."""
    whole, new = Book.balance("carrier_value", 1), Book.balance("carrier_value", 1, "new")
    return Book.balance("BEL", 1) + margins_on(whole, new)


def fund(t: int) -> float:
    """The opening liability and the year's cash flows, with interest, and any loss made good."""
    return reserve(0) * Book.year_growth("actual", 12) + Book.booked_cash() + new_business_loss()


def line(row: str) -> float:
    """A row of the report for one group."""
    t = 0 if row in ("opening_bel", "opening_margins", "opening_liability") else 1
    if row in ("opening_bel", "closing_bel"):
        return BEL(t)
    if row in ("opening_margins", "closing_margins"):
        return margins(t)
    if row in ("opening_liability", "closing_liability"):
        return reserve(t)
    if row == "planned_profit":
        return planned_profit(1)
    if row == "experience_profit":
        return experience_profit(1)
    if row == "market_profit":
        return market_profit(1)
    if row == "loss_recognition":
        return loss_reversed(1) - loss_recognised(1) - new_business_loss()
    if row == "capitalised_losses":
        return capitalised_losses(1)
    return fund(1) - new_business_loss() - reserve(1)


def of_group(name: str) -> Space:
    """This valuation for one product group, whichever group of results is shown."""
    return Services.given(product_group=name, shown_group="all")


def total(row: str) -> float:
    """A row for the office. No group's margins absorb another's loss."""
    return sum(of_group(name).line(row) for name in Book.product_groups())
