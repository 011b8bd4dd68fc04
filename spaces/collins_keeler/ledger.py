"""A cohort's entries for the year, as typed in. The plan stands in for the pricing basis."""

from lifecells import Input, Parameter

cohort = Parameter("new or in_force", example="in_force")
experience = Parameter("expected, actual or pricing", example="actual")

profit_margin_rate = Input("Profit loading, as a share of premium", unit="rate", low=-1, high=1)

new_premiums = Input("New sales: premiums", unit="pounds", low=0)
new_loadings = Input("New sales: loadings on the valuation basis", unit="pounds")
new_expected_expenses = Input("New sales: expected commission and expenses", unit="pounds", low=0)
new_actual_expenses = Input("New sales: actual commission and expenses", unit="pounds", low=0)
new_expected_death_claims = Input("New sales: expected death claims", unit="pounds", low=0)
new_actual_death_claims = Input("New sales: actual death claims", unit="pounds", low=0)
new_expected_surrender_values = Input("New sales: expected surrenders", unit="pounds", low=0)
new_actual_surrender_values = Input("New sales: actual surrenders", unit="pounds", low=0)
new_expected_death_decrease = Input("New sales: expected decrease for deaths", unit="pounds")
new_actual_death_decrease = Input("New sales: actual decrease for deaths", unit="pounds")
new_expected_surrender_decrease = Input("New sales: expected decrease for lapses", unit="pounds")
new_actual_surrender_decrease = Input("New sales: actual decrease for lapses", unit="pounds")
new_opening_value = Input("New sales: opening value of future profit", unit="pounds")
new_actual_closing_value = Input("New sales: closing value on the opening basis", unit="pounds")
new_mortality_value_variance = Input("New sales: closing value gained by mortality", unit="pounds")
new_basis_change = Input("New sales: closing value gained by new assumptions", unit="pounds")

in_force_opening_reserve = Input("In force: opening statutory reserve", unit="pounds")
in_force_premiums = Input("In force: premiums", unit="pounds", low=0)
in_force_loadings = Input("In force: loadings on the valuation basis", unit="pounds")
in_force_expected_expenses = Input("In force: expected costs", unit="pounds", low=0)
in_force_actual_expenses = Input("In force: actual commission and expenses", unit="pounds", low=0)
in_force_expected_death_claims = Input("In force: expected death claims", unit="pounds", low=0)
in_force_actual_death_claims = Input("In force: actual death claims", unit="pounds", low=0)
in_force_expected_surrender_values = Input("In force: expected surrenders", unit="pounds", low=0)
in_force_actual_surrender_values = Input("In force: actual surrenders", unit="pounds", low=0)
in_force_expected_maturities = Input("In force: expected maturity claims", unit="pounds", low=0)
in_force_actual_maturities = Input("In force: actual maturity claims", unit="pounds", low=0)
in_force_expected_death_decrease = Input("In force: expected decrease for deaths", unit="pounds")
in_force_actual_death_decrease = Input("In force: actual decrease for deaths", unit="pounds")
in_force_expected_surrender_decrease = Input("In force: planned decrease for lapses", unit="pounds")
in_force_actual_surrender_decrease = Input("In force: actual decrease for lapses", unit="pounds")
in_force_opening_natural_reserve = Input("In force: opening natural reserve", unit="pounds")
in_force_opening_value = Input("In force: opening value of future profit", unit="pounds")
in_force_actual_closing_value = Input("In force: closing value on the opening basis", unit="pounds")
in_force_mortality_value_variance = Input("In force: value gained by mortality", unit="pounds")
in_force_basis_change = Input("In force: closing value gained by new assumptions", unit="pounds")


def is_new() -> bool:
    """Whether the cohort is the year's sales."""
    return cohort == "new"


def opening_reserve() -> float:
    """Statutory reserve at the start of the year."""
    return 0.0 if is_new() else in_force_opening_reserve()


def premiums() -> float:
    """Premiums."""
    return new_premiums() if is_new() else in_force_premiums()


def loadings() -> float:
    """Loadings on the valuation basis."""
    return new_loadings() if is_new() else in_force_loadings()


def expenses() -> float:
    """Commission and expenses."""
    if experience == "actual":
        return new_actual_expenses() if is_new() else in_force_actual_expenses()
    return new_expected_expenses() if is_new() else in_force_expected_expenses()


def death_claims() -> float:
    """Death claims."""
    if experience == "actual":
        return new_actual_death_claims() if is_new() else in_force_actual_death_claims()
    return new_expected_death_claims() if is_new() else in_force_expected_death_claims()


def surrender_values() -> float:
    """Surrender values."""
    if experience == "actual":
        return new_actual_surrender_values() if is_new() else in_force_actual_surrender_values()
    return new_expected_surrender_values() if is_new() else in_force_expected_surrender_values()


def maturities() -> float:
    """Maturity claims."""
    if experience == "actual":
        return 0.0 if is_new() else in_force_actual_maturities()
    return 0.0 if is_new() else in_force_expected_maturities()


def death_decrease() -> float:
    """Reserve decrease for deaths."""
    if experience == "actual":
        return new_actual_death_decrease() if is_new() else in_force_actual_death_decrease()
    return new_expected_death_decrease() if is_new() else in_force_expected_death_decrease()


def surrender_decrease() -> float:
    """Reserve decrease for surrenders."""
    if experience == "actual":
        return new_actual_surrender_decrease() if is_new() else in_force_actual_surrender_decrease()
    return new_expected_surrender_decrease() if is_new() else in_force_expected_surrender_decrease()


def opening_natural_reserve() -> float:
    """Natural reserve at the start of the year."""
    return 0.0 if is_new() else in_force_opening_natural_reserve()


def opening_value() -> float:
    """Opening value of future profit."""
    return new_opening_value() if is_new() else in_force_opening_value()


def closing_value() -> float:
    """Closing value on the opening assumptions."""
    return new_actual_closing_value() if is_new() else in_force_actual_closing_value()


def mortality_value_variance() -> float:
    """Closing value gained by mortality."""
    return new_mortality_value_variance() if is_new() else in_force_mortality_value_variance()


def basis_change() -> float:
    """Closing value gained by new assumptions."""
    return new_basis_change() if is_new() else in_force_basis_change()


def profit_margin() -> float:
    """Profit loading in the year's premiums."""
    return profit_margin_rate() * premiums()
