import csv
import math

import pytest

from lifecells import LifecellsError, load
from support import ROOT, run

INPUTS = ROOT / "inputs/two_lives"
NO_ENDOWMENT = {"first_death_benefit": 0, "maturity_both": 0}
X, Y = {90: 0.1, 91: 0.3, 92: 0.5, 93: 1}, {80: 0.05, 81: 0.2, 82: 0.3, 83: 0.4, 84: 0.6, 85: 1}
OLD = {"age_x": 90, "age_y": 80, "mortality_x": X, "mortality_y": Y, **NO_ENDOWMENT}


@pytest.fixture(scope="module")
def shared_model():
    return load("two_lives")


@pytest.fixture
def model(shared_model):
    with shared_model._reports.cells.restoring():
        yield shared_model


def use(model, name):
    with (INPUTS / f"{name}.csv").open(encoding="utf-8") as file:
        given = {row["name"]: row["value"] for row in csv.DictReader(file)}
    model.set({k: str(INPUTS / v) if v.endswith(".csv") else v for k, v in given.items()})


def assert_figure(model, target, published, tolerance, recomputed):
    found = model.value(target)
    assert found == pytest.approx(published, abs=tolerance)
    assert f"{found:.{len(recomputed.partition('.')[2])}f}" == recomputed


def alive(table, t):
    return math.prod(1 - q for q in list(table.values())[:t])


def test_joint_life_endowment_example(model):
    assert_figure(model, "factors[joint,annuity]", 7.9044, 0.00005, "7.90436095")
    assert_figure(model, "factors[joint,endowment]", 0.6236, 0.00005, "0.62360186")
    assert_figure(model, "Policy.net_premium()", 15778.55, 0.25, "15778.678717")
    assert_figure(model, "Policy.gross_premium()", 17909.35, 0.25, "17909.494214")
    model.set(valuation_rate=0.1025, initial_expense_rate=0.25, renewal_expense_from=2)
    assert_figure(model, "Policy.gross_premium()", 13601.27, 0.25, "13601.332923")


def test_last_survivor_example(model):
    use(model, "last_survivor")
    assert_figure(model, "Policy.gross_premium()", 847.55, 0.1, "847.536814")
    assert_figure(model, "summary[benefits,value]", 13193, 1, "13192.669487")
    assert_figure(model, "reserves[20,both]", 22437.6, 1, "22437.912867")
    assert_figure(model, "reserves[20,x_only]", 33658, 1, "33657.871214")
    model.set(term=20, annuity_frequency=2)
    assert_figure(model, "factors[last_survivor,annuity]", 12.9202, 0.0002, "12.92010679")


def test_annuity_with_a_reversion_example(model):
    use(model, "reversionary_annuity")
    assert_figure(model, "Policy.stated_value(0, 'both')", 15.0759, 0.0005, "15.07544891")
    assert_figure(model, "summary[instalment,value]", 1506.34, 0.06, "1506.389636")
    assert_figure(model, "reserves[10,x_only]", 70095, 2.5, "70097.151108")
    model.set(age_x=70, age_y=80)
    assert_figure(model, "factors[y_only,annuity]", 0.82761, 0.00005, "0.82761417")


@pytest.mark.parametrize("deferred", [0, 2])
def test_an_annuity_is_the_sum_of_its_instalments(model, deferred):
    to_x = 0 if deferred else 1500
    model.set(OLD, term=0, annuity_both=1000, annuity_x_only=to_x, annuity_y_only=1000)
    model.set(annuity_frequency=4, annuity_timing="arrears", fractional_method="udd")
    model.set(annuity_escalation=0.03, deferred_years=deferred, guarantee_years=2)
    expected = 0
    for quarter in range(4 * deferred, 24):
        year, part = quarter // 4, (quarter % 4 + 1) / 4
        for t, weight in ((year, 1 - part), (year + 1, part)):
            x_only = alive(X, t) * (1 - alive(Y, t))
            paid = 1000 * alive(Y, t) + to_x * x_only
            if year < deferred + 2:
                paid = 1000 * alive(Y, deferred) + max(to_x - 1000, 0) * x_only
            expected += weight * paid / 4 * 1.03 ** (year - deferred) / 1.05 ** (year + part)
    assert model.value("summary[benefits,value]") == pytest.approx(expected, rel=1e-12)


def test_dying_first_or_second_makes_a_single_life_assurance(model):
    model.set(
        OLD, term=0, x_dies_first_benefit=1, x_dies_second_benefit=1, claim_timing="immediate"
    )
    single = sum((alive(X, t) - alive(X, t + 1)) / 1.05 ** (t + 1) for t in range(4))
    for target in ("summary[benefits,value]", "factors[x,assurance]"):
        assert model.value(target) == pytest.approx(single * 0.05 / math.log(1.05))


def test_without_interest_the_cash_flows_balance(model):
    model.set(OLD, term=4, valuation_rate=0, maturity_y_only=500, y_dies_first_benefit=300)
    model.set(annuity_both=40, annuity_y_only=40, deferred_years=1, guarantee_years=2)
    model.set(annuity_frequency=12, premium_frequency=4, premium_share_y_only=0.5, premium_term=3)
    model.set(initial_expense=9, renewal_expense=3, expense_inflation=0.1, renewal_expense_from=2)
    model.set(benefit_expense_rate=0.02)
    totals = model.table("cash_flows").sum()
    assert totals.min() > 0
    assert totals["premiums"] == pytest.approx(totals.drop("premiums").sum())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"term": 0}, "never matures"),
        (OLD | {"mortality_x": {90: 0.1}}, "outlasts a table"),
        (OLD | {"term": 0, "mortality_y": Y | {85: 0.9}}, "end with a rate of 1"),
        ({"age_x": 10}, "mortality_x"),
        ({"guarantee_years": 11}, "beyond the term"),
        ({"scale_benefits": 1}, "needs a benefit, and a premium"),
        (
            {"deferred_years": 1, "guarantee_years": 1, "annuity_both": 2, "annuity_x_only": 1},
            "deferred guarantee",
        ),
    ],
)
def test_inconsistent_inputs_are_refused(model, changes, message):
    model.set(changes)
    with pytest.raises(LifecellsError, match=message):
        model.value("Policy.gross_premium()")


@pytest.mark.slow
def test_the_sample_compiles_and_totals_its_policies(model, tmp_path):
    sample, out = INPUTS / "sample_policies.csv", tmp_path / "totals.csv"
    done = run("run", "two_lives", str(sample), "--out", str(out))
    assert "ran compiled" in done.out + done.err
    expected = 0
    with sample.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            model.set({name: value for name, value in row.items() if name not in ("id", "plan")})
            expected += model.value("Policy.gross_premium()")
    with out.open(encoding="utf-8-sig") as file:
        assert float(next(csv.DictReader(file))["gross_premium"]) == pytest.approx(expected)
