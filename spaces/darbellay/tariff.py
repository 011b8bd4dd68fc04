"""Premium by the equivalence principle, and reserve per policy. No scenario changes them."""

from formulas.reserves.net_premium import benefit_value, net_premium_reserve, premium_annuity
from lifecells import Parameter, override

from ._business import basis, term

business = Parameter(
    "app1; profitable or non_profitable; endowment, single, term or annuity", example="endowment"
)


def business_name() -> str:
    """The business priced."""
    return business


def entry_age() -> int:
    """Age at entry."""
    return basis().entry_age()


def valuation_rate() -> float:
    """The technical rate."""
    return basis().technical_rate()


def valuation_qd(t: int) -> float:
    """Rate of mortality of the pricing basis in policy year t."""
    return basis().mortality(entry_age() + t - 1)


def is_single_premium() -> bool:
    """Whether the whole premium is paid at issue."""
    return business in ("single", "annuity")


def sum_assured() -> float:
    """Benefit on death."""
    return 0.0 if business == "annuity" else basis().amount()


@override
def maturity_benefit() -> float:
    """Benefit on survival to the end of the term."""
    return 0.0 if business == "term" else sum_assured()


def survival_benefit(t: int) -> float:
    """Annuity or maturity paid to a policy in force at the end of policy year t."""
    if business == "annuity":
        return basis().amount()
    return maturity_benefit() if t == term() else 0.0


def annuity_in_arrears(t: int) -> float:
    """Value at the end of policy year t of 1 at each later year end, on the pricing basis."""
    if t >= term():
        return 0.0
    return (1 - valuation_qd(t + 1)) * (1 + annuity_in_arrears(t + 1)) / (1 + valuation_rate())


def cover_value(t: int) -> float:
    """Value at the end of policy year t of all later benefits, on the pricing basis."""
    return basis().amount() * annuity_in_arrears(t) if business == "annuity" else benefit_value(t)


def administration_value(t: int) -> float:
    """Value at the end of policy year t of the later administration loadings, gamma."""
    if business == "annuity":
        return basis().gamma() * cover_value(t)
    return basis().gamma() * sum_assured() * premium_annuity(t)


def premium_loading() -> float:
    """Share of each premium that is a loading: beta in application 1, or the annuity's alpha."""
    if business == "app1":
        return basis().beta()
    return basis().alpha() if business == "annuity" else 0.0


def initial_loading() -> float:
    """Acquisition loading on the sum assured, alpha."""
    return basis().alpha() * sum_assured()


def payment_value() -> float:
    """Value at issue of premiums of 1, on the pricing basis."""
    return 1.0 if is_single_premium() else premium_annuity(0)


def premium() -> float:
    """Gross premium, yearly or single, whose value equals that of the benefits and loadings."""
    needed = cover_value(0) + initial_loading() + administration_value(0)
    return needed / ((1 - premium_loading()) * payment_value())


def premium_rate() -> float:
    """Gross premium for a sum assured, or an annuity, of 1."""
    return premium() / basis().amount()


def endowment_value() -> float:
    """Value at issue of an endowment of 1, on the pricing basis: 1 less d times the annuity-due."""
    return 1 - valuation_rate() / (1 + valuation_rate()) * premium_annuity(0)


def value_of_premiums() -> float:
    """Value at issue of the gross premiums, on the pricing basis."""
    return premium() * payment_value()


def value_of_loadings() -> float:
    """Value at issue of all the loadings, on the pricing basis."""
    return initial_loading() + administration_value(0) + premium_loading() * value_of_premiums()


def premium_due(t: int) -> float:
    """Premium due at the start of policy year t."""
    return 0.0 if is_single_premium() and t > 1 else premium()


def unpaid_loading(t: int) -> float:
    """Acquisition loading still to come from the yearly premiums after policy year t."""
    return initial_loading() * premium_annuity(t) / premium_annuity(0)


def policy_value(t: int) -> float:
    """Reserve per policy at the end of policy year t, from 1, before any maturity is paid."""
    if is_single_premium():
        return cover_value(t) + administration_value(t)
    if business == "app1":
        return net_premium_reserve(t)
    return max(net_premium_reserve(t) - basis().zillmer_share() * unpaid_loading(t), 0)
