import datetime as dt
from collections import defaultdict

import pytest

from lifecells import LifecellsError, load
from models.test_year_end import BASIS
from models.year_end_loops import Projection, made_up_policies, write_book
from support import ROOT, run, write_files

INPUTS = ROOT / "inputs/ifrs17"
ONEROUS = {
    "premiums[1]": 800,
    "claims": 400,
    "risk_adjustment": {1: 240, 2: 160, 3: 80},
    "investment_component": "none",
    "actuals": "none",
    "revisions": {("claims", 2, 3): 100},
}
# Each balance's movements, by the sign with which they add up to its closing amount.
ROLLS = {
    "present_value": [1, 1, 1, 1, 1, 1, 1],
    "risk_adjustment": [1, 1, 1, -1],
    "csm": [1, 1, 1, 1, -1],
    "loss_component": [1, 1, 1, -1, 1],
    "remaining_coverage": [1, 1, -1, -1, 1, -1, 1],
}


def near(value):
    return pytest.approx(value, abs=1e-6, rel=1e-10)


def by_year(*amounts):
    return dict(enumerate(amounts, 1))


@pytest.fixture(scope="module")
def shared_model():
    return load("ifrs17")


@pytest.fixture
def model(shared_model):
    with shared_model._reports.cells.restoring():
        yield shared_model


def assert_figures(model, figures):
    for cell, (published, recomputed) in figures.items():
        found = model.value(f"Group.{cell}")
        assert found == pytest.approx(published, abs=1), cell
        assert found == pytest.approx(recomputed, abs=5e-7), cell


def assert_accounts_add_up(model):
    for name, signs in ROLLS.items():
        table = model.table(name)
        assert list(table.iloc[:, : len(signs)] @ signs) == near(list(table["closing"])), name
        assert list(table["opening"])[1:] == near(list(table["closing"])[:-1]), name
        assert table["closing"].iloc[-1] == near(0), name
    income, cash = model.table("income_statement"), model.table("present_value")["net_cash"]
    brought = model.value("Group.liability(0)") * model.value("in_force")
    assert income["profit"].sum() + income["other_income"].sum() == near(brought + cash.sum())
    assert income["other_income"].sum() == near(
        model.value("Group.rate_gap(0)") * model.value("oci_option")
    )


def test_a_profitable_group(model):
    assert_figures(
        model,
        {
            "csm(0)": (235, 235.350394),
            "csm_interest(1)": (12, 11.767520),
            "csm_interest(2)": (8, 8.237264),
            "csm_interest(3)": (6, 6.003135),
            "margin_change(2)": (68, 67.142857),
            "csm_release(1)": (82, 82.372638),
            "csm_release(2)": (121, 120.062698),
            "csm_release(3)": (126, 126.065833),
            "csm(1)": (165, 164.745276),
            "csm(2)": (120, 120.062698),
            "liability(1)": (617, 616.627362),
            "liability(2)": (283, 283.396032),
            "revenue(1)": (222, 222.372638),
            "revenue(2)": (261, 260.062698),
            "revenue(3)": (196, 196.065833),
            "profit(1)": (83, 83.372638),
            "profit(2)": (184, 183.231330),
            "profit(3)": (143, 143.396032),
            "present_value(0)": (545 - 900, 544.649606 - 900),
        },
    )
    model.set(claims=400)
    assert_figures(
        model,
        {
            "present_value(0)": (1089 - 900, 1089.299212 - 900),
            "loss_component(0)": (309, 309.299212),
        },
    )


def test_an_onerous_group_recovers(model):
    model.set(ONEROUS, coverage_units=by_year(1, 0, 1))
    assert_figures(
        model,
        {
            "loss_component(0)": (529, 529.299212),
            "loss_component(1)": (359, 359.860037),
            "loss_component(2)": (0, 0),
            "loss_finance(1)": (21, 21.686811),
            "loss_release(1)": (191, 191.125985),
            "liability(1)": (903, 903.764172),
            "csm(2)": (103, 102.172665),
            "revenue(1)": (289, 288.874015),
            "revenue(2)": (289, 288.874015),
            "revenue(3)": (287, 287.281298),
        },
    )
    model.set(coverage_units="none")
    found = [
        model.value(f"Group.{each}") for each in ("csm_release(2)", "revenue(2)", "revenue(3)")
    ]
    assert found == pytest.approx([51.086332, 339.960347, 233.640649], abs=5e-7)


