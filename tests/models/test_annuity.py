import csv
from math import exp, log, sinh

import numpy as np
import pytest

from lifecells import LifecellsError, load
from support import ROOT, run
from workbooks import Workbook

INPUTS = ROOT / "inputs/annuity"
with (INPUTS / "swiss_franc_rates.csv").open(encoding="utf-8") as file:
    SWISS = {int(row["term"]): float(row["rate"]) for row in csv.DictReader(file)}
MAKEHAM = {x: 1 - exp(-0.00022 - 2.7e-6 * 1.124**x * 0.124 / log(1.124)) for x in range(20, 131)}


def inputs_of(name):
    with (INPUTS / f"{name}.csv").open(encoding="utf-8") as file:
        found = {row["name"]: row["value"] for row in csv.DictReader(file)}
    return found | ({"spot_rates": SWISS} if "spot_rates" in found else {})


def male(rates):
    return {("M", x): rate for x, rate in rates.items()}


def smith_wilson(rates, ufr, alpha):
    """The price at any time, from the kernel as EIOPA writes it."""
    w = log(1 + ufr)

    def kernel(t, u):
        low, high = sorted((t, u))
        return exp(-w * (t + u)) * (alpha * low - exp(-alpha * high) * sinh(alpha * low))

    gaps = [(1 + rate) ** -u - exp(-w * u) for u, rate in rates.items()]
    weights = np.linalg.solve([[kernel(t, u) for u in rates] for t in rates], gaps)
    return lambda t: exp(-w * t) + weights @ [kernel(t, u) for u in rates]


@pytest.fixture(scope="module")
def shared_model():
    return load("annuity")


@pytest.fixture
def model(shared_model):
    with shared_model._reports.cells.restoring():
        yield shared_model


@pytest.mark.parametrize("is_derived", [False, True])
def test_the_treasurys_annuity_on_the_prescribed_table_and_on_scale_aa(model, is_derived):
    if is_derived:
        model.set(inputs_of("static_scale_aa"))
    found = list(model.table("value_by_period")["value"])
    assert found == pytest.approx([5029.99, 5322.26, 183.54, 10535.79], abs=0.005)
    assert found == pytest.approx([5029.987959, 5322.261822, 183.536620, 10535.786402], abs=5e-7)


def test_the_same_annuity_made_generational(model):
    model.set(inputs_of("static_scale_aa"), improvement_method="generational", mortality_decimals=0)
    assert model.value("Policy.annuity_value()") == pytest.approx(10499.317412, abs=5e-7)


@pytest.mark.parametrize(
    ("year", "published", "recomputed"), [(2013, 0.734, 0.73359), (2014, 0.726, 0.7262541)]
)
def test_the_2012_iar_rule_rounds_once(model, year, published, recomputed):
    model.set(inputs_of("iar_2012"), age=30, valuation_year=year)
    assert 1000 * model.value("Policy.qd(1)") == pytest.approx(published, abs=1e-12)
    assert model.value("Policy.improved_share(85)") == 1  # The scale has ended, at nil.
    model.set(mortality_decimals=0)
    assert 1000 * model.value("Policy.qd(1)") == pytest.approx(recomputed, abs=5e-8)


def test_a_scale_by_age_and_year(model):
    falls = [0.52, 0.27, 0.09, -0.03, -0.10, -0.16, -0.16, -0.10, 0, 0.15, 0.33, 0.52]
    scale = {("M", 67, year): fall / 100 for year, fall in enumerate(falls, 2013)}
    model.set(mortality=male({67: 0.01288}), improvement_by_year=scale, age=67, term=1)
    model.set(base_year=2012, valuation_year=2024)
    found = model.value("survival[1,qd]")
    assert found == pytest.approx(0.01271, abs=5e-6)
    assert found == pytest.approx(0.01270930, abs=5e-9)
    model.set(valuation_year=2026)
    assert model.value("Policy.qd(1)") == pytest.approx(found * 0.9948**2)
    model.set(base_year=2014, valuation_year=2012)
    assert model.value("Policy.qd(1)") == pytest.approx(0.01288 / 0.9948 / 0.9973)


def test_eiopas_swiss_franc_curve(model):
    model.set(inputs_of("smith_wilson"))
    found = [model.value(f"yield_curve[{term},spot_rate]") for term in (30, 50, 65)]
    assert found == pytest.approx([0.00501, 0.01318, 0.01673], abs=3e-5)
    assert found == pytest.approx([0.004987777013, 0.013152667277, 0.016715719536], abs=5e-13)
    assert {u: model.value(f"Curve.spot_rate({u})") for u in SWISS} == pytest.approx(SWISS)


@pytest.mark.parametrize(
    ("between", "after", "expected"),
    [
        ("linear", "flat_spot", [1.02**-1, 1.025**-3, 1.04**-8]),
        ("stepped", "flat_spot", [1.02**-1, 1.02**-3, 1.04**-8]),
        ("log_linear", "flat_forward", [1.02**-1, (1.02 * 1.04) ** -1.5, 1.02 * 1.04**-9]),
    ],
)
def test_rates_before_between_and_after_the_terms(model, between, after, expected):
    model.set(spot_rates={2: 0.02, 6: 0.04, 7: 0.09}, last_liquid_point=6)
    model.set(interpolation=between, extrapolation=after)
    assert [model.value(f"Curve.discount_factor({t})") for t in (1, 3, 8)] == pytest.approx(
        expected
    )


