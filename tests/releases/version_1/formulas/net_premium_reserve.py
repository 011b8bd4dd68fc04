"""Net premium reserve at policy anniversaries, for level yearly premiums paid throughout.

The benefits are a sum on death and a sum at maturity, so this covers term assurances, pure
endowments and endowments.
"""

from lifecells import Input

valuation_columns = Input("The space of commutation columns on the valuation basis")
entry_age = Input("Age at entry", unit="years", whole=True, low=0, high=120)
term = Input("Term of the policy", unit="years", whole=True, low=1, high=120)
sum_assured = Input("Benefit on death", low=0)
maturity_benefit = Input("Benefit on survival to the end of the term", low=0)


def benefit_value(t: int) -> float:
    """Value of the benefits at the end of policy year t, on the valuation basis."""
    columns, x, n = valuation_columns(), entry_age() + t, term() - t
    on_death = sum_assured() * columns.term_assurance(x, n)
    return on_death + maturity_benefit() * columns.pure_endowment(x, n)


def premium_annuity(t: int) -> float:
    """Value at the end of policy year t of the premiums of 1 still due, on the valuation basis."""
    return valuation_columns().annuity_due(entry_age() + t, term() - t)


def net_premium() -> float:
    """Level yearly premium that buys the benefits on the valuation basis."""
    return benefit_value(0) / premium_annuity(0)


def net_premium_reserve(t: int) -> float:
    """Reserve per policy in force at the end of policy year t, before any maturity is paid."""
    if t == 0:
        return 0.0
    if t >= term():
        return maturity_benefit()
    return benefit_value(t) - net_premium() * premium_annuity(t)
