"""Universal life, year by year: the account, the benefits that follow from it, and the profit test.

The premium, its charges and the cost of insurance fall at the start of a year, and interest is
credited at its end. The cost of insurance is on the death benefit less the closing account, so the
account is solved for. Type A pays the sum assured on death, and type B the account as well.
"""

from formulas.products.policy import entry_age, sum_assured, term, years
from formulas.products.profit_test import lapse_rate, zeroised_reserve
from formulas.products.savings_policy import or_nil, premium_due, surrender_value
from lifecells import Input, override

benefit_type = Input("A pays the sum assured on death; B adds the account", choices=("A", "B"))
premium_charge_rate = Input("Charge, of a premium", unit="rate", by="policy_year", low=0, high=1)
policy_fee = Input("Charge at the start of a year", by="policy_year", low=0, optional=True)
coi_rate = Input("Mortality charged in the cost of insurance", by="age", kind="mortality")
coi_discount_rate = Input("Interest in the cost of insurance", unit="rate", low=-0.5, high=1)
credited_rate = Input("Interest credited", unit="rate", by="policy_year", low=-0.5, high=1)
corridor_factor = Input(
    "Least benefit, as a multiple of the account", by="policy_year", low=1, high=100, optional=True
)
corridor_by_age = Input(
    "The corridor factor, by age at the start of the year", by="age", low=1, high=100, optional=True
)
no_lapse_years = Input("Years of cover even with an empty account", whole=True, low=0, high=120)
reserve_method = override(
    Input("What the reserve is", choices=("account", "cash_value", "zeroised"))
)
reserve_share = Input("Share of the account or cash value held", unit="rate", low=0, high=2)


def expense_charge(t: int) -> float:
    """Charges at the start of year t, other than for insurance."""
    return premium_charge_rate(t) * premium_due(t) + or_nil(policy_fee, t)


def opening_fund(t: int) -> float:
    """The account after the premium and expense charge of year t, and not below nil."""
    return max(opening_balance(t), 0.0)


def opening_balance(t: int) -> float:
    """The account after the premium and expense charge of year t."""
    return account_value(t - 1) + premium_due(t) - expense_charge(t)


def corridor(t: int) -> float:
    """Least death benefit of year t, as a multiple of the closing account."""
    return max(or_nil(corridor_factor, t), or_nil(corridor_by_age, entry_age() + t - 1), 1.0)


def cover_price(t: int) -> float:
    """Cost at the start of year t of insuring 1 for the year."""
    return coi_rate(entry_age() + t - 1) / (1 + coi_discount_rate())


def account_on_face(t: int) -> float:
    """The account at the end of year t, if the sum assured sets the death benefit."""
    growth = 1 + credited_rate(t)
    left = (opening_balance(t) - cover_price(t) * sum_assured()) * growth
    if benefit_type() == "B" or left <= 0:
        return left
    if cover_price(t) * growth >= 1:
        return opening_balance(t) * growth
    return left / (1 - cover_price(t) * growth)


def account_on_corridor(t: int) -> float:
    """The account at the end of year t, if the corridor sets the death benefit."""
    growth = 1 + credited_rate(t)
    return opening_balance(t) * growth / (1 + cover_price(t) * growth * (corridor(t) - 1))


def account_value(t: int) -> float:
    """The account at the end of year t. The larger benefit applies, so the smaller account does."""
    return max(min(account_on_face(t), account_on_corridor(t)), 0.0) if t > 0 else 0.0


fund = account_value


@override
def death_benefit(t: int) -> float:
    """Benefit at the end of year t on a death in it."""
    basic = sum_assured() + (account_value(t) if benefit_type() == "B" else 0.0)
    return max(basic, corridor(t) * account_value(t))


def cost_of_insurance(t: int) -> float:
    """Charge for cover at the start of year t, as far as the account can pay it."""
    return min(cover_price(t) * (death_benefit(t) - account_value(t)), opening_fund(t))


def interest_credited(t: int) -> float:
    """Interest added to the account at the end of year t."""
    return credited_rate(t) * (opening_fund(t) - cost_of_insurance(t))


def is_exhausted(t: int) -> bool:
    """Whether the account cannot pay the charges of year t, and no guarantee keeps the cover."""
    return t > no_lapse_years() and account_on_face(t) < -1e-9 * sum_assured()


def exhaustion_year() -> int | str:
    """The first year whose charges the account cannot pay."""
    if not any(is_exhausted(t) for t in years()):
        return "never"
    return min(t if is_exhausted(t) else term() for t in years())


@override
def qw(t: int) -> float:
    """Rate of lapse at the end of year t. All lapse if the account cannot pay for the next year."""
    if t == 1 and is_exhausted(1):
        raise ValueError("the first premium does not pay the first year's charges")
    return 1.0 if t < term() and is_exhausted(t + 1) else or_nil(lapse_rate, t)


@override
def maturity_benefit() -> float:
    """The policies still in force at the end of the term take their cash value."""
    return surrender_value(term())


@override
def policy_value(t: int) -> float:
    """Reserve for one policy in force at time t."""
    if t >= term():
        return 0.0
    if reserve_method() == "zeroised":
        return zeroised_reserve(t)
    if t == 0:
        return 0.0
    held = account_value(t) if reserve_method() == "account" else surrender_value(t)
    return reserve_share() * held
