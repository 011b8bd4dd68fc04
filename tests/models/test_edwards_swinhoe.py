"""Edwards and Swinhoe: the printed figures, the identities, and the many-year valuation."""

import csv
import random

import pytest

import lifecells
from lifecells.errors import LifecellsError
from support import ROOT, run

INPUTS = ROOT / "inputs" / "edwards_swinhoe"
PRODUCTS = {"term": 2, "annuity": 3, "disability": 4, "unit_linked": 5}
CARRIERS = ["claims", "premiums", "policies"]
SHAPES = ["mos_carrier", "mos_revisions", "mos_term", "bel_takes_margin_interest"]
AS_EXPECTED = {f"mos_actual_{each}_factor": 1 for each in ("mortality", "lapse", "expense")} | {
    "mos_actual_extra_interest": 0
}

with (INPUTS / "assumptions.csv").open(encoding="utf-8") as file:
    DEFAULTS = {
        r["name"]: float(r["value"]) for r in csv.DictReader(file) if r["name"] not in SHAPES
    }


def near(value):
    return pytest.approx(value, rel=1e-9, abs=1e-6)


@pytest.fixture(scope="module")
def loaded():
    return lifecells.load("edwards_swinhoe", project=ROOT)


@pytest.fixture
def model(loaded):
    revisions = str(INPUTS / "mos_revisions.csv")
    loaded.set(DEFAULTS, mos_carrier="claims", mos_revisions=revisions, bel_takes_margin_interest=1)
    return loaded


def shake(model, seed):
    """Change every amount and rate at random, and return them."""
    rng = random.Random(seed)
    basis = {
        name: value * rng.uniform(0.8, 1.2) if value else rng.uniform(0, 0.02)
        for name, value in DEFAULTS.items()
    }
    for item in ("expenses", "mortality", "morbidity", "lapses"):
        basis[f"{item}_bel_change"] = rng.uniform(-30, 60)
    basis["bel_takes_margin_interest"] = seed % 2
    model.set(basis)
    return basis


def grid(model, table):
    return model.table(table).astype(float).fillna(0.0)


def test_the_printed_figures_are_reproduced_and_four_are_open():
    outcome = run("check", "edwards_swinhoe", "--project", ROOT)
    assert outcome.code == 0
    assert "669 of 669" in outcome.out
    assert outcome.out.count("open: ") == 4


def test_every_table_can_be_filled(model):
    assert all(model.table(table).notna().any(axis=1).all() for table in model.tables)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_every_analysis_adds_up(model, seed):
    shake(model, seed)
    earnings, variance = grid(model, "table_4_1"), grid(model, "table_4_2")
    assert list(earnings.loc["actual_earnings"]) == near(list(earnings.loc["operating_earnings"]))
    lines = variance.drop(["total_in_force", "total_new_business", "total"])
    assert list(lines.sum()) == near(list(variance.loc["total"]))
    assert list(variance.iloc[:, :3].sum(axis=1)) == near(list(variance["total"]))
    for table in ["table_4_3", "table_4_4", "table_5_1", "table_5_2"]:
        figures = grid(model, table)
        assert list(figures.iloc[:-1].sum()) == near(list(figures.loc["total"])), table
    assert model.value("table_5_1[total,value]") == near(earnings.loc["variance", "total"])
    budget = grid(model, "expected_variance").drop("budget_earnings")
    assert list(budget.iloc[:-1].sum()) == near(list(earnings.loc["operating_earnings"]))
    office = sum(grid(model, f"table_a_{n}").loc["mos_profit"] for n in PRODUCTS.values())
    assert list(office) == near(list(grid(model, "table_a_7").loc["mos_profit"]))
    shown = grid(model, "section_5_1")["value"]
    assert shown["surrender_losses_actual"] - shown["surrender_losses_budget"] == near(
        shown["surrender_loss_variance"]
    )
    changes = grid(model, "table_4_4")["policy_liability"]
    assert shown["capitalised_losses"] - shown["loss_reversal"] == near(changes.iloc[1:-1].sum())
    morbidity = grid(model, "section_4_7")["value"]
    assert morbidity.iloc[:-1].sum() == near(-morbidity["mos_profit"])
    check = grid(model, "section_4_4")["value"]
    assert check["cash_flow_impact"] + check["margin_impact"] == near(
        variance.loc["acquisition_expenses", "total"]
    )
    sources = grid(model, "mos_profit").drop(columns="planned_carrier")
    assert list(sources.iloc[:, :-1].sum(axis=1)) == near(list(sources["profit"]))


