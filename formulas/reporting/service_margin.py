"""IFRS 17: the contractual service margin (CSM) and the loss component of a group.

Each year the margin earns interest, takes the changes for future service, and is then released.
It absorbs a change as the margins of Margin on Services do. Recognition is the change at time 0.
"""

from formulas.reporting.fulfilment import (
    closing_risk,
    current_value,
    estimates,
    expected_service,
    fulfilment_cash_flows,
    in_force,
    last_year,
    locked_in_rate,
    paid,
    risk_release,
    risk_revision,
    value_revision,
    variance,
)
from formulas.reporting.respreading import loss_recognised, loss_reversed, margin_change
from lifecells import Input, keys

opening_balances = Input(
    "The csm, loss_component and unrecovered acquisition at time 0 of a group in force",
    by="balance",
    low=0,
    optional=True,
    gaps=True,
)
premium_variance = Input(
    "The service for which unexpected premiums pay", choices=("future", "current")
)
discount_coverage_units = Input("Coverage units are discounted, at locked-in rates", switch=True)


def brought_in(name: str) -> float:
    """One of the opening balances, or nil if it is not given."""
    if any(each not in ("csm", "loss_component", "acquisition") for each in keys(opening_balances)):
        raise ValueError("opening_balances may have only csm, loss_component and acquisition")
    if len(keys(opening_balances)) > 0 and not in_force():
        raise ValueError("opening_balances need in_force to be 1")
    if len(keys(opening_balances)) == 0 and in_force():
        raise ValueError("a group in force needs opening_balances: its csm or its loss_component")
    return opening_balances(name) if name in keys(opening_balances) else 0.0


def premium_experience(t: int) -> float:
    """Unexpected premiums of year t that are revenue at once."""
    return variance("premiums", t) if premium_variance() == "current" else 0.0


def bel_change(t: int) -> float:
    """Rise at time t in the fulfilment cash flows for future service, at locked-in rates."""
    if t == 0:
        return 0.0 if in_force() else fulfilment_cash_flows(0)
    spent = variance("investment_component", t) + variance("acquisition_cash_flows", t)
    received = variance("premiums", t) - premium_experience(t)
    return value_revision(t) + risk_revision(t) + spent - received


def csm_interest(t: int) -> float:
    """Interest on the margin in year t, at the locked-in rate."""
    return csm(t - 1) * locked_in_rate(t)


def margins_available(t: int) -> float:
    """The margin at time t, before that date's change and release."""
    if t > 0:
        return csm(t - 1) + csm_interest(t)
    if brought_in("csm") > 0 and brought_in("loss_component") > 0:
        raise ValueError("a group cannot have both a csm and a loss_component")
    return brought_in("csm")


def later_units(s: int, t: int) -> float:
    """Coverage units of the years after time t, as estimated at time s."""
    if t >= last_year():
        return 0.0
    units = estimates().estimate("coverage_units", s, t + 1) + later_units(s, t + 1)
    return units / (1 + locked_in_rate(t + 1)) if discount_coverage_units() else units


def release_share(t: int) -> float:
    """Year t's share of its own and later coverage units; 1 if none remain."""
    units, later = paid("coverage_units", t), later_units(t, t)
    return units / (units + later) if later > 0 else 1.0


def csm_release(t: int) -> float:
    """Margin recognised for the service of year t."""
    return (margins_available(t) + margin_change(t)) * release_share(t)


def csm(t: int) -> float:
    """Contractual service margin at time t."""
    return margins_available(t) + margin_change(t) - (csm_release(t) if t > 0 else 0.0)


def loss_base(t: int) -> float:
    """Value at time t of the claims and expenses that pay for cover, and the risk adjustment."""
    return current_value("service", t, t) + closing_risk(t)


def loss_share(t: int) -> float:
    """The loss component's share of the movements of year t."""
    return loss_component(t - 1) / loss_base(t - 1) if loss_base(t - 1) > 0 else 0.0


def loss_finance(t: int) -> float:
    """Its share of the finance expense on those claims and expenses."""
    growth = current_value("service", t - 1, t) - current_value("service", t - 1, t - 1)
    return loss_share(t) * (growth + expected_service(t))


def loss_release(t: int) -> float:
    """Its share of the expected claims, expenses and risk released; all of it if none are left."""
    if loss_base(t - 1) <= 0:
        return loss_component(t - 1)
    return loss_share(t) * (expected_service(t) + risk_release(t))


def prior_loss(t: int) -> float:
    """The loss component at time t, before that date's change."""
    if t == 0:
        return brought_in("loss_component")
    return max(loss_component(t - 1) + loss_finance(t) - loss_release(t), 0.0)


def last_loss(t: int) -> float:
    """A loss from the experience of the last year, which no cover remains to carry."""
    return loss_recognised(t) if t == last_year() else 0.0


def loss_change(t: int) -> float:
    """Loss added to the loss component at time t, less any reversed."""
    return loss_recognised(t) - last_loss(t) - loss_reversed(t)


def loss_component(t: int) -> float:
    """Loss component at time t."""
    return prior_loss(t) + loss_change(t) if t < last_year() else 0.0
