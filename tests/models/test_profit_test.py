import random
import shutil

import openpyxl
import pytest
from scipy.optimize import brentq

from lifecells import load
from support import edit, run

METHODS = ("net_premium", "zeroised", "none")


@pytest.fixture(scope="module")
def shared_model():
    return load("profit_test")


@pytest.fixture
def model(shared_model):
    with shared_model._reports.cells.restoring():
        yield shared_model


def random_basis(seed):
    chance = random.Random(seed)
    age, term = chance.randint(18, 70), chance.choice([1, 2, 7, 15, 30])
    ages, years = range(age, age + term), range(1, term + 1)
    maturity = chance.choice([0, 50_000])
    return {
        "age": age,
        "term": term,
        "sum_assured": chance.uniform(1e4, 2e5),
        "premium": chance.uniform(500, 3000) + maturity / term,
        "maturity_benefit": maturity,
        "mortality": {x: chance.uniform(0.001, 0.02) for x in ages},
        "valuation_mortality": {x: chance.uniform(0.002, 0.03) for x in ages},
        "lapse_rate": {t: chance.uniform(0, 0.15) for t in years},
        "surrender_value": {t: chance.uniform(0, 500 + maturity * t / term) for t in years},
        "initial_expense": chance.uniform(0, 500),
        "initial_expense_rate": chance.uniform(0, 0.6),
        "renewal_expense": chance.uniform(0, 60),
        "renewal_expense_rate": chance.uniform(0, 0.08),
        "earned_rate": chance.uniform(-0.01, 0.08),
        "valuation_rate": chance.uniform(0, 0.06),
        "risk_discount_rate": chance.uniform(0.02, 0.15),
    }


def independent(basis, method):
    """The profit vector, signature and premiums, with reserves by recursion and no columns."""
    b = type("Basis", (), basis)
    n, growth = b.term, 1 + b.earned_rate
    cash = b.premium * (1 - b.renewal_expense_rate) - b.renewal_expense

    def outgo(t, next_reserve):
        q, w = b.mortality[b.age + t - 1], b.lapse_rate[t]
        return q * b.sum_assured + (1 - q) * (w * b.surrender_value[t] + (1 - w) * next_reserve)

    def valued(net_premium):
        reserves = [b.maturity_benefit]
        for t in range(n, 0, -1):
            q = b.valuation_mortality[b.age + t - 1]
            cost = q * b.sum_assured + (1 - q) * reserves[0]
            reserves.insert(0, cost / (1 + b.valuation_rate) - net_premium)
        return reserves

    reserves = [0] * n + [b.maturity_benefit]
    if method == "net_premium":
        reserves = valued(brentq(lambda premium: valued(premium)[0], 0, 1e6))
    elif method == "zeroised":
        for t in range(n, 0, -1):
            reserves[t - 1] = max(outgo(t, reserves[t]) / growth - cash, 0)
    vector = [-b.initial_expense - b.initial_expense_rate * b.premium - reserves[0]]
    signature, premiums, alive = vector[:], [], 1
    for t in range(1, n + 1):
        vector.append((reserves[t - 1] + cash) * growth - outgo(t, reserves[t]))
        signature.append(alive * vector[t])
        premiums.append(alive * b.premium)
        alive *= (1 - b.mortality[b.age + t - 1]) * (1 - b.lapse_rate[t])
    return vector, signature, premiums


def worth(flows, rate):
    return sum(flow / (1 + rate) ** t for t, flow in enumerate(flows))


def test_the_check_passes():
    done = run("check", "profit_test")
    assert done.code == 0
    assert "17 of 17 figures pass" in done.out


@pytest.mark.parametrize(("method", "npv"), [*zip(METHODS, (74.13, 189.31, 270.39), strict=True)])
def test_the_input_chooses_the_reserve_method(model, method, npv):
    model.set(reserve_method=method)
    assert model.value("summary[npv,value]") == pytest.approx(npv, abs=0.005)


