import random
from math import exp, sqrt

import pytest
from scipy.stats import lognorm

from lifecells import load
from lifecells.errors import LifecellsError
from models.savings_checks import assert_figure, assert_sample_compiles_and_adds_up, use_example


@pytest.fixture(scope="module")
def shared_model():
    return load("unit_linked")


@pytest.fixture
def model(shared_model):
    with shared_model._reports.cells.restoring():
        yield shared_model


@pytest.mark.parametrize(
    ("cell", "published", "recomputed"),
    [
        ("fund(1)", 4192.5, "4192.5"),
        ("fund(2)", 3883.3, "3883.303125"),
        ("fund(3)", 3937.7, "3937.669369"),
        ("profit(1)", 353.4, "353.375"),
        ("profit(2)", -32.5, "-32.4699375"),
        ("profit(3)", -1032.7, "-1032.668607"),
        ("npv()", -597.1, "-597.085200"),
        ("put_value('death', 1)", 446.7, "446.712893"),
        ("put_value('death', 2)", 590.8, "590.761086"),
        ("guarantee_value('death')", 98.60, "98.599788"),
        ("guarantee_value('maturity')", 565.85, "565.848687"),
        ("given(hedging='given').profit(1)", -304.5, "-304.5"),
        ("given(hedging='given').profit(2)", 34.5, "34.531875"),
        ("given(hedging='given').profit(3)", 29.7, "29.662024"),
        ("given(hedging='given').npv()", -429.8, "-429.805412"),
    ],
)
def test_sample_55_guarantees_and_their_hedge(model, cell, published, recomputed):
    assert_figure(model, cell, published, 0.05, recomputed)


def test_fall_2023_surrenders_and_given_reserves(model):
    use_example(model, "surrenders_and_reserves.csv")
    assert_figure(model, "fund(3)", 10085.2, 0.051, "10085.229")
    assert_figure(model, "profit(0)", -500, 0.051, "-500")
    assert_figure(model, "profit(1)", 434.7, 0.051, "434.65")
    assert_figure(model, "profit(2)", 112.4, 0.051, "112.366")
    assert_figure(model, "profit(3)", 92.5, 0.051, "92.546095")
    assert_figure(model, "npv()", 25.36, 0.005, "25.364562")


def test_sample_56_maturity_guarantee(model):
    use_example(model, "maturity_guarantee_example.csv")
    assert_figure(model, "lp(10)", 0.94255, 0.000005, "0.94254921")
    assert_figure(model, "d1('maturity', 10)", 0.53279, 0.000005, "0.53278902")
    assert_figure(model, "guarantee_value('maturity')", 17091, 0.5, "17090.802870")
    assert_figure(model, "hedge_bonds('maturity')", 38017, 0.5, "38016.730962")
    assert_figure(model, "hedge_stock('maturity')", -20926, 0.5, "-20925.928092")
    model.set(premium=1, maturity_guarantee=1)
    assert_figure(model, "put_value('maturity', 10)", 0.181325, 0.000005, "0.18132531")


def regular_basis(timing):
    between = random.Random(timing).uniform

    def table(low, high, keys=range(1, 9)):
        return {key: between(low, high) for key in keys}

    return {
        "age": 50,
        "term": 8,
        "premium": 2000,
        "premium_term": 6,
        "policy_fee": 30,
        "allocation_rate": table(0.8, 1.05),
        "bid_offer_spread": 0.05,
        "unit_growth": table(-0.1, 0.15),
        "management_charge": table(0.005, 0.02),
        "charge_timing": timing,
        "fund_fee": 12,
        "coi_rate": table(0.002, 0.01, range(50, 58)),
        "death_guarantee_rate": 0.9,
        "death_multiple": 1.1,
        "extra_death_benefit": 250,
        "maturity_guarantee_rate": 1,
        "rollup_rate": 0.01,
        "surrender_charge": table(0, 300),
        "mortality": table(0.002, 0.01, range(50, 58)),
        "lapse_rate": table(0, 0.2),
        "fund_expense_rate": 0,
        "death_expense": 80,
    }


