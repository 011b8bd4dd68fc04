"""Rules of thumb that check the variances found by the runs, in $m unless stated."""

from lifecells import Input, Space

Disability = Space()
InForce = Space()
NewBusiness = Space()
Run = Space()
Variance = Space()

fixed_acquisition_share = Input("Fixed share of acquisition costs", unit="share", low=0, high=1)


def overrun_per_policy() -> float:
    """Acquisition cost of a policy above that expected, in dollars."""
    return Run["p4"].acquisition() - Run["p1"].acquisition()


def cash_flow_impact() -> float:
    """Cash flow variance from acquisition costs."""
    return -overrun_per_policy() * NewBusiness["p4"].millions_sold()


def margin_reduction() -> float:
    """Fall in the new business margin, as a share of claims."""
    return NewBusiness["p1"].margin_rate() - NewBusiness["p4"].margin_rate()


def margin_impact() -> float:
    """Margin variance from acquisition costs."""
    sales = NewBusiness["p4"]
    return margin_reduction() * sales.new_closing_carrier() * sales.millions_sold()


def fixed_cost_impact() -> float:
    """The part of the cash flow variance that is fixed costs spread over a different volume."""
    extra_sales = NewBusiness["p2"].millions_sold() - NewBusiness["p1"].millions_sold()
    return fixed_acquisition_share() * Run["p1"].acquisition() * extra_sales


def spending_impact() -> float:
    """The part of the cash flow variance that is overspending or underspending."""
    return cash_flow_impact() - fixed_cost_impact()


def lapse_estimate(product: str) -> float:
    """Lapse variance, as the extra lapses times the mean liability less surrender value."""
    plan, actual = Run["p1"].book(product), Run["p6_morbidity"].book(product)
    if plan.lives_start() == 0:
        return 0.0
    opening = plan.liability_start() / plan.lives_start()
    closing = actual.liability_end() / actual.lives_end() if actual.lives_end() > 0 else opening
    paid = (plan.surrender_value(0) + plan.surrender_value(1)) / plan.million()
    extra = actual.surrenders() - plan.surrenders()
    return (opening + closing - paid) / 2 * extra * (1 + plan.earned_rate(1) / 2)


def active_lives_bel() -> float:
    """Rise in the BEL of active lives from the year's disability claims."""
    return -Variance["morbidity"].bel() - Disability["p6_morbidity"].further_bel()


def fixed_outgo(product: str) -> float:
    """Expected outgo that does not vary with interest."""
    plan = Run["p1"].book(product)
    return plan.benefits() + plan.maintenance_expenses()


def interest_estimate(product: str) -> float:
    """Interest variance of a product or the `total`, from the mean fixed liability."""
    if product == "total":
        return sum(interest_estimate(each) for each in InForce["p1"].products())
    mean_liability = Run["p1"].book(product).fixed_liability() - fixed_outgo(product) / 2
    return mean_liability * (Run["p7"].interest(product) - Run["p1"].interest(product))
