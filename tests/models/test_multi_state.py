import csv

import numpy as np
import pytest

from lifecells import LifecellsError, load
from support import ROOT, run

INPUTS = ROOT / "inputs/multi_state"
SHORT = {"term": 4}


@pytest.fixture(scope="module")
def shared_model():
    return load("multi_state")


@pytest.fixture
def model(shared_model):
    with shared_model._reports.cells.restoring():
        yield shared_model


def use(model, name, **changes):
    with (INPUTS / f"{name}.csv").open(encoding="utf-8") as file:
        given = {row["name"]: row["value"] for row in csv.DictReader(file)}
    files = {name: str(INPUTS / each) for name, each in given.items() if each.endswith(".csv")}
    model.set(given | files | changes)


def assert_figures(model, figures):
    for target, published, tolerance, recomputed in figures:
        found = model.value(target)
        assert found == pytest.approx(published, abs=tolerance), target
        assert f"{found:.{len(recomputed.partition('.')[2])}f}" == recomputed, target


def test_long_term_care_example(model):
    assert_figures(
        model,
        [
            ("summary[benefits,value]", 33083.75, 0.005, "33083.750000"),
            ("summary[premium,value]", 19405.97, 0.005, "19405.965909"),
            ("reserves[1,healthy]", -105.97, 0.005, "-105.965909"),
            ("reserves[1,nursing_home]", 47800, 0.005, "47800.000000"),
            ("profit_vector[2,healthy]", 1280, 0.005, "1280.000000"),
            ("profit_vector[2,nursing_home]", 3200, 0.005, "3200.000000"),
            ("profit_signature[1,signature]", 1813.46, 0.01, "1813.454545"),
            ("profit_signature[2,signature]", 1504, 0.01, "1504.000000"),
            ("summary[npv,value]", 2391.58, 0.01, "2391.570248"),
            ("summary[margin,value]", 0.07135, 0.000005, "0.07134885"),
        ],
    )


def test_sickness_example_with_its_premium_waived(model):
    use(model, "sickness_waiver")
    assert_figures(
        model,
        [
            ("chances[2,healthy]", 0.8355, 1e-12, "0.8355"),
            ("chances[2,sick]", 0.055, 1e-12, "0.055"),
            ("reserves[2,healthy]", 417.415, 0.5, "416.959366"),
            ("reserves[2,sick]", 8881, 0.5, "8881.113939"),
            ("reserves[3,healthy]", 1788, 0.5, "1787.650329"),
            ("reserves[3,sick]", 10195.10, 2, "10196.892756"),
            ("profit_vector[3,healthy]", 79.328, 0.01, "79.329122"),
            ("profit_vector[3,sick]", 67.877, 1.2, "68.936658"),
            ("profit_signature[3,signature]", 70.012, 0.1, "70.070998"),
        ],
    )


@pytest.mark.parametrize("product", ["disability_income", "critical_illness", "long_term_care"])
def test_on_the_valuation_basis_no_profit_emerges(model, product):
    use(model, product, earned_rate=0.03, floor_reserves=0, reserve_at_issue=1, **SHORT)
    assert model.value("Policy.gross_premium()") > model.value("Policy.net_premium()") > 0
    signature = [model.value(f"Policy.surplus({t})") for t in range(5)]
    assert signature == pytest.approx([0] * 5, abs=1e-8)


