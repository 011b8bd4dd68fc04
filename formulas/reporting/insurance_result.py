"""IFRS 17: a group's income statement, and the roll-forward of its balances.

Claims are paid as they are incurred, so the whole liability is for remaining coverage. Profit is
before investment income. A loss at recognition falls in year 1.
"""

from formulas.reporting.fulfilment import (
    closing_risk,
    estimates,
    expected_service,
    fulfilment_cash_flows,
    in_force,
    last_year,
    paid,
    present_value,
    rate_effect,
    risk_release,
    value_interest,
)
from formulas.reporting.service_margin import (
    brought_in,
    csm,
    csm_interest,
    csm_release,
    last_loss,
    loss_change,
    loss_component,
    loss_finance,
    loss_release,
    premium_experience,
)
from lifecells import Input

oci_option = Input("The effect of current rates goes to other comprehensive income", switch=True)


def unrecovered(t: int) -> float:
    """Acquisition cash flows paid by time t, less those recovered."""
    if t > 0:
        return unrecovered(t - 1) + paid("acquisition_cash_flows", t) - amortisation(t)
    return brought_in("acquisition")


def amortisation(t: int) -> float:
    """Acquisition cash flows, past and expected, recovered in year t: evenly over time left."""
    so_far = unrecovered(t - 1) + paid("acquisition_cash_flows", t)
    later = sum(
        estimates().estimate("acquisition_cash_flows", t, year)
        for year in range(t + 1, last_year() + 1)
    )
    return (so_far + later) / (last_year() - t + 1)


def revenue_experience(t: int) -> float:
    """Unexpected premiums for current service, less a shortfall of the last year."""
    return premium_experience(t) - last_loss(t)


def revenue(t: int) -> float:
    """Insurance revenue of year t."""
    released = expected_service(t) + risk_release(t) - loss_release(t) + csm_release(t)
    return released + amortisation(t) + revenue_experience(t)


def incurred(t: int) -> float:
    """Claims and expenses of year t, without the investment component."""
    return paid("claims", t) + paid("expenses", t) - paid("investment_component", t)


def onerous_losses(t: int) -> float:
    """Losses of year t on an onerous group, less reversals."""
    return loss_change(t) + (loss_change(0) if t == 1 else 0.0)


def service_expenses(t: int) -> float:
    """Insurance service expenses of year t."""
    return incurred(t) + amortisation(t) + onerous_losses(t) - loss_release(t)


def service_result(t: int) -> float:
    """Insurance service result of year t."""
    return revenue(t) - service_expenses(t)


def other_income(t: int) -> float:
    """Other comprehensive income of year t."""
    return -rate_effect(t) if oci_option() else 0.0


def finance_expenses(t: int) -> float:
    """Insurance finance expenses of year t, in profit or loss."""
    return value_interest(t) + csm_interest(t) + rate_effect(t) + other_income(t)


def profit(t: int) -> float:
    """Profit of year t."""
    return service_result(t) - finance_expenses(t)


def liability(t: int) -> float:
    """The whole liability at time t. It is an asset if negative."""
    return fulfilment_cash_flows(t) + csm(t)


def remaining_coverage(t: int) -> float:
    """The liability at time t, without its loss component."""
    return liability(t) - loss_component(t)


def coverage_finance(t: int) -> float:
    """All finance expenses of year t but those of the loss component."""
    return finance_expenses(t) - other_income(t) - loss_finance(t)


def balance(name: str, t: int) -> float:
    """The present_value, risk, csm, loss_component or remaining_coverage at time t."""
    if name == "present_value":
        return present_value(t)
    if name == "risk":
        return closing_risk(t)
    if name == "csm":
        return csm(t)
    return loss_component(t) if name == "loss_component" else remaining_coverage(t)


def new_contracts(name: str, t: int) -> float:
    """What the recognition of the group adds to a balance in year t."""
    return balance(name, 0) if t == 1 and not in_force() else 0.0


def opening(name: str, t: int) -> float:
    """A balance brought forward into year t."""
    return balance(name, t - 1) - new_contracts(name, t)