def test_the_shipped_file_is_the_onerous_example():
    shown = run("value", "ifrs17", "Group.revenue(3)", "--inputs", INPUTS / "onerous.csv")
    assert float(shown.out) == pytest.approx(287.281298, abs=5e-7)


CHANGED = {
    "premiums": by_year(500, 450, 400, 350),
    "claims": by_year(250, 300, 350, 500),
    "investment_component": by_year(10, 20, 30, 150),
    "expenses": by_year(20, 21, 22, 23),
    "acquisition_cash_flows": by_year(90, 10, 0, 0),
    "risk_adjustment": by_year(60, 50, 35, 20),
    "coverage_units": by_year(10, 8, 7, 4),
    "locked_in_curve": by_year(0.02, 0.03, 0.035, 0.04),
    "current_rates": {(1, 1): 0.06, (1, 2): 0.065, (3, 1): 0.01},
    "revisions": {("claims", 1, 3): 380, ("claims", 2, 4): 900, ("claims", 3, 4): 300},
    "actuals": {
        ("premiums", 1): 490,
        ("investment_component", 1): 14,
        ("expenses", 2): 30,
        ("acquisition_cash_flows", 2): 16,
        ("premiums", 4): 50,
    },
    "claims_paid_at": 0.5,
}


def test_locked_in_rates_move_the_margin_and_current_rates_the_liability(model):
    model.set(CHANGED, discount_coverage_units=1)
    price = [1, 1 / 1.02, 1.03**-2, 1.035**-3, 1.04**-4]

    def value(early, claims, prices):
        pairs = zip(early, claims, prices, prices[1:], strict=False)
        return sum(net * start + claim * (start * end) ** 0.5 for net, claim, start, end in pairs)

    early = [-390, -419, -378, -327]
    margin = -value(early, [250, 300, 350, 500], price) - 60
    assert model.value("Group.csm(0)") == near(margin)
    margin = margin * 1.02 - 30 * (price[2] * price[3]) ** 0.5 / price[1] - 10 - 4
    later = (8 * price[2] + 7 * price[3] + 4 * price[4]) / price[1]
    assert model.value("Group.csm(1)") == near(margin * later / (10 + later))
    current = [1, 1 / 1.06, 1.065**-2, 1.065**-4 * 1.06]
    assert model.value("Group.present_value(1)") == near(value(early[1:], [300, 380, 500], current))
    assert model.value("Group.amortisation(1)") == near(100 / 4)
    assert model.value("Group.amortisation(2)") == near((106 - 25) / 3)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"oci_option": 1, "premium_variance": "current", "risk_adjustment_rate": 0.03},
        {"in_force": 1, "opening_balances": {"loss_component": 40, "acquisition": 25}}
        | {"oci_option": 1}
        | {"current_rates": {(0, 1): 0.05, (2, 1): 0.02}},
    ],
)
def test_a_group_that_turns_onerous_and_recovers_adds_up(model, options):
    model.set(CHANGED | options)
    balances = model.table("balances")
    assert balances["loss_component"].iloc[2] > 0 == balances["csm"].iloc[2]
    assert balances["csm"].iloc[3] > 0 == balances["loss_component"].iloc[3]
    assert_accounts_add_up(model)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"premiums": by_year(900)}, "same years as claims"),
        ({"risk_adjustment": {0: 120, 1: 80, 2: 40}}, "run from 1"),
        ({"revisions": {("claim", 2, 3): 1}}, "not the name of a table"),
        ({"revisions": {("claims", 2, 2): 1}}, "for a later year"),
        ({"actuals": {("claims", 4): 1}}, "year that claims does not have"),
        ({"investment_component": 250}, "more than the claims"),
        ({"opening_balances": {"csm": 5}}, "need in_force"),
        ({"opening_balances": {"CSM_0": 5}, "in_force": 1}, "may have only"),
        ({"in_force": 1}, "needs opening_balances"),
        ({"current_rates": {(0, 1): 0.03}}, "locked-in"),
        ({"claims": "none"}, "either claims"),
    ],
)
def test_inputs_that_disagree_are_refused(model, changes, message):
    model.set(changes)
    with pytest.raises(LifecellsError, match=message):
        model.table("balances")