@pytest.mark.parametrize("method", ["udd", "constant_force"])
def test_a_deferred_guaranteed_rising_annuity_agrees_with_plain_loops(model, method):
    rates = {1: 0.01, 3: 0.018, 10: 0.025, 20: 0.024}
    model.set(inputs_of("smith_wilson"), spot_rates=rates, ufr=0.035, alpha=0.15)
    model.set(age=58, deferred_period=7, guarantee_period=5, term=25, annuity=5000)
    model.set(payment_frequency=4, payment_timing="arrear", payment_method=method)
    model.set(escalation=0.03, revaluation=0.01, renewal_expense=40, expense_inflation=0.02)
    model.set(mortality=male(MAKEHAM), deferred_mortality=male(dict.fromkeys(range(58, 65), 0.004)))
    model.set(improvement=male(dict.fromkeys(MAKEHAM, 0.015)), base_year=2020, valuation_year=2026)
    model.set(mortality_factor=0.9, initial_expense=300, commission_rate=0.02)
    price = smith_wilson(rates, 0.035, 0.15)
    q = [(0.004 if n < 7 else 0.9 * MAKEHAM[58 + n]) * 0.985 ** (6 + n) for n in range(32)]

    def alive(start, n, part=0):
        within = 1 - part * q[n] if method == "udd" else (1 - q[n]) ** part
        return np.prod([1 - each for each in q[start:n]]) * within

    def value(start):
        total = sum(alive(start, n) * 40 * 1.02**n * price(n) for n in range(start, 32))
        for n in range(max(start, 7), 32):
            for part in (0.25, 0.5, 0.75, 1):
                chance = alive(start, 7) if n < 12 else alive(start, n, part)
                total += 1250 * 1.01**7 * 1.03 ** (n - 7) * chance * price(n + part)
        return total / price(start)

    for t in (0, 3, 7, 9, 12, 20):
        assert model.value(f"Policy.policy_value({t})") == pytest.approx(value(t), rel=1e-10)
    premium = (value(0) + 300) / 0.98 / sum(alive(0, n) * price(n) for n in range(7))
    assert model.value("Policy.annual_premium()") == pytest.approx(premium, rel=1e-10)


def test_woolhouse_on_a_flat_rate_takes_a_constant_from_the_yearly_annuity(model):
    model.set(spot_rates=0.05, payment_frequency=1)
    yearly = model.value("Policy.annuity_factor()")
    model.set(payment_frequency=4, payment_timing="arrear")
    assert model.value("Policy.annuity_factor()") == pytest.approx(yearly - 5 / 8, rel=1e-12)


SHORT = {"mortality": male({x: MAKEHAM[x] for x in range(60, 91)})}
SCALE = {"improvement": male(dict.fromkeys(range(60, 100), 0.01))}


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        (SHORT, "mortality ends with lives left"),
        (SHORT | {"sex": "F"}, "no rates for this sex"),
        (SHORT | {"deferred_period": 19}, "vest after the last age"),
        (SCALE | {"valuation_year": 2020}, "needs base_year"),
        (SCALE | {"base_year": 2020}, "needs valuation_year"),
        (SCALE | {"base_year": 2020, "improvement_method": "static"}, "needs projection_year"),
        (SCALE | {"base_year": 2020, "valuation_year": 2020}, "outside the table"),
        ({"term": 5, "guarantee_period": 10}, "longer than term"),
        ({"last_liquid_point": 20}, "one of the terms"),
    ],
)
def test_inconsistent_inputs_are_refused(model, inputs, message):
    model.set(inputs)
    with pytest.raises(LifecellsError, match=message):
        model.value("Policy.annuity_value()")


def test_last_age_closes_a_short_table(model):
    model.set(SHORT, last_age=90)
    assert model.value("Policy.lp(18)") > model.value("Policy.lp(19)") == 0
    assert model.value("Policy.annuity_value()") > 0


def test_the_workbook_solves_smith_wilson_again_for_an_edited_rate(model, tmp_path):
    rates = {1: 0.01, 3: 0.018, 10: 0.025}
    model.set(inputs_of("smith_wilson"), spot_rates=rates, term=2)
    workbook = Workbook(model._reports, tmp_path / "annuity.xlsx")
    grid = workbook.recalculated({"spot_rates[3]": 0.022})
    price = smith_wilson(rates | {3: 0.022}, 0.029, 0.128562)
    found = [row[-1] for row in workbook.named(grid, "yield_curve")[-120:]]
    assert found == pytest.approx([price(t) for t in range(1, 121)], rel=1e-10)


@pytest.mark.slow
def test_a_policy_file_compiles_with_smith_wilson_and_improvement(model, tmp_path):
    sample, out = INPUTS / "sample_policies.csv", tmp_path / "totals.csv"
    files = ["--inputs", INPUTS / "smith_wilson.csv", "--inputs", INPUTS / "iar_2012.csv"]
    done = run("run", "annuity", sample, "--out", out, *files, "--set", "valuation_year=2019")
    assert done.code == 0, done.err
    assert "ran compiled" in done.err and "runs on modelx" not in done.err
    model.set(inputs_of("smith_wilson") | inputs_of("iar_2012"), valuation_year=2019)
    expected = 0
    with sample.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            model.set({name: row[name] for name in row if name not in ("id", "plan")})
            expected += model.value("Policy.annuity_value()")
    with out.open(encoding="utf-8-sig") as file:
        assert float(next(csv.DictReader(file))["annuity_value"]) == pytest.approx(expected)
