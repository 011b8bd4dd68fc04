"""The sensitivity cases of section 10: each changes the model policy or the basis."""

from lifecells import Input, Parameter, Space, override

from ._unit_linked import indemnity, lapse_rate

case = Parameter(
    "standard, double_premium, half_premium, older, younger, no_lapses, low_growth, "
    "high_initial_expense, high_renewal_expense or spread_expenses",
    example="standard",
)

Basis = Space()

standard_age = Input("Age at entry of the model policy", unit="years")
standard_premium = Input("Premium of the model policy", unit="£")
criterion = Input("Profit criterion, of initial commission", unit="rate")
age_shift = Input("Sensitivity: years older or younger", unit="years", whole=True, low=0, high=60)
low_growth = Input("Sensitivity: lower unit growth", unit="rate", low=-0.5, high=0.9)
low_inflation = Input("Sensitivity: inflation with lower growth", unit="rate", low=-0.5, high=0.9)
low_risk_discount_rate = Input(
    "Sensitivity: risk discount rate with lower growth", unit="rate", low=0, high=1
)
high_initial_expense = Input("Sensitivity: higher initial expense", unit="£", low=0)
low_expense_relief = Input(
    "Sensitivity: relief with the higher initial expense", unit="rate", low=0, high=1
)
high_renewal_expense = Input("Sensitivity: higher renewal expense", unit="£", low=0)


def premium() -> float:
    """Single or annual premium in this case."""
    if case == "double_premium":
        return standard_premium() * 2
    if case == "half_premium":
        return standard_premium() / 2
    return standard_premium()


def entry_age() -> int:
    """Age at entry in this case. Every case needs it, so a misspelt case is refused here."""
    if case == "older":
        return standard_age() + age_shift()
    if case == "younger":
        return standard_age() - age_shift()
    if case not in (
        "standard",
        "double_premium",
        "half_premium",
        "no_lapses",
        "low_growth",
        "high_initial_expense",
        "high_renewal_expense",
        "spread_expenses",
    ):
        raise ValueError("there is no such case; the model policy's is 'standard'")
    return standard_age()


@override
def qw(t: int) -> float:
    """Rate of lapse in policy year t in this case."""
    return 0.0 if case == "no_lapses" else lapse_rate(t)


def gross_growth() -> float:
    """Unit growth before tax and charges in this case."""
    return low_growth() if case == "low_growth" else Basis.gross_growth()


def inflation() -> float:
    """Inflation of expenses in this case."""
    return low_inflation() if case == "low_growth" else Basis.inflation()


def risk_discount_rate() -> float:
    """Risk discount rate in this case."""
    return low_risk_discount_rate() if case == "low_growth" else Basis.risk_discount_rate()


def initial_expense() -> float:
    """Expenses of the first year in this case."""
    return high_initial_expense() if case == "high_initial_expense" else Basis.initial_expense()


def expense_relief() -> float:
    """Rate of tax relief on expenses and commission in this case."""
    return low_expense_relief() if case == "high_initial_expense" else Basis.expense_relief()


def renewal_expense() -> float:
    """Yearly expense before inflation in this case."""
    return high_renewal_expense() if case == "high_renewal_expense" else Basis.renewal_expense()


def target_profit() -> float:
    """Present value of future profits that would meet the profit criterion."""
    return criterion() * indemnity()
