"""Darbellay's model against the paper, its own identities, and a separate plain calculation."""

import csv
import math
import random
import statistics
from types import SimpleNamespace

import pytest
from pytest import approx
from scipy.optimize import brentq
from scipy.stats import binom, norm

import lifecells
from models.darbellay_loops import (
    BUSINESSES,
    OPTIMISTIC,
    PRODUCTS,
    after_tax,
    assumptions,
    book,
    embedded_values,
    policy_test,
    portfolio_profits,
    sales,
    shocked,
    worth,
)
from support import ROOT, run

AS_EXPECTED = {
    "actual_mortality_ratio": 1,
    "actual_surrender_ratio": 1,
    "actual_expense_ratio": 1,
    "actual_interest_margin": 0,
}
with (ROOT / "inputs/darbellay/assumptions.csv").open(encoding="utf-8") as file:
    PAPER = {
        row["name"]: float(row["value"])
        for row in csv.DictReader(file)
        if not row["value"].endswith(".csv")
    }


def random_inputs(seed):
    """Every amount and rate moved by up to 20%, and other ages, terms and conventions."""
    draw = random.Random(seed)
    inputs = {name: value * draw.uniform(0.8, 1.2) for name, value in PAPER.items()}
    for app in ("app1", "app2", "app3"):
        inputs[f"{app}_mortality_table"] = draw.choice([657, 34034])
        inputs[f"{app}_age"] = draw.randint(28, 55)
        inputs[f"{app}_term"] = draw.randint(6, 14)
    for app in ("app2", "app3"):
        inputs[f"{app}_margin_admin_delay"] = seed / 2
        inputs[f"{app}_bonus_first_premium"] = draw.randint(1, 4)
    return inputs | {
        "app1_lapse_early_years": draw.randint(0, 5),
        "app1_surrender_value_lag": seed % 2,
        "app2_inflation": 0.03,
        "app3_bonus_step_undeferred": seed % 2,
        "app3_sales_years": draw.randint(2, 4),
        "surrenders_ignore_deaths": seed % 2,
        "assumptions_revised_year": draw.randint(2, 5),
        "simulation_seed": seed,
        "simulation_paths": 2,
        "simulation_paths_shown": 2,
        "simulation_lives": 500,
    }


@pytest.fixture(scope="module")
def loaded():
    return lifecells.load("darbellay", project=ROOT)


@pytest.fixture
def model(loaded):
    loaded.set(PAPER | {"capital_contributions[1]": 0, "simulation_paths": 2})
    return loaded


@pytest.fixture(params=[1, 2])
def inputs(model, request):
    values = random_inputs(request.param)
    model.set(values | {"capital_contributions[1]": 300})
    return values


def series(model, cell, times):
    return [model.value(f"{cell}({t})") for t in times]


def profit_test_of(business):
    return "Portfolio['reference']" if business == "app1" else f"Policy['{business}', 'reference']"


def actual_company(product, scenario="reference"):
    return f"Company['{product}', '{scenario}'].given(has_actual_experience=True)"


def test_all_printed_figures_are_reproduced():
    outcome = run("check", "darbellay", "--project", ROOT)
    assert outcome.code == 0
    assert "223 of 223 figures pass" in outcome.out


def test_profits_and_values_match_a_separate_calculation(model, inputs):
    for business in BUSINESSES:
        a = assumptions(inputs, business)
        H = portfolio_profits(a) if business == "app1" else policy_test(a).H
        test, company = profit_test_of(business), f"Company['{business}', 'reference']"
        assert series(model, f"{test}.profit_before_tax", range(1, a.n + 1)) == approx(H)
        assert model.value(f"{test}.npv()") == approx(worth(after_tax(a, H), a.risk_discount_rate))
        EV = embedded_values(a, H, sales(a), {1: 300})
        assert series(model, f"{company}.embedded_value", range(a.n)) == approx(EV)
        assert model.value(f"{company}.appraisal_value(2)") == approx(EV[2] + a.goodwill)
        gain = EV[1] - EV[0] + model.value(f"{company}.dividend(1)") - 300
        assert model.value(f"{company}.total_rate_of_return(1)") == approx(gain / EV[0])


@pytest.mark.parametrize("product", PRODUCTS)
def test_scenarios_match_a_separate_calculation(model, product):
    inputs = random_inputs(3)
    model.set(inputs)

    def results(a):
        H = policy_test(a).H
        EV, last = embedded_values(a, H, sales(a), {}), int(a.sales_years) - 1
        npv = worth(after_tax(a, H), a.risk_discount_rate)
        return {"npv": npv, "embedded_value": EV[last], "value_added": EV[last] - EV[last - 1]}

    a = assumptions(inputs, product)
    reference = results(a)
    for outlook, sign in (("optimistic", 1), ("pessimistic", -1)):
        cases = {f"{outlook}_{each}": [each] for each in OPTIMISTIC} | {outlook: OPTIMISTIC}
        for scenario, moved in cases.items():
            for measure, value in results(shocked(a, moved, sign)).items():
                found = model.value(f"Sensitivity['{product}', '{scenario}'].change('{measure}')")
                assert found == approx(value / reference[measure] - 1, abs=1e-9)
    change = results(shocked(a, ["expenses"], 1))["npv"] / reference["npv"] - 1
    elasticity = f"Sensitivity['{product}', 'optimistic_expenses'].elasticity('npv')"
    assert model.value(elasticity) == approx(change / -a.shock)