def test_experience_as_expected_leaves_no_variance(model):
    basis = shake(model, 4)
    actuals = [name for name in basis if name.startswith("actual_")]
    model.set({name: basis[name.replace("actual_", "expected_")] for name in actuals})
    experience = grid(model, "table_4_2").drop(["change_in_assumptions", "total"])
    estimates = grid(model, "section_4_8")["estimate"]
    for figures in (experience, estimates, *(grid(model, f"section_4_{n}") for n in (5, 7))):
        assert figures.abs().to_numpy().max() == near(0)


def by_hand(basis, product):
    """A product's profit on actual experience, in $m."""

    def own(name):
        return basis.get(f"{product}_{name}", 0)

    lives, bel, margins = own("lives"), own("opening_bel"), own("opening_margins")
    kind = "annuity" if product == "annuity" else "other"

    def year(name):
        i = basis[f"{name}_interest_{kind}"]
        dead = lives * basis[f"{name}_mortality_{kind}"] * (product != "unit_linked")
        sick = lives * basis[f"{name}_incidence"] * (product == "disability")
        w = basis.get(f"{name}_lapse_{product}", basis.get(f"{name}_lapse_{kind}", 0))
        gone = (lives - dead - sick) * w
        claims = (dead * own("sum_insured") + sick * own("claim_payment")) / 1e6
        paid = gone * own("fund") * (1 + i / 2) / (1 + own("fee_rate") / 2) / 1e6
        start = lives * (own("premium") - own("payment") - basis[f"{name}_maintenance"]) / 1e6
        flow = start * (1 + i) - (claims + paid) * (1 + i / 2) + i * (bel + margins)
        return i, sick, lives - dead - sick - gone, claims, flow

    ie, sick_e, left_e, claims_e, flow_e = year("expected")
    i, sick, left, _, flow = year("actual")
    linked = product == "unit_linked"
    closing_bel = bel + flow_e - ie * margins * (linked or not basis["bel_takes_margin_interest"])
    benefits = (claims_e + lives * own("payment") / 1e6) * (1 + ie / 2)
    closing_margins = margins * (1 + ie) - own("margin_rate") * (
        lives * own("fund") / 1e6 if linked else benefits
    )
    closing = (
        (closing_bel + closing_margins * ((1 + i) / (1 + ie) if linked else 1)) * left / left_e
    )
    closing += (
        (sick - sick_e) * own("open_claim_reserve") / 1e6 * (1 + own("open_claim_margin_rate"))
    )
    closing += linked * (bel - own("opening_expense_value")) * (i - ie) * left / lives
    return flow + (bel + margins) * (1 + i * (own("capad_factor") - 1)) - closing


@pytest.mark.parametrize("seed", [5, 6])
def test_the_office_agrees_with_a_separate_calculation(model, seed):
    basis = shake(model, seed)
    for product, number in PRODUCTS.items():
        assert model.value(f"table_a_{number}[mos_profit,p8]") == near(by_hand(basis, product))


def test_the_planned_release_without_the_papers_double_count(model):
    model.set(bel_takes_margin_interest=0)
    assert round(model.value("table_4_1[planned_margin_release,in_force]"), 1) == 14.0


def test_new_business_that_loses_takes_its_loss_at_once(model):
    model.set(actual_acquisition=2300)
    assert model.value("table_a_6[margins_end,p4]") == 0
    assert model.value("table_a_6[mos_profit,p4]") == near(-300 * 17_000 / 1e6)


def test_a_rise_in_the_bel_uses_up_the_margins_and_the_rest_is_a_loss(model):
    model.set(morbidity_bel_change=100)
    left = model.value("table_a_7[margins_end,p8]") - 2.9 + 2.8
    assert model.value("table_4_4[morbidity,profit_margin]") == near(-left)
    assert model.value("table_4_4[morbidity,policy_liability]") == near(100 - left)


def test_the_remedy_makes_profit_the_new_margin_on_claims_paid(model):
    shake(model, 7)
    paid = model.value("section_6_1[actual_claim_payments,value]")
    margin = model.value("ClaimsAccount['total', 'actual'].revised_margin()")
    assert model.value("section_6_1_revised[profit,remedied]") == near(margin * paid)


def test_the_methods_without_printed_figures(model):
    assert list(grid(model, "section_4_10")["value"][4:]) == near([50, 40, 10, 106, 26.5, 10, 40])
    model.set(vsa_shareholder_margin_paid=2)
    assert model.value("section_6_3[vsa,value]") == near(1100 + 30.6 - 0.03 * 11.4 / 2 - 2)
    capital = grid(model, "return_on_capital")["value"].round(1)
    rows = ["capital_employed", "expected_percent", "actual_percent"]
    assert list(capital[rows]) == [725.3, 10.1, 21.3]