@pytest.mark.parametrize("seed", range(6))
def test_changed_inputs_agree_with_an_independent_calculation(model, seed):
    basis = random_basis(seed)
    rate = basis["risk_discount_rate"]
    for method in METHODS:
        model.set(basis, reserve_method=method)
        vector, signature, premiums = independent(basis, method)
        npv = worth(signature, rate)
        table, summary = model.table("profit_signature"), model.table("summary")["value"]
        assert list(model.table("profit_vector")["profit"]) == pytest.approx(vector, abs=1e-6)
        assert list(table["signature"]) == pytest.approx(signature, abs=1e-6)
        income = table["premiums"] + table["interest"]
        outgo = table["expenses"] + table["claims"] + table["reserve_increase"]
        assert list(income - outgo) == pytest.approx(signature, abs=1e-6)
        assert summary["npv"] == pytest.approx(npv)
        assert model.value(f"reserve_methods[npv,{method}]") == pytest.approx(npv)
        assert summary["margin"] == pytest.approx(npv / worth(premiums, rate))
        repaid = (t for t in range(len(signature)) if worth(signature[: t + 1], rate) >= 0)
        assert summary["payback"] == next(repaid, "never")
        if not isinstance(summary["irr"], str):
            assert (
                worth(signature, summary["irr"] - 1e-7) * worth(signature, summary["irr"] + 1e-7)
                < 0
            )
    basis["premium"] = model.value("pricing[target_premium]")
    _, signature, premiums = independent(basis, "net_premium")
    assert worth(signature, rate) / worth(premiums, rate) == pytest.approx(0.05)


def test_reserves_cost_nothing_when_they_earn_the_risk_discount_rate(model):
    model.set(random_basis(11) | {"earned_rate": 0.07, "risk_discount_rate": 0.07})
    first, *others = model.table("reserve_methods").loc["npv"]
    assert others == pytest.approx([first, first])


@pytest.mark.parametrize(
    ("inputs", "row", "shown"),
    [
        ({"reserve_method": "none"}, "irr", "not unique"),
        ({"premium": 500}, "irr", "does not exist"),
        ({"premium": 500}, "payback", "never"),
        ({"initial_expense": 0, "initial_expense_rate": 0}, "irr", "does not exist"),
        ({"initial_expense": 0, "initial_expense_rate": 0}, "payback", 0),
        ({"premium": 0}, "margin", "no premiums"),
    ],
)
def test_a_measure_that_has_no_number_says_so(model, inputs, row, shown):
    model.set(inputs)
    assert model.value(f"summary[{row}]") == shown


def test_rounding_error_in_zeroised_years_adds_no_rate_of_return(model):
    model.set(reserve_method="zeroised", age=40, term=30)
    for premium in range(700, 900, 25):
        model.set(premium=premium)
        assert model.value("Policy.return_count()") == 1


def test_no_premium_is_given_for_a_margin_that_none_earns(model):
    model.set(target_margin=0.99)
    assert model.value("pricing[target_premium]") == "not found"


def test_seek_finds_the_textbook_premium(model):
    found = model.seek("summary[margin,value]", to="5%", by="premium")
    assert found.value == pytest.approx(1575.21, abs=0.005)


def test_other_ages_terms_and_tables_work_at_once(model):
    model.set(age=20, term=80)
    supplied = model.value("summary[npv]")
    model.set(mortality="soa:258")
    assert model.value("summary[npv]") != supplied


def test_the_workbook_has_its_charts(model, tmp_path):
    model.to_excel(path := tmp_path / "profit_test.xlsx")
    assert sum(len(sheet._charts) for sheet in openpyxl.load_workbook(path)) == 4


def test_a_copy_under_a_new_name_follows_its_own_edits(library_copy):
    for folder in ("spaces", "inputs"):
        shutil.copytree(library_copy / folder / "profit_test", library_copy / folder / "mine")
    shutil.copy(library_copy / "outputs/profit_test.toml", library_copy / "outputs/mine.toml")
    edit(
        library_copy / "spaces/mine/policy.py",
        "initial_expense_rate() * premium()",
        "initial_expense_rate() * min(premium(), 1000)",
    )
    mine = load("mine", project=library_copy)
    assert mine.value("reserve_methods[npv,none]") == pytest.approx(370.39, abs=0.005)
    mine.set(premium=mine.value("pricing[target_premium]"))  # The cap bends the line.
    assert mine.value("summary[margin]") == pytest.approx(0.05)