def test_the_three_steps_agree(model, inputs):
    priced = model.table("equivalence")
    needed = priced["value_of_benefits"] + priced["value_of_loadings"]
    assert list(priced["value_of_premiums"]) == approx(list(needed))
    margins = model.table("traditional_margin")
    assert list(margins["traditional_margin"]) == approx(list(margins["value_of_profits"]))


def test_no_margin_is_left_when_the_best_estimate_is_the_pricing_basis(model):
    model.set(app1_acquisition_cost_rate=0.04, app1_admin_cost_rate=0.003, app1_bonus_initial=0)
    model.set(app1_collection_cost_rate=0.015, app1_earned_rate=0.04, app1_mortality_factor=1)
    model.set(app1_lapse_early=0, app1_lapse_late=0)
    assert model.value("Portfolio['reference'].traditional_margin()") == approx(0, abs=1e-8)


def test_the_bonus_is_worth_the_margin_that_is_not_retained(model, inputs):
    model.set(app3_bonus_step_undeferred=0)
    table = model.table("bonus_formula")
    shared = table["shared_margin"] * (1 - table["retained"] / 100)
    assert list(table["value_of_bonuses"]) == approx(list(shared))


def test_the_five_components_add_up_to_value_added(model, inputs):
    companies = [f"Company['{each}', 'reference']" for each in BUSINESSES]
    for company in companies + [actual_company(each) for each in PRODUCTS]:
        years = model.value(f"{company}.years()")
        added = series(model, f"{company}.value_added", years)
        assert series(model, f"{company}.components_total", years) == approx(added, abs=1e-7)
        assert model.value(f"{company}.vif({years[-1]})") == 0


def test_experience_is_nil_when_every_actual_is_as_expected(model, inputs):
    model.set(AS_EXPECTED)
    for product in PRODUCTS:
        actual, planned = actual_company(product), f"Company['{product}', 'reference']"
        years = model.value(f"{actual}.years()")
        assert series(model, f"{actual}.experience", years) == approx([0] * len(years), abs=1e-7)
        added = series(model, f"{planned}.value_added", years)
        assert series(model, f"{actual}.value_added", years) == approx(added, abs=1e-7)


def test_experience_matches_a_separate_calculation(model, inputs):
    a = assumptions(inputs, "endowment")
    expected, b = policy_test(a), SimpleNamespace(**vars(a))
    b.mortality_factor *= inputs["actual_mortality_ratio"]
    b.lapse_factor *= inputs["actual_surrender_ratio"]
    b.expense_factor *= inputs["actual_expense_ratio"]
    b.earned_rate += inputs["actual_interest_margin"]
    actual = policy_test(b, expected.bonus)

    def old_business(t, seen):
        cohorts = []
        for s, volume in enumerate(sales(a)[:t]):
            past = a.n if seen >= inputs["assumptions_revised_year"] else seen - s + 1
            ratio = actual.alive[past] / expected.alive[past]
            cohorts.append((volume, actual.H[:past] + [ratio * h for h in expected.H[past:]]))
        return worth(book(a, cohorts)[t:], a.risk_discount_rate) * (1 + a.risk_discount_rate)

    variances = [old_business(t, t) - old_business(t, t - 1) for t in range(7)]
    assert abs(variances[1]) > 1
    found = series(model, f"{actual_company('endowment')}.experience", range(7))
    assert series(model, "ActualCompany['endowment'].experience", range(7)) == found
    assert found == approx(variances, abs=1e-7)


@pytest.mark.parametrize(
    ("retained", "conclusion"),
    [(0.13, "target reached"), (0.05, "positive return below target")],
)
def test_the_return_and_its_class(model, retained, conclusion):
    model.set(app2_retained_profitable=retained)
    a = assumptions(PAPER | {"app2_retained_profitable": retained}, "profitable")
    N = after_tax(a, policy_test(a).H)
    irr = brentq(lambda rate: worth(N, rate), 0, 1)
    assert model.value("Policy['profitable', 'reference'].return_on_strain()") == approx(irr)
    assert model.value("profitability[profitable,class]") == conclusion


def test_a_negative_return_is_a_loss_and_a_first_year_gain_has_no_return(model):
    model.set(app1_acquisition_cost_rate=0.1)
    assert model.value("profitability[app1,irr]") < 0
    assert model.value("profitability[app1,class]") == "loss"
    assert model.value("profitability[single,irr]") == "no strain"
    model.set(endowment_commission_rate=0)
    assert model.value("table_5_4_1[optimistic_taxes,irr_elasticity]") == "undefined"


