"""Indicators for management: next year's profit and the return on capital. Amounts are in $m."""

from lifecells import Input, Space

AssumptionChange = Space()
Earnings = Space()
InForce = Space()
NewBusiness = Space()
Run = Space()
Variance = Space()

next_year_release_rate = Input("Share of margins released next year", unit="share", low=0, high=1)


def assumed_margins(source: str) -> float:
    """Rise in closing margins from the new assumption for this source."""
    item = "expenses" if source == "maintenance_expenses" else source
    return 0.0 if source == "acquisition_expenses" else AssumptionChange.profit_margin(item)


def next_year_effect(source: str) -> float:
    """Estimate of the rise in next year's profit from one source, or the `total`."""
    if source == "total":
        in_force = sum(next_year_effect(each) for each in Variance["total_in_force"].members())
        return in_force + next_year_effect("volumes") + next_year_effect("acquisition_expenses")
    if source == "volumes":
        return NewBusiness["p2"].next_year_margins() - NewBusiness["p1"].next_year_margins()
    return next_year_release_rate() * (assumed_margins(source) - Variance[source].profit_margin())


def next_year_effect_of_assumptions() -> float:
    """Estimate of the rise in next year's profit from the new assumptions alone."""
    return next_year_release_rate() * AssumptionChange.profit_margin("total")


def margins_released(run: str) -> float:
    """Fall in the value of the margins of the business in force, on one run."""
    return InForce[run].margins_start() - InForce[run].margins_end()


def surrender_loss(product: str, run: str) -> float:
    """Surrender values with interest, less the closing BEL of the policies that left."""
    book, plan = Run[run].book(product), Run["p1"].book(product)
    bel_each = plan.bel_end() / plan.lives_end() if plan.lives_end() > 0 else 0.0
    return book.surrender_outgo() * (1 + plan.earned_rate(1) / 2) - book.surrenders() * bel_each


def surrender_losses(run: str) -> float:
    """Surrender value losses of all products, on one run."""
    return sum(surrender_loss(product, run) for product in InForce[run].products())


def value_lost(source: str) -> float:
    """Cost of a source in cash flow and BEL: its variance, other than margins brought forward."""
    return -Variance[source].cash_flow() - Variance[source].bel()


def capital_employed() -> float:
    """Shareholders' capital: the opening assets held above the policy liability."""
    return InForce["p1"].capad_start() - InForce["p1"].liability_start()


def earnings(basis: str) -> float:
    """Operating earnings: expected, budget or actual."""
    if basis == "expected":
        return Earnings["total"].expected_earnings()
    if basis == "budget":
        return Earnings["total"].budget_earnings()
    return Earnings["total"].operating_earnings()


def return_on_capital(basis: str) -> float | str:
    """Expected, budget or actual earnings over the capital employed."""
    return earnings(basis) / capital_employed() if capital_employed() != 0 else "n/a"