DATE = dt.date(2028, 2, 29)
TYPED = ("premiums", "claims", "investment_component", "risk_adjustment", "revisions", "actuals")


def looped(row, basis, gone, start=0):
    """One row's values at the group's month `start`, for a policy then in force."""
    each, found = Projection(row, basis, DATE), defaultdict(float)
    first = each.start if gone else 0
    for m, alive, claims, _ in each.future(first + start):
        early, late = (1.03 ** (-(m - first - start - lag) / 12) for lag in (1, 0))
        found["value"] += alive * ((each.cost[m] - each.premium[m]) * early + claims * late)
        found["units"] += alive * row["sum_assured"]
        found["first_units"] += alive * row["sum_assured"] * (m <= first + 12)
        found["staying"] += alive * (m == first + 13)
    return found


@pytest.mark.slow
def test_a_book_against_plain_loops(tmp_path):
    policies = [
        (row | {"annual_premium": round(1.2 * row["annual_premium"], 2)}, None, None)
        for row, _, _ in made_up_policies(90, DATE, seed=5)
        if row and row["term"] <= 10
    ]
    rows = [row for row, _, _ in policies if row["region"] == "North"]
    write_files(tmp_path, {"changes.csv": "name,value\nmortality_factor,1.1\n"})
    book = load(
        "ifrs17",
        inputs={
            name: BASIS[name] for name in BASIS if "earned" not in name and "actual" not in name
        }
        | dict.fromkeys(TYPED, "none")
        | {
            "policies": write_book(tmp_path, policies, ["region", "premium_frequency"])[
                "opening_policies"
            ],
            "closing_basis": str(tmp_path / "changes.csv"),
            "closing_date": DATE,
            "split_by": "region",
            "group": "whole book",
            "shown_group": "North",
            "discount_rate": 0.03,
            "expense_factor": 1,
            "expense_inflation": 0,
        },
    )

    def totals(gone):
        found = defaultdict(float)
        for row in rows:
            now = looped(row, BASIS, gone)
            old, new = (
                looped(row, BASIS | {"mortality_factor": each}, gone, 12) for each in (1.05, 1.1)
            )
            found["value"] += row["count"] * now["value"]
            found["own_margins"] += row["count"] * max(-now["value"], 0)
            found["units"] += row["count"] * now["first_units"]
            found["change"] += row["count"] * now["staying"] * (new["value"] - old["value"])
            found["later"] += row["count"] * now["staying"] * new["units"]
        return found

    def closing(opening, found):
        return (opening * 1.03 - found["change"]) / (1 + found["units"] / found["later"])

    found = totals(gone=False)
    assert book.value("Group.csm(0)") == near(-found["value"])
    assert 0 < book.value("Group.csm(0)") < found["own_margins"] - 100
    assert book.value("Group.csm(1)") == near(closing(-found["value"], found))
    at_issue = sum(row["count"] * (180 + 0.45 * row["annual_premium"]) for row in rows)
    assert book.value("Group.paid('acquisition_cash_flows', 1)") == near(at_issue)
    assert_accounts_add_up(book)

    book.set(in_force=1, opening_balances={"csm": 50_000})
    found = totals(gone=True)
    assert book.value("Group.present_value(0)") == near(found["value"])
    assert book.value("Group.csm(1)") == near(closing(50_000, found))

    book.set(shown_group="north")
    with pytest.raises(LifecellsError, match="no policy is in shown_group"):
        book.value("Group.liability(0)")
    book.set(claims=by_year(1))
    with pytest.raises(LifecellsError, match="set claims and every other typed table to none"):
        book.value("Group.liability(0)")


@pytest.mark.slow
def test_the_book_of_year_end_has_the_best_estimate_of_year_end():
    options = [
        "--set",
        "shown_group=all",
        "--set",
        "in_force=1",
        "--set",
        "opening_balances[csm]=0",
    ]
    shown = run(
        "value",
        "ifrs17",
        "Group.present_value(0)",
        *["--inputs", INPUTS / "year_end_book.csv", *options],
    )
    assert float(shown.out) == near(load("year_end").value("Book.balance('BEL', 0)"))