def whole_office(b):
    """Funds and profits from the account of all the money, in which a charge is no cash flow."""
    fund = paid = 0
    for t in range(1, 9):
        premium, brought_forward = 2000 if t <= 6 else 0, fund
        paid = (paid + premium) * 1.01
        floor = max(5000 * 1.01**t, 0.9 * paid)
        fund += max(premium - 30, 0) * b.allocation_rate[t] * 0.95
        cover = b.coi_rate[49 + t] * (max(1.1 * fund, floor) + 250 - fund)
        charge = b.management_charge[t]
        invested = fund * (1 - charge * (b.charge_timing == "start")) - 12 - cover
        cash = brought_forward + premium - invested - (30 if t > 1 else 0)
        grown = invested * (1 + b.unit_growth[t])
        fund = grown * {"start": 1, "end": 1 - charge, "continuous": exp(-charge)}[b.charge_timing]
        q, w = b.mortality[49 + t], b.lapse_rate[t]
        kept = fund if t < 8 else max(fund, paid)
        survivor = w * (fund - b.surrender_charge[t]) + (1 - w) * kept
        outgo = q * (max(1.1 * fund, floor) + 250 + 80) + (1 - q) * survivor
        yield fund, grown + cash * 1.05 - outgo


@pytest.mark.parametrize("timing", ["start", "end", "continuous"])
def test_regular_premiums_against_the_account_of_the_whole_office(model, timing):
    basis = regular_basis(timing)
    model.set(basis)
    funds, profits = zip(*whole_office(type("Basis", (), basis)), strict=True)
    assert list(model.table("unit_fund").fund) == pytest.approx(funds)
    assert list(model.table("profit_vector").profit) == pytest.approx([-200, *profits])
    assert set(model.table("guarantees").worth) == {"no closed form"}


def test_zeroised_reserves_remove_later_losses_and_keep_the_value_at_the_earned_rate(model):
    model.set(regular_basis("end"), risk_discount_rate=0.05)
    unreserved = model.value("Policy.npv()")
    model.set(reserve_method="zeroised")
    assert model.value("Policy.npv()") == pytest.approx(unreserved)
    shown = model.table("zeroisation")
    assert min(shown.unreserved[1:]) < -1
    for reserve, profit in zip(shown.reserve[:-1], shown.zeroised[1:], strict=True):
        assert profit == pytest.approx(0, abs=1e-8) if reserve > 0 else profit >= 0


def test_the_closed_form_is_the_expected_cost_on_a_lognormal_fund(model):
    model.set(death_multiple=1.1, rollup_rate=0.02, lapse_rate=0.1, volatility=0.18)

    def put(t, multiple):
        median = multiple * 5000 * 0.975**t * exp((0.04 - 0.18**2 / 2) * t)
        floor, benefit = 5000 * 1.02**t, lognorm(0.18 * sqrt(t), scale=median)
        return exp(-0.04 * t) * benefit.expect(lambda x: floor - x, ub=floor)

    in_force, on_death = 1, 0
    for t, q in enumerate((0.05, 0.06, 0.07), 1):
        on_death += in_force * q * put(t, 1.1)
        in_force *= (1 - q) * 0.9
    values = [on_death, in_force * put(3, 1)]
    assert list(model.table("guarantees").worth) == pytest.approx(values)
    model.set(hedge_cost=sum(values))
    assert model.value("hedging[closed_form,value]") == pytest.approx(
        model.value("hedging[given,value]")
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"premium_term": 2, "hedging": "closed_form"}, "needs a single premium"),
        ({"non_unit_reserve": {1: 50, 2: 20}}, r"non_unit_reserve\(0\)"),
        ({"lapse_rate": {1: 0.1}}, r"lapse_rate\(2\)"),
    ],
)
def test_inconsistent_inputs_are_refused(model, changes, message):
    model.set(changes)
    with pytest.raises(LifecellsError, match=message):
        model.value("Policy.npv()")


@pytest.mark.slow
def test_the_sample_compiles_and_adds_up(model, tmp_path):
    assert_sample_compiles_and_adds_up(model, tmp_path / "totals.csv")
