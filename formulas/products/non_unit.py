"""A unit-linked policy, year by year: its units, its benefits, and the insurer's non-unit profit.

The units belong to the policyholder. So the insurer's income is the premium that buys no units and
the charges, its claims are the benefits less the units released, and its reserve is the non-unit
reserve. Claims are paid after any charge at the end of the year.
"""

from formulas.lives.decrements import lp, persistency
from formulas.lives.year_end_withdrawals import aqd, aqw
from formulas.products.accumulation_units import (
    accumulation_units,
    opening_accumulation,
    units_bought,
)
from formulas.products.policy import entry_age, sum_assured, term
from formulas.products.profit_test import in_force, zeroised_reserve
from formulas.products.savings_policy import (
    benefit_cost,
    claim_expense,
    expense,
    or_nil,
    premium_due,
    surrender_value,
)
from lifecells import Input, Required, exp, override

allocation_rate = Input(
    "Share of a premium, after the fee, that buys units", by="policy_year", low=0, high=2
)
unit_growth = Input("Return before charges", unit="rate", by="policy_year", low=-1, high=2)
management_charge = Input("Charge, of the fund", unit="rate", by="policy_year", low=0, high=0.5)
charge_timing = Input("When the management charge falls", choices=("start", "end", "continuous"))
fund_fee = Input("Fee paid by cancelling units at the start of every year", low=0)
coi_rate = Input("Mortality charged for cover", by="age", kind="mortality", optional=True)
death_multiple = Input("Multiple of the fund paid on death", low=0, high=10)
maturity_multiple = Input("Multiple of the fund paid at maturity", low=0, high=10)
extra_death_benefit = Input("Amount paid on death on top of the rest", low=0)
maturity_guarantee = Input("Least benefit at maturity", low=0)
death_guarantee_rate = Input("Least paid on death, of premiums paid", unit="rate", low=0, high=5)
maturity_guarantee_rate = Input("Least at maturity, of premiums paid", unit="rate", low=0, high=5)
rollup_rate = Input("Yearly growth of both guarantees", unit="rate", low=0, high=0.5)
reserve_method = override(
    Input("How non-unit reserves are set", choices=("none", "given", "zeroised"))
)
non_unit_reserve = Input("Given reserve for a policy, from time 0", by="time", low=0, optional=True)
is_hedged = Required("Whether a hedge pays for the guarantees")
hedge_outlay = Required("Cost of any hedge, at the start of year 1")

allocated_share = allocation_rate
fund = accumulation_units
opening_fund = opening_accumulation


def retained_share(t: int) -> float:
    """Share of the fund that the management charge of year t leaves."""
    if charge_timing() == "continuous":
        return exp(-management_charge(t))
    return 1 - management_charge(t)


def opening_charge(t: int) -> float:
    """Management charge taken at the start of year t, after the premium."""
    return management_charge(t) * opening_fund(t) if charge_timing() == "start" else 0.0


def cover_charge(t: int) -> float:
    """Charge due at the start of year t for the death benefit that the opening fund lacks."""
    benefit = max(death_multiple() * opening_fund(t), death_floor(t)) + extra_death_benefit()
    return or_nil(coi_rate, entry_age() + t - 1) * max(benefit - opening_fund(t), 0.0)


def accumulation_cancelled(t: int) -> float:
    """Units cancelled at the start of year t. A charge that they cannot meet is waived."""
    return min(opening_charge(t) + fund_fee() + cover_charge(t), opening_fund(t))


def accumulation_growth(t: int) -> float:
    """What 1 of units grows to in year t, after any charge at its end."""
    return (1 + unit_growth(t)) * (1.0 if charge_timing() == "start" else retained_share(t))


def unit_return(t: int) -> float:
    """Return on the units in year t, before any charge at its end."""
    return (opening_fund(t) - accumulation_cancelled(t)) * unit_growth(t)


def closing_charge(t: int) -> float:
    """Management charge that the insurer receives at the end of year t."""
    if t == 0 or charge_timing() == "start":
        return 0.0
    return (opening_fund(t) - accumulation_cancelled(t) + unit_return(t)) * (1 - retained_share(t))


def premiums_paid(t: int) -> float:
    """Premiums of the first t years, rolled up to time t."""
    return (premiums_paid(t - 1) + premium_due(t)) * (1 + rollup_rate()) if t > 0 else 0.0


def death_floor(t: int) -> float:
    """Amount guaranteed on a death in year t."""
    return max(sum_assured() * (1 + rollup_rate()) ** t, death_guarantee_rate() * premiums_paid(t))


def maturity_floor() -> float:
    """Amount guaranteed at maturity."""
    fixed = maturity_guarantee() * (1 + rollup_rate()) ** term()
    return max(fixed, maturity_guarantee_rate() * premiums_paid(term()))


@override
def death_benefit(t: int) -> float:
    """Benefit at the end of year t on a death in it."""
    return max(death_multiple() * fund(t), death_floor(t)) + extra_death_benefit()


@override
def maturity_benefit() -> float:
    """Benefit on survival to the end of the term."""
    return max(maturity_multiple() * fund(term()), maturity_floor())


def unallocated_premium(t: int) -> float:
    """The premium of year t less the units bought: fee, spread and unallocated share."""
    return premium_due(t) - units_bought(t) if t > 0 else 0.0


def opening_charges(t: int) -> float:
    """Charges that the insurer receives from the units at the start of year t."""
    return accumulation_cancelled(t) if t > 0 else 0.0


def hedge_expense(t: int) -> float:
    """Spent on the hedge at the start of year t."""
    return hedge_outlay() if t == 1 else 0.0


@override
def opening_cash(t: int) -> float:
    """Non-unit income less outgo at the start of year t."""
    return unallocated_premium(t) + opening_charges(t) - expense(t) - hedge_expense(t)


@override
def death_cost(t: int) -> float:
    """Death claims at the end of year t, less the units released and what a hedge pays."""
    if t == 0:
        return 0.0
    paid = death_multiple() * fund(t) + extra_death_benefit() if is_hedged() else death_benefit(t)
    return aqd(t) * (paid - fund(t))


@override
def surrender_cost(t: int) -> float:
    """Surrender values at the end of year t, less the units released: negative for a penalty."""
    return aqw(t) * (surrender_value(t) - fund(t)) if t > 0 else 0.0


@override
def maturity_cost(t: int) -> float:
    """Maturity claims at the end of year t, less the units released and what a hedge pays."""
    if t != term():
        return 0.0
    paid = maturity_multiple() * fund(t) if is_hedged() else maturity_benefit()
    return persistency(t) * (paid - fund(t))


@override
def claim_cost(t: int) -> float:
    """Non-unit outgo at the end of year t, less the charge received then."""
    return benefit_cost(t) + claim_expense(t) - closing_charge(t)


@override
def policy_value(t: int) -> float:
    """Non-unit reserve for one policy in force at time t."""
    if t >= term() or reserve_method() == "none":
        return 0.0
    return zeroised_reserve(t) if reserve_method() == "zeroised" else non_unit_reserve(t)


def charges(t: int) -> float:
    """All that the insurer takes from premiums and units in year t, for one policy issued."""
    return in_force(t) * (unallocated_premium(t) + opening_charges(t) + closing_charge(t))


def unit_reserve(t: int) -> float:
    """Units held at time t, after any maturity, for one policy issued."""
    return lp(t) * fund(t) if t < term() else 0.0
