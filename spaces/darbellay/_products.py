"""The terms in which the four products of application 3 differ, before any scenario."""

from lifecells import Input

from ._scenarios import product

app3_sum_assured = Input("Sum assured", unit="cu", low=1)
app3_alpha = Input("Acquisition loading, of the sum assured", unit="rate", low=0, high=0.5)
app3_gamma = Input("Yearly loading, of the sum assured", unit="rate", low=0, high=0.1)
app3_admin_cost = Input("Yearly administration cost", unit="cu", low=0)
app3_mortality_factor = Input("Best-estimate over pricing mortality", unit="factor", low=0, high=10)

endowment_fixed_acquisition_cost = Input("Fixed acquisition cost", unit="cu", low=0)
endowment_commission_rate = Input("Commission, of the sum assured", unit="rate", low=0, high=0.5)
endowment_retained = Input("Share of the margin retained", unit="rate", low=0, high=1)
endowment_bonus_b1 = Input("Level weight of the bonus scale", unit="weight", low=-1000, high=1000)
endowment_bonus_b2 = Input("Yearly step of the bonus scale", unit="weight", low=-1000, high=1000)
single_fixed_acquisition_cost = Input("Fixed acquisition cost", unit="cu", low=0)
single_commission_rate = Input("Commission, of the sum assured", unit="rate", low=0, high=0.5)
single_retained = Input("Share of the margin retained", unit="rate", low=0, high=1)
single_bonus_b1 = Input("Level weight of the bonus scale", unit="weight", low=-1000, high=1000)
single_bonus_b2 = Input("Yearly step of the bonus scale", unit="weight", low=-1000, high=1000)
term_fixed_acquisition_cost = Input("Fixed acquisition cost", unit="cu", low=0)
term_commission_rate = Input("Commission, of the sum assured", unit="rate", low=0, high=0.5)
term_retained = Input("Share of the margin retained", unit="rate", low=0, high=1)
term_bonus_b1 = Input("Level weight of the bonus scale", unit="weight", low=-1000, high=1000)
term_bonus_b2 = Input("Yearly step of the bonus scale", unit="weight", low=-1000, high=1000)
term_mortality_factor = Input("Best-estimate over pricing mortality", unit="factor", low=0, high=10)
annuity_fixed_acquisition_cost = Input("Fixed acquisition cost", unit="cu", low=0)
annuity_commission_rate = Input("Commission, of the premium", unit="rate", low=0, high=0.5)
annuity_retained = Input("Share of the margin retained", unit="rate", low=0, high=1)
annuity_bonus_b1 = Input("Level weight of the bonus scale", unit="weight", low=-1000, high=1000)
annuity_bonus_b2 = Input("Yearly step of the bonus scale", unit="weight", low=-1000, high=1000)
annuity_mortality_factor = Input(
    "Best-estimate over pricing mortality", unit="factor", low=0, high=10
)
annuity_amount = Input("Annuity a year, in arrears", unit="cu", low=1)
annuity_alpha = Input("Acquisition loading, of the premium", unit="rate", low=0, high=0.5)
annuity_gamma = Input("Administration loading, of the annuity", unit="rate", low=0, high=0.5)
annuity_admin_cost = Input("Yearly administration cost", unit="cu", low=0)


def amount() -> float:
    """Sum assured, or annuity a year."""
    return annuity_amount() if product == "annuity" else app3_sum_assured()


def alpha() -> float:
    """Acquisition loading, of the sum assured or of the annuity's premium."""
    return annuity_alpha() if product == "annuity" else app3_alpha()


def gamma() -> float:
    """Yearly administration loading, of the sum assured or annuity."""
    return annuity_gamma() if product == "annuity" else app3_gamma()


def admin_cost() -> float:
    """Yearly administration cost."""
    return annuity_admin_cost() if product == "annuity" else app3_admin_cost()


def reference_mortality_factor() -> float:
    """Best-estimate over pricing mortality."""
    if product == "term":
        return term_mortality_factor()
    return annuity_mortality_factor() if product == "annuity" else app3_mortality_factor()


def fixed_acquisition_cost() -> float:
    """Acquisition cost other than commission."""
    if product == "endowment":
        return endowment_fixed_acquisition_cost()
    if product == "single":
        return single_fixed_acquisition_cost()
    return term_fixed_acquisition_cost() if product == "term" else annuity_fixed_acquisition_cost()


def commission_rate() -> float:
    """Commission, of the sum assured or of the annuity's premium."""
    if product == "endowment":
        return endowment_commission_rate()
    if product == "single":
        return single_commission_rate()
    return term_commission_rate() if product == "term" else annuity_commission_rate()


def reference_retained() -> float:
    """Share of the margin that is not paid as bonus."""
    if product == "endowment":
        return endowment_retained()
    if product == "single":
        return single_retained()
    return term_retained() if product == "term" else annuity_retained()


def bonus_b1() -> float:
    """Level weight of the bonus scale."""
    if product == "endowment":
        return endowment_bonus_b1()
    if product == "single":
        return single_bonus_b1()
    return term_bonus_b1() if product == "term" else annuity_bonus_b1()


def bonus_b2() -> float:
    """Yearly step of the bonus scale."""
    if product == "endowment":
        return endowment_bonus_b2()
    if product == "single":
        return single_bonus_b2()
    return term_bonus_b2() if product == "term" else annuity_bonus_b2()