def test_lives_no_older_than_the_offset_surrender_at_the_floor(model):
    model.set(app3_age=19)
    rates = series(model, "Policy['endowment', 'reference'].qw", range(1, 5))
    assert rates == approx([0.005, 0.005, 0.2, 0.1])


def test_the_worst_scenario_lowers_the_embedded_value(model):
    assert model.value("centre_endowment[0,embedded_value_worst]") == approx(3867, abs=0.5)
    npv = model.table("simultaneous_npv")["endowment"]
    assert list(npv.sort_values().index) == [
        "worst",
        "pessimistic",
        "reference",
        "optimistic",
        "best",
    ]


@pytest.mark.parametrize(
    ("target", "cause"),
    [
        ("Policy['endowment', 'optimistic_expense'].npv()", "the scenario is reference"),
        ("Policy['endowmnet', 'reference'].npv()", "the business is app1"),
        ("Company['profitable', 'optimistic'].vif(0)", "reference or alternative_rate"),
        ("Sensitivity['term', 'optimistic'].change('value')", "the measure is npv"),
        (f"{actual_company('term', 'worst')}.vif(0)", "against the reference scenario"),
    ],
)
def test_an_unknown_name_is_refused(model, target, cause):
    with pytest.raises(lifecells.LifecellsError, match=cause):
        model.value(target)


def test_every_table_survives_a_degenerate_basis(model):
    model.set(app1_term=1, app2_term=1, app3_term=1, app3_sales_years=1, app3_shock=0)
    model.set(app3_earned_rate=0, app2_initial_net_assets=0, simulation_paths=2, simulation_lives=1)
    for table in model.tables:
        assert not model.table(table).isin([math.inf, -math.inf]).any(axis=None)
    assert model.value("table_5_4_4[optimistic_taxes,npv_elasticity]") == "undefined"
    assert model.value("return_by_case[0,profitable]") == "no opening value"


def test_the_simulation_converges_on_the_expected_path(model):
    paths, lives, q = 400, 300, "Policy['endowment', 'reference'].{}(1)"
    model.set(app3_term=4, app3_age=55, simulation_paths=paths, simulation_lives=lives)
    table = model.table("simulation")
    assert ((table["mean"] - table["expected"]).abs() < 3 * table["standard_error"]).all()

    def sample(cell):
        return [model.value(f"Path[{path}].{cell}") for path in range(1, paths + 1)]

    profits = sample("profit_per_policy(2)")
    cuts = statistics.quantiles(profits, n=20, method="inclusive")
    row = table.iloc[1]
    assert list(row[["p5", "p50", "p95"]]) == approx([cuts[0], cuts[9], cuts[18]])
    assert row["standard_error"] == approx(statistics.stdev(profits) / paths**0.5)
    for cell, rate in (("deaths(1)", "aqd"), ("withdrawals(1)", "aqw")):
        counts, p = sample(cell), model.value(q.format(rate))
        variance = lives * p * (1 - p)
        assert counts == approx([round(each) for each in counts])
        assert statistics.mean(counts) == approx(lives * p, abs=3 * (variance / paths) ** 0.5)
        assert statistics.variance(counts) == approx(variance, rel=0.25)
    logs = [math.log1p(each) for each in sample("earned_rate(3)")]
    assert statistics.stdev(logs) == approx(PAPER["interest_volatility"], rel=0.15)


@pytest.mark.parametrize(
    ("lives", "rate"), [(2, 0.3), (20, 0.004), (5, 0.9), (1000, 0.02), (10**6, 0.5)]
)
def test_exits_are_the_binomial_quantile_of_their_draw(model, lives, rate):
    model.set(app3_term=2, app3_age=85, app3_lapse_scale=0, app3_lapse_floor=rate)
    model.set(simulation_paths=25, simulation_lives=lives)
    for path in range(1, 26):
        left = lives
        for t in (1, 2):
            q = model.value(f"Policy['endowment', 'reference'].qd({t})")
            for cause, p in (("death", q), ("withdrawal", rate)):
                level = norm.cdf(model.value(f"Path[{path}].{cause}_draws({path}, {t})"))
                exits = binom.ppf(level, left, p) if left else 0
                assert model.value(f"Path[{path}].{cause}s({t})") == approx(exits, abs=1e-6)
                left -= exits


def test_the_former_rounding_draws_are_accepted_and_change_nothing(model):
    target = "Path[1].lp(1)"
    before = model.value(target)
    model.set({"death_rounding_draws[1,1]": 0.999, "withdrawal_rounding_draws[1,1]": 0.999})
    assert model.value(target) == before


def test_a_huge_portfolio_at_fixed_interest_follows_the_expected_path(model):
    model.set(simulation_paths=2, simulation_lives=10**8, interest_volatility=0)
    table = model.table("simulated_paths")
    assert list(table["path_2"]) == approx(list(table["expected"]), abs=3)


def test_the_seed_alone_fixes_a_path(model):
    target = "Path[2].profit_per_policy(5)"
    first = model.value(target)
    model.set(simulation_paths=3)
    assert model.value(target) == first
    model.set(simulation_seed=7)
    assert model.value(target) != first
