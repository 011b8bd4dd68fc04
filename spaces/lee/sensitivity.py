"""The sensitivity cases of section 10: each reruns a unit-linked plan with one change."""

from lifecells import Input, Space

from ._plans import model_policy

age_shift = Input("Sensitivity: years older or younger", unit="years", whole=True, low=0, high=60)
low_growth = Input("Sensitivity: lower unit growth", unit="rate", low=-0.5, high=0.9)
low_inflation = Input("Sensitivity: inflation with lower growth", unit="rate", low=-0.5, high=0.9)
low_risk_discount_rate = Input("Risk discount rate with lower growth", unit="rate", low=0, high=1)
high_initial_expense = Input("Sensitivity: higher initial expense", unit="£", low=0)
low_expense_relief = Input("Relief with the higher initial expense", unit="rate", low=0, high=1)
high_renewal_expense = Input("Sensitivity: higher renewal expense", unit="£", low=0)


def rerun(plan: str, case: str) -> Space:
    """The profit test of a plan's model policy in this case."""
    policy = model_policy(plan)
    if case == "standard":
        return policy
    if case == "double_premium":
        return policy.given(premium=policy.premium() * 2)
    if case == "half_premium":
        return policy.given(premium=policy.premium() / 2)
    if case == "older":
        return policy.given(entry_age=policy.entry_age() + age_shift())
    if case == "younger":
        return policy.given(entry_age=policy.entry_age() - age_shift())
    if case == "no_lapses":
        return policy.given(lapses=0.0)
    if case == "low_growth":
        growth, rate = low_growth(), low_risk_discount_rate()
        return policy.given(gross_growth=growth, inflation=low_inflation(), risk_discount_rate=rate)
    if case == "high_initial_expense":
        return policy.given(
            initial_expense=high_initial_expense(), expense_relief=low_expense_relief()
        )
    if case == "high_renewal_expense":
        return policy.given(renewal_expense=high_renewal_expense())
    raise ValueError("there is no such case; the model policy's is 'standard'")


def npv(plan: str, case: str) -> float:
    """Present value of future profits in this case."""
    return rerun(plan, case).npv()


def target_profit(plan: str, case: str) -> float:
    """Present value of future profits that would meet the plan's profit criterion."""
    return model_policy(plan).criterion() * rerun(plan, case).indemnity()
