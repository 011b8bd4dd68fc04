"""One simulated path of a portfolio of the endowments of application 3 (section 5.6)."""

from formulas.accounts.revenue_account import profit_before_tax
from formulas.lives import random_experience
from lifecells import Input, inherit, override

from . import _cash_flows

inherit(random_experience, _cash_flows)

simulation_seed = Input("Seed of the random draws", whole=True, low=0)
simulation_paths = Input("Number of paths", whole=True, low=2, high=2000)
simulation_lives = Input("Policies issued on each path", unit="lives", whole=True, low=1, high=1e8)
opening_lives = override(simulation_lives)
interest_draws = Input(
    "Standard normal draws for interest",
    by=("path", "year"),
    draws="normal",
    seed="simulation_seed",
    counts=("simulation_paths", "app3_term"),
)
death_draws = Input(
    "Standard normal draws for deaths",
    by=("path", "year"),
    draws="normal",
    seed="simulation_seed",
    counts=("simulation_paths", "app3_term"),
)
withdrawal_draws = Input(
    "Standard normal draws for surrenders",
    by=("path", "year"),
    draws="normal",
    seed="simulation_seed",
    counts=("simulation_paths", "app3_term"),
)


def business_name() -> str:
    """The product simulated."""
    return "endowment"


def profit_per_policy(t: int) -> float:
    """Statutory profit of policy year t, for each policy issued."""
    return profit_before_tax(t) / opening_lives()
