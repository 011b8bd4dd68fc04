"""One run of the model office: its assumptions and its earnings.

P1 is all as expected. Each later run turns one more assumption to actual: sales (P2), acquisition
costs (P3), new margins (P4), lapses (P5), claims (P6), interest (P7) and maintenance (P8).
"""

from lifecells import Input, Parameter, Space

run = Parameter("p1 to p5, p6_mortality, p6_morbidity, p7, p8 or budget", example="p5")

Annuity = Space()
Disability = Space()
InForce = Space()
NewBusiness = Space()
Term = Space()
UnitLinked = Space()

expected_interest_other = Input("Expected interest, not annuities", unit="rate", low=-0.5, high=1)
actual_interest_other = Input("Actual interest, not annuities", unit="rate", low=-0.5, high=1)
expected_interest_annuity = Input("Expected interest on annuities", unit="rate", low=-0.5, high=1)
actual_interest_annuity = Input("Actual interest on annuities", unit="rate", low=-0.5, high=1)
expected_lapse_other = Input("Expected lapses of term and unit linked", unit="rate", low=0, high=1)
actual_lapse_other = Input("Actual lapses of term and unit linked", unit="rate", low=0, high=1)
expected_lapse_disability = Input("Expected lapses of disability", unit="rate", low=0, high=1)
actual_lapse_disability = Input("Actual lapses of disability", unit="rate", low=0, high=1)
expected_mortality_other = Input("Expected mortality of insureds", unit="rate", low=0, high=0.5)
actual_mortality_other = Input("Actual mortality of insureds", unit="rate", low=0, high=0.5)
expected_mortality_annuity = Input("Expected mortality of annuitants", unit="rate", low=0, high=1)
actual_mortality_annuity = Input("Actual mortality of annuitants", unit="rate", low=0, high=1)
expected_incidence = Input("Expected incidence of disability", unit="rate", low=0, high=0.5)
actual_incidence = Input("Actual incidence of disability", unit="rate", low=0, high=0.5)
expected_acquisition = Input("Expected acquisition cost of a policy", unit="dollars", low=0)
actual_acquisition = Input("Actual acquisition cost of a policy", unit="dollars", low=0)
expected_new_policies = Input("Expected sales", unit="policies", low=0)
actual_new_policies = Input("Actual sales", unit="policies", low=0)
expected_maintenance = Input("Expected maintenance cost of a policy", unit="dollars", low=0)
actual_maintenance = Input("Actual maintenance cost of a policy", unit="dollars", low=0)

budget_extra_lapse = Input("Lapses budgeted above those expected", unit="rate", low=-1, high=1)
budget_extra_interest = Input("Interest budgeted above expected", unit="rate", low=-0.4, high=0.4)
budget_extra_maintenance = Input("Maintenance budgeted above that expected", unit="dollars")


def runs() -> tuple[str, ...]:
    """The runs of the analysis, in order."""
    return ("p1", "p2", "p3", "p4", "p5", "p6_mortality", "p6_morbidity", "p7", "p8")


def place(name: str) -> int:
    """Number of runs before this one. The budget is a variant of P1."""
    if name == "budget":
        return 0
    if name not in runs():
        raise ValueError("the run is p1 to p5, p6_mortality, p6_morbidity, p7, p8 or budget")
    return min(k for k in range(len(runs())) if runs()[k] == name)


def reached(name: str) -> bool:
    """Whether this run includes the change that the named run makes."""
    return place(run) >= place(name)


def new_policies() -> float:
    """Policies sold."""
    return actual_new_policies() if reached("p2") else expected_new_policies()


def acquisition() -> float:
    """Acquisition cost of a policy, in dollars."""
    return actual_acquisition() if reached("p3") else expected_acquisition()


def acquisition_in_margin() -> float:
    """Acquisition cost of a policy on which the new business margin is set, in dollars."""
    return actual_acquisition() if reached("p4") else expected_acquisition()


def lapse(product: str) -> float:
    """Share of the year's survivors who discontinue."""
    if product == "annuity":
        return 0.0
    if reached("p5"):
        return actual_lapse_disability() if product == "disability" else actual_lapse_other()
    rate = expected_lapse_disability() if product == "disability" else expected_lapse_other()
    return min(max(rate + budget_extra_lapse(), 0.0), 1.0) if run == "budget" else rate


def mortality(product: str) -> float:
    """Rate of mortality. The unit linked bonds have none."""
    if product == "unit_linked":
        return 0.0
    if reached("p6_mortality"):
        return actual_mortality_annuity() if product == "annuity" else actual_mortality_other()
    return expected_mortality_annuity() if product == "annuity" else expected_mortality_other()


def incidence() -> float:
    """Rate at which disability claims begin."""
    return actual_incidence() if reached("p6_morbidity") else expected_incidence()


def interest(product: str) -> float:
    """Rate of interest earned."""
    if reached("p7"):
        return actual_interest_annuity() if product == "annuity" else actual_interest_other()
    rate = expected_interest_annuity() if product == "annuity" else expected_interest_other()
    return rate + budget_extra_interest() if run == "budget" else rate


def maintenance() -> float:
    """Maintenance cost of a policy in force, in dollars."""
    if reached("p8"):
        return actual_maintenance()
    return expected_maintenance() + (budget_extra_maintenance() if run == "budget" else 0.0)


def book(name: str) -> Space:
    """This run of a product, of all business in force, or of new business."""
    if name == "term":
        return Term[run]
    if name == "annuity":
        return Annuity[run]
    if name == "disability":
        return Disability[run]
    if name == "unit_linked":
        return UnitLinked[run]
    if name == "in_force":
        return InForce[run]
    if name == "new_business":
        return NewBusiness[run]
    raise ValueError("the book is term, annuity, disability, unit_linked, in_force or new_business")


def mos_profit() -> float:
    """Profit of the whole office before any change of assumptions, in $m."""
    return InForce[run].mos_profit() + NewBusiness[run].mos_profit()
