import random

import pytest
from scipy.optimize import brentq

from lifecells import load
from lifecells.errors import LifecellsError
from models.savings_checks import assert_figure, assert_sample_compiles_and_adds_up, use_example


@pytest.fixture(scope="module")
def shared_model():
    return load("universal_life")


@pytest.fixture
def model(shared_model):
    with shared_model._reports.cells.restoring():
        yield shared_model


@pytest.mark.parametrize(
    "figure",
    [
        ("account_value(1)", 3647, 0.5, "3647.1"),
        ("account_value(2)", 8166, 0.5, "8166.384"),
        ("account_value(3)", 12842, 0.5, "12842.43936"),
        ("profit(1)", 264.88, 0.5, "264.775"),
        ("profit(2)", 667.68, 0.5, "667.404"),
        ("profit(3)", 572.61, 0.5, "572.62536"),
        ("surplus(2)", 600.01, 0.5, "599.762605"),
        ("surplus(3)", 411.04, 0.5, "411.054316"),
        ("npv()", 245.50, 0.5, "245.207311"),
        ("margin()", 0.0212, 0.00005, "0.02119517"),
    ],
)
def test_sample_49_type_b(model, figure):
    assert_figure(model, *figure)


def test_the_end_of_the_term_is_the_published_lapse_of_everyone(model):
    before = model.value("Policy.npv()")
    model.set({"lapse_rate[3]": 1})
    assert model.value("Policy.npv()") == pytest.approx(before)


def test_sample_50_type_a_with_a_corridor(model):
    use_example(model, "type_a_corridor.csv")
    assert_figure(model, "account_value(1)", 41017, 1, "41017.337057")
    assert_figure(model, "account_value(2)", 90838, 1, "90838.421373")
    model.set(corridor_factor="none")
    assert_figure(model, "account_value(2)", 91689, 1, "91689.215565")


def random_basis(benefit_type, reserve_method):
    between = random.Random(benefit_type + reserve_method).uniform

    def table(low, high, keys=range(1, 13)):
        return {key: between(low, high) for key in keys}

    return {
        "age": 40,
        "term": 12,
        "benefit_type": benefit_type,
        "sum_assured": 60_000,
        "premium": 6000,
        "premium_term": 9,
        "extra_premium": table(0, 500),
        "premium_charge_rate": table(0, 0.1),
        "policy_fee": table(20, 80),
        "coi_rate": table(0.005, 0.02, range(40, 52)),
        "coi_discount_rate": 0.03,
        "credited_rate": table(0.02, 0.07),
        "corridor_by_age": table(2, 3, range(40, 52)),
        "surrender_charge": table(0, 7000),
        "surrender_charge_rate": table(0, 0.1),
        "mortality": table(0.002, 0.01, range(40, 52)),
        "lapse_rate": table(0, 0.2),
        "initial_expense_rate": 0.1,
        "renewal_expense": 45,
        "expense_inflation": 0.03,
        "premium_expense_rate": table(0, 0.05),
        "fund_expense_rate": table(0, 0.005),
        "extra_expense": table(0, 20),
        "surrender_expense": 50,
        "maturity_expense": 70,
        "reserve_method": reserve_method,
        "reserve_share": 0.9,
    }


def second_calculation(b):
    """Accounts and profits, with each account found by search on the contract's own words."""

    def benefit(t, account):
        basic = b.sum_assured + (account if b.benefit_type == "B" else 0)
        return max(basic, b.corridor_by_age[39 + t] * account)

    def gap(closing, t, opening):
        cost = b.coi_rate[39 + t] * (benefit(t, closing) - closing) / 1.03
        return (opening - cost) * (1 + b.credited_rate[t]) - closing

    account = reserve = 0
    for t in range(1, 13):
        premium = (6000 if t <= 9 else 0) + b.extra_premium[t]
        opening = account + premium * (1 - b.premium_charge_rate[t]) - b.policy_fee[t]
        account = brentq(gap, 0, 1e7, args=(t, opening))
        cash = max(account * (1 - b.surrender_charge_rate[t]) - b.surrender_charge[t], 0)
        expense = (45 * 1.03 ** (t - 1) if t > 1 else 0) + b.extra_expense[t]
        expense += b.premium_expense_rate[t] * premium + b.fund_expense_rate[t] * opening
        assets = (reserve + premium - expense) * 1.08
        reserve = 0.9 * (account if b.reserve_method == "account" else cash)
        q, w = b.mortality[39 + t], b.lapse_rate[t]
        survivor = w * (cash + 50) + (1 - w) * (reserve if t < 12 else cash + 70)
        yield account, assets - q * (benefit(t, account) + 500) - (1 - q) * survivor


@pytest.mark.parametrize("kind", [("A", "account"), ("B", "cash_value")])
def test_other_inputs_against_a_second_calculation(model, kind):
    basis = random_basis(*kind)
    model.set(basis)
    accounts, profits = zip(*second_calculation(type("Basis", (), basis)), strict=True)
    shown = model.table("account")
    assert list(shown.account_value) == pytest.approx(accounts)
    initial = 800 + 0.1 * (6000 + basis["extra_premium"][1])
    assert list(model.table("profit_vector").profit) == pytest.approx([-initial, *profits])
    movement = shown.premium_due - shown.expense_charge - shown.cost_of_insurance
    assert list((movement + shown.interest_credited).cumsum()) == pytest.approx(accounts)
    basic = 60_000 + shown.account_value * (kind[0] == "B")
    assert 0 < (shown.death_benefit > basic + 1).sum() < 12  # The corridor bites in some years.


def test_a_policy_lapses_when_its_account_runs_out_unless_it_is_guaranteed(model):
    # 3,647 in year 1, less the cost of 150,000 of cover at 1%, leaves two more years' worth.
    model.set({"term": 8, "premium_term": 1, **{f"coi_rate[{x}]": 0.01 for x in range(53, 60)}})
    assert model.value("Policy.exhaustion_year()") == 4
    assert model.value("Policy.in_force(3)") > 0.5
    assert model.value("Policy.in_force(4)") == pytest.approx(0)
    model.set(no_lapse_years=8)
    assert model.value("Policy.exhaustion_year()") == "never"
    assert model.value("Policy.account_value(5)") == 0
    assert model.value("Policy.profit(5)") == pytest.approx(-150_500 * model.value("mortality[56]"))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"premium": 100}, "does not pay the first year's charges"),
        ({"corridor_factor": {1: 1.5}}, r"corridor_factor\(2\)"),
        ({"reserve_method": "net_premium"}, "not one of account, cash_value, zeroised"),
    ],
)
def test_inconsistent_inputs_are_refused(model, changes, message):
    with pytest.raises(LifecellsError, match=message):
        model.set(changes)
        model.value("Policy.npv()")


@pytest.mark.slow
def test_the_sample_compiles_and_adds_up(model, tmp_path):
    assert_sample_compiles_and_adds_up(model, tmp_path / "totals.csv")


def test_a_basis_for_net_premium_reserves_is_refused_and_not_ignored(model):
    with pytest.raises(LifecellsError, match="there is no input 'valuation_rate'"):
        model.set(valuation_rate=0.03)
