"""The business that a revised plan writes after the valuation date."""

from formulas.value.financing import start_year
from lifecells import Input, Parameter, inherit

from . import _outlook, _plan

inherit(_outlook, _plan)

plan = Parameter("Revised plan: a or b", example="a")

revised_plan_sum_assured = Input("First year's new sales", unit="R millions", low=0, high=1e6)
plan_a_growth = Input("Yearly growth of new business in plan A", unit="rate", low=-1, high=1)
plan_b_growth = Input("Yearly growth of new business in plan B", unit="rate", low=-1, high=1)


def growth_rate() -> float:
    """Yearly growth of new business."""
    return plan_a_growth() if plan == "a" else plan_b_growth()


def new_sum_assured(year: int) -> float:
    """Sums assured written in this year, in R millions."""
    return revised_plan_sum_assured() * (1 + growth_rate()) ** (year - start_year())