@pytest.mark.parametrize("method", ["gross_premium", "net_premium", "zeroised", "given", "none"])
def test_at_the_earned_rate_value_is_that_of_the_cash_flows_by_matrices(model, method):
    names, years = ["healthy", "sick", "dead"], range(1, 5)
    given = {(t, s): 90.0 * t + len(s) for t in range(4) for s in names[:2]}
    use(
        model,
        "sickness_waiver",
        **SHORT,
        reserve_method=method.replace("given", "gross_premium"),
        given_reserve=given if method == "given" else "none",
        risk_discount_rate=0.057,
        premium_term=3,
        premium_pattern={1: 1, 2: 1.1, 3: 1.3},
        premium_share={"healthy": 1, "sick": 0.25},
        state_benefit={"sick": 700},
        state_benefit_in_advance={"sick": 300},
        maturity_benefit={"healthy": 900},
        transition_benefit_by_year={(t, "sick", "healthy"): 10 * t for t in years},
        transition_expense={("healthy", "sick"): 80},
        benefit_multiple=2,
        benefit_escalation=0.04,
        benefit_expense_rate=0.01,
        initial_expense=70,
        initial_expense_rate=0.2,
        renewal_expense_rate=0.05,
        renewal_expense_from=2,
        expense_inflation=0.03,
    )
    value, where = -70 - 0.2 * 5000, np.array([1.0, 0])
    for t in years:
        k = 0.01 * (t - 1)
        moves = np.array([[0.9 - k, 0.05, 0.05 + k], [0.7 - k, 0.2, 0.1 + k]])
        benefit, prices = 2 * 1.01 * 1.04 ** (t - 1), 1.03 ** (t - 1)
        premiums = 5000 * [1, 1.1, 1.3, 0][t - 1] * np.array([1, 0.25])
        opening = (
            premiums - benefit * np.array([0, 300]) - (t > 1) * (0.05 * premiums + 60 * prices)
        )
        maturity = np.array([900 * (t == 4), 0, 0])
        paid = benefit * (np.array([[0, 700, 5e4], [10 * t, 700, 5e4]]) + maturity)
        paid[0, 1] += 80 * prices
        value += where @ (opening - (moves * paid).sum(axis=1) / 1.057) / 1.057 ** (t - 1)
        where = where @ moves[:, :2]
    assert model.value("Policy.npv()") == pytest.approx(value, rel=1e-12)
    assert method != "given" or model.value("reserves[2,sick]") == given[2, "sick"]
    for t in range(5):
        line = {
            name: model.value(f"Policy.{name}({t})")
            for name in ("premiums", "interest", "expenses", "claims", "reserve_increase")
        }
        balance = 2 * (line["premiums"] + line["interest"]) - sum(line.values())
        assert balance == pytest.approx(model.value(f"Policy.surplus({t})"), abs=1e-8)
        assert method != "zeroised" or t == 0 or balance > -1e-8


def test_a_valuation_basis_moves_the_premium_and_not_the_chances(model):
    rows = {"healthy": (0.5, 0, 0.5), "nursing_home": (0, 0, 1)}
    moves = {
        (1, start, end): rate
        for start, row in rows.items()
        for end, rate in zip([*rows, "dead"], row, strict=True)
    }
    model.set(term=1, valuation_transitions_by_year=moves, valuation_expense_rate={1: 0.2})
    assert model.value("Policy.gross_premium()") == pytest.approx((47_500 + 800) / 0.8)
    assert model.value("chances[1,dead]") == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"opening_state": "helthy"}, "opening_state must be in force"),
        ({"state_benefit": {"nursing": 1}}, "misspelt"),
        ({"state_expense": {"dead": 1}}, "not in force"),
        ({"transition_benefit": {("healthy", "ded"): 1}}, "misspelt"),
        ({"transition_benefit_by_year": {(1, "healthy", "dead"): 1}}, "transition_benefit_by_year"),
        ({"states": {"healthy": 1, "nursing_home": 1}}, "not in 'states'"),
        ({"transitions_by_age": "none"}, "transitions_by_age or transitions_by_year"),
        ({"transitions_by_age[80,healthy,dead]": 0.06}, "adds up to 1.01"),
        ({"age": 99}, "transitions_by_age"),
        ({"given_reserve": {(1, "healthy"): 5}}, "given_reserve"),
        ({"initial_expense_rate": 2}, "expenses take the whole"),
    ],
)
def test_inconsistent_inputs_are_refused(model, changes, message):
    with pytest.raises(LifecellsError, match=message):
        model.set(changes)
        model.value("Policy.npv()")


@pytest.mark.slow
def test_the_sample_compiles_and_totals_its_policies(model, tmp_path):
    sample, out = INPUTS / "sample_policies.csv", tmp_path / "totals.csv"
    done = run("run", "multi_state", str(sample), "--out", str(out))
    assert "ran compiled" in done.out + done.err
    expected = 0
    with sample.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            model.set({name: value for name, value in row.items() if name != "id"})
            expected += model.value("Policy.npv()")
    with out.open(encoding="utf-8-sig") as file:
        assert float(next(csv.DictReader(file))["npv"]) == pytest.approx(expected)