def valuation(carrier):
    return "TermValuation" + ("" if carrier == "chosen" else f".given(mos_carrier={carrier})")


def series(model, carrier, cell):
    return [model.value(f"{valuation(carrier)}.{cell}({t})") for t in range(11)]


@pytest.mark.parametrize("carrier", CARRIERS)
def test_profit_at_issue_is_nil_for_profitable_business(model, carrier):
    assert model.value(f"{valuation(carrier)}.BEL(0)") < -1e6
    assert model.value(f"{valuation(carrier)}.profit(0)") == near(0)


def test_a_loss_at_issue_is_taken_at_once(model):
    model.set(mos_acquisition=4000, mos_revisions="none")
    loss = model.value("TermValuation.BEL(0)")
    assert loss > 1e6
    assert series(model, "claims", "profit") == near([-loss] + [0] * 10)


@pytest.mark.parametrize("carrier", CARRIERS)
def test_profit_is_margin_times_carrier_when_experience_is_as_expected(model, carrier):
    basis = shake(model, 8)
    model.set(AS_EXPECTED, mos_revisions="none", mos_carrier=carrier, mos_acquisition=100)
    i, lives, flows, carried = basis["mos_interest"], basis["mos_policies"], [], []
    for t in range(10):
        q = basis["mos_mortality"] * (1 + basis["mos_mortality_growth"]) ** t
        premiums = lives * basis["mos_premium"] * (1 + basis["mos_premium_growth"]) ** t * (1 + i)
        costs = basis["mos_maintenance"] * (1 + basis["mos_inflation"]) ** t + 100 * (t == 0)
        claims = lives * q * basis["mos_sum_insured"] * (1 + i / 2)
        flows.append(premiums - lives * costs * (1 + i) - claims)
        carried.append({"claims": claims, "premiums": premiums, "policies": lives}[carrier])
        lives *= (1 - q) * (1 - basis["mos_lapse"])

    def value(amounts):
        return sum(amount / (1 + i) ** t for t, amount in enumerate(amounts, 1))

    margin = value(flows) / value(carried)
    assert margin > 0
    for cell in ("profit", "planned_profit"):
        assert series(model, "chosen", cell) == near([0] + [margin * each for each in carried])


@pytest.mark.parametrize("seed", [9, 10])
def test_accumulated_profit_does_not_depend_on_the_carrier(model, seed):
    shake(model, seed)
    model.set(mos_premium=1000)
    accumulated = 0
    for t in range(1, 11):
        i = model.value(f"TermValuation.earned_rate({t})")
        start, claims = (
            model.value(f"TermValuation.{cell}({t})") for cell in ("opening_flow", "mid_year_outgo")
        )
        accumulated = (accumulated + start) * (1 + i) - claims * (1 + i / 2)
    profits = grid(model, "mos_carriers")
    assert list(profits.loc["accumulated"] * 1000) == near([accumulated] * 3)
    assert profits.iloc[1].round().nunique() == 3


def test_revisions_are_respread_then_capitalised_then_reversed(model):
    rate, profit, planned, losses = (
        series(model, "claims", cell)
        for cell in ("margin_rate", "profit", "planned_profit", "capitalised_losses")
    )
    assert 0 < rate[2] < rate[1]
    assert profit[2] == near(planned[2])
    assert rate[4] == 0 < losses[4]
    assert profit[4] == near(planned[4] - losses[4])
    assert profit[7] == near(losses[6])
    assert losses[7] == 0 < rate[7]


def test_market_interest_keeps_the_margin_and_falls_into_profit(model, tmp_path):
    path = tmp_path / "revisions.csv"
    path.write_text("year,mortality_factor,lapse_factor,expense_factor,interest_change\n3,1,1,1,2%")
    model.set(mos_revisions="none")
    before = model.value("TermValuation.reserve(3)")
    model.set(mos_revisions=str(path))
    rate = series(model, "claims", "margin_rate")
    rise = model.value("TermValuation.reserve(3)") - before
    assert rate[3] == near(rate[0])
    assert abs(rise) > 1000
    assert model.value("TermValuation.market_profit(3)") == near(-rise)


def test_an_unknown_run_is_refused(model):
    with pytest.raises(LifecellsError, match="the run is p1"):
        model.value("Run['p9'].mos_profit()")
