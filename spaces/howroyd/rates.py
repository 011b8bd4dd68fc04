"""The rate book: premiums solved so that each entry age earns the risk discount rate."""

from lifecells import Input, Space, keys

Trial = Space()

premium_decimals = Input("Decimals of a premium rate per 1,000", whole=True, low=0, high=12)
fixed_premium_rates = Input(
    "Premium rates to hold instead of solving",
    unit="per 1,000",
    by="entry_age",
    low=0.01,
    high=2000,
    gaps=True,
    optional=True,
)


def solved_rate(age: int) -> float:
    """Premium per 1,000 at which the embedded value equals the strain. Value is linear in it."""
    unpaid = Trial[age, 0].value_less_strain()
    per_unit = Trial[age, 1].value_less_strain() - unpaid
    if per_unit <= 0:
        raise ValueError("no premium earns the return: commission and expenses take all of it")
    return -unpaid / per_unit


def premium_rate(age: int) -> float:
    """Annual premium per 1,000 of sum assured, as charged."""
    if age in keys(fixed_premium_rates):
        return fixed_premium_rates(age)
    return round(solved_rate(age), premium_decimals())
