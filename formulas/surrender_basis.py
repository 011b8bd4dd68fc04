"""The value of an endowment on the basis that sets its surrender values."""

from lifecells import Input

surrender_columns = Input("The space of commutation columns on the surrender basis")
entry_age = Input("Age at entry", unit="years", whole=True)
term = Input("Term of the policy", unit="years", whole=True)


def surrender_assurance(t: int) -> float:
    """Value of an endowment of 1 at the end of policy year t, on the surrender basis."""
    return surrender_columns().endowment_assurance(entry_age() + t, term() - t)
