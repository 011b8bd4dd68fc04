import csv
import datetime as dt
import json

import pandas as pd
import pytest

from lifecells import LifecellsError, load
from models.year_end_loops import Projection, made_up_policies, total, write_book, year_end
from support import run, write_files

pytestmark = pytest.mark.slow  # The model takes half a minute to compile.

DATE = dt.date(2028, 2, 29)
BASIS = {
    "mortality": {
        (sex, age): 0.0004 * 1.085 ** (age - 20) * (1.3 if sex == "M" else 1) + 0.002 * (age < 26)
        for sex in "MF"
        for age in range(18, 100)
    },
    "lapse_rate": {1: 0.15, 2: 0.1, 3: 0.04},
    "mortality_factor": 1.05,
    "lapse_factor": 0.8,
    "initial_expense": 180,
    "initial_commission_rate": 0.45,
    "renewal_expense": 65,
    "earned_rate": 0.03,
    "risk_discount_rate": 0.095,
    "valuation_rate": 0.02,
    "valuation_mortality_factor": 1.4,
    "surrender_share": 0.9,
    "actual_earned_rate": -0.012,
    "actual_expenses": 90_000,
}
CHANGES = {"mortality_factor": 1.2, "renewal_expense": 70, "earned_rate": 0.036}
CHANGES |= {"valuation_rate": 0.025, "risk_discount_rate": 0.09}
EXTRAS = {"expense_inflation": 0.03, "tax_rate": 0.25, "capital_of_reserve": 0.04}
EXTRAS |= {"capital_of_risk": 0.003}
OFFICE = {"opening_net_assets": 500_000, "dividends": 70_000, "capital_paid_in": 10_000}


def near(value):
    return pytest.approx(value, abs=1e-5, rel=1e-10)


@pytest.fixture(scope="module")
def policies():
    plain = made_up_policies(150, DATE, seed=3)
    return [tuple(row and row | {"premium_frequency": 12} for row in rows) for rows in plain]


@pytest.fixture(scope="module")
def own_inputs(policies, tmp_path_factory):
    folder = tmp_path_factory.mktemp("book")
    rows = [
        f"{name},{value},{'Rates' if 'rate' in name else 'Other'}"
        for name, value in CHANGES.items()
    ]
    write_files(folder, {"changes.csv": "\n".join(["name,value,group", *rows])})
    files = write_book(folder, policies, ["region"])
    return BASIS | files | {"closing_date": DATE, "closing_basis": str(folder / "changes.csv")}


@pytest.fixture(scope="module")
def shared_model(own_inputs):
    return load("year_end", inputs=own_inputs)


@pytest.fixture
def model(shared_model):
    with shared_model._reports.cells.restoring():
        yield shared_model


def assert_agrees(model, expected):
    tables = {name: model.table(name) for name in {table for table, _, _ in expected}}
    for (table, row, column), value in expected.items():
        found = tables[table].rename(index=str).loc[row, column]
        assert found == near(value), (table, row, column)


def test_the_worked_case_agrees_to_a_hundredth():
    done = run("check", "year_end")
    assert done.code == 0
    assert "44 of 44 figures pass" in done.out


def test_another_book_date_and_basis_agree_with_plain_loops(model, policies):
    assert_agrees(model, year_end(policies, BASIS, BASIS | CHANGES, DATE))
    assert list(model.table("movement").loc["unexplained"]) == [0, 0, 0]


def test_at_equal_rates_the_value_is_the_reserve_less_the_best_estimate(model):
    model.set(risk_discount_rate=BASIS["earned_rate"], closing_basis="none")
    table = model.table("valuation")
    assert list(table["vif"]) == near(list(table["reserve"] - table["bel"]))
    expected = model.table("movement")["total"]
    assert expected["expected"] == near(BASIS["earned_rate"] * expected["opening"])
    assert expected["assumptions"] == 0


def test_the_policies_reconcile_and_the_changes_of_basis_add_up(model, policies):
    table = model.table("reconciliation")
    assert list(table.loc[:"unreconciled"].sum()) == near(list(table.loc["closing"]))
    deaths = sum(exit["count"] for _, _, exit in policies if exit and exit["cause"] == "death")
    assert table.loc["deaths", "policies"] == -deaths < 0
    changes = model.table("basis_changes")
    assert list(changes.index) == ["closing_curve", "Other", "Rates", "all_changes"]
    assert list(changes.iloc[:-1].sum()) == near(list(changes.iloc[-1]))
    other = {name: value for name, value in CHANGES.items() if "rate" not in name}
    closings = [each[1] for each in policies if each[1]]
    before, after = (total(closings, b, DATE, "closing")["vif"] for b in (BASIS, BASIS | other))
    assert changes.loc["Other", "vif"] == near(after - before)


def test_any_column_splits_the_results(model, policies):
    model.set(split_by="Region")
    table = model.table("movement_by_group")
    assert list(table.columns) == ["North", "O'Neil Bay", "South", "all"]
    assert list(table.iloc[:, :3].sum(axis=1)) == near(list(table["all"]))
    model.set(shown_group="South")
    south = [each[1] for each in policies if each[1] and each[1]["region"] == "South"]
    expected = total(south, BASIS | CHANGES, DATE, "closing")
    assert model.value("valuation[closing,vif]") == near(expected["vif"])
    model.set(shown_group="Soth")
    with pytest.raises(LifecellsError, match="no policy is in shown_group"):
        model.value("valuation[closing,vif]")


def test_the_embedded_value_moves_by_its_parts(model, policies):
    model.set(EXTRAS | OFFICE)
    basis = BASIS | EXTRAS
    expected = year_end(policies, basis, basis | CHANGES, DATE)
    closing = total([each[1] for each in policies if each[1]], basis | CHANGES, DATE, "closing")
    assets = (
        500_000 * (1 - 0.012 * 0.75) + 0.75 * expected["movement", "closing", "profit"] - 60_000
    )
    table = model.table("embedded_value")
    parts = [assets, 0.75 * closing["vif"], -closing["capital_cost"]]
    assert list(table.loc["closing"]) == near([*parts, sum(parts)])
    assert list(table.loc["subtotal"] + table.loc["capital"]) == near(list(table.loc["closing"]))
    added = model.table("value_added")["value"]
    assert added.iloc[:5].sum() == near(added["value_added"])
    new = total([b or c for a, b, c in policies if not a], basis, DATE, "issue")
    value = 0.75 * new["vif"] - new["capital_cost"]
    assert list(model.table("new_business")["value"][["value", "margin"]]) == near(
        [value, value / new["premiums"]]
    )


def test_a_sensitivity_is_a_rerun_of_the_closing_extract(model, policies):
    closings, basis = [each[1] for each in policies if each[1]], BASIS | CHANGES
    moved = [basis, basis | {"mortality_factor": 1.32}, basis | {"earned_rate": 0.026}]
    base, heavier, lower = (total(closings, each, DATE, "closing")["vif"] for each in moved)
    assert model.value("sensitivities[mortality,total]") == near(heavier - base)
    assert model.value("sensitivities[interest,total]") == near(lower - base)


def test_margins_absorb_a_change_until_they_are_gone(model, policies, tmp_path):
    model.set({"opening_margin[term]": 0.01, "opening_margin[endowment]": 0.1})
    table = model.table("margin_on_services")
    assert list(table.loc["planned_profit":"loss_recognition"].sum()) == near(
        list(table.loc["profit"])
    )
    for product, rate in (("term", 0.01), ("endowment", 0.1)):
        own = [rows for rows in policies if next(filter(None, rows))["product"] == product]
        opening = total([a for a, _, _ in own if a], BASIS, DATE, "opening")
        assert table.loc["opening_liability", product] == near(
            opening["bel"] + rate * opening["carrier"]
        )
        new = [Projection(b or c, BASIS, DATE) for a, b, c in own if not a]
        at_end = [(e.values(0), 1.03 ** (e.end / 12)) for e in new]
        cost, carrier = (
            sum(values[n] * growth for values, growth in at_end) for n in ("bel", "carrier")
        )
        market = BASIS | {"earned_rate": CHANGES["earned_rate"]}
        old_part = total([b for a, b, _ in own if a and b], market, DATE, "closing")
        new_part = total([b for a, b, _ in own if b and not a], market, DATE, "closing")
        held = rate * old_part["carrier"] + max(-cost, 0) / carrier * new_part["carrier"]
        closing = total([b for _, b, _ in own if b], BASIS | CHANGES, DATE, "closing")
        left = held - (closing["bel"] - old_part["bel"] - new_part["bel"])
        assert table.loc["closing_margins", product] == near(max(left, 0))
        assert table.loc["capitalised_losses", product] == near(max(-left, 0) + max(cost, 0))
    assert (
        table.loc["capitalised_losses", "term"] > 0 == table.loc["capitalised_losses", "endowment"]
    )


def test_closing_margins_are_next_years_inputs(tmp_path):
    saved = run("table", "year_end", "closing_margins", "--format", "csv").out
    rates = {
        e["column"]: e["value"]
        for e in csv.DictReader(saved.splitlines())
        if e["row"] == "opening_margin"
    }
    (tmp_path / "margins.csv").write_text(saved)
    following = load("year_end", inputs=tmp_path / "margins.csv")
    assert following.value("margin_on_services[opening_rate,term]") == near(float(rates["term"]))
    following.set(margins_by="sex")
    with pytest.raises(LifecellsError, match=r"opening_margin\('F'\), which is outside the table"):
        following.value("margin_on_services[profit,all]")


def test_the_plan_is_the_run_off_and_repeated_sales(model, policies):
    model.set(sales_multiple=3, sales_growth=0.1, plan_years=3)

    def profit(rows, year, is_new):
        found = 0
        for row in rows:
            each = Projection(row, BASIS | CHANGES, DATE)
            for m, alive, _, amount in each.future(0 if is_new else each.end):
                if 0 <= (left := each.end + 12 * year - m) < 12:
                    found += row["count"] * alive * amount * 1.036 ** (left / 12)
        return found

    table, new = model.table("business_plan"), [b or c for a, b, c in policies if not a]
    assert list(table.index.astype(int)) == [2029, 2030, 2031]
    existing = [profit([b for _, b, _ in policies if b], year, False) for year in (1, 2, 3)]
    future = [sum(3 * 1.1**s * profit(new, n - s, True) for s in range(n + 1)) for n in range(3)]
    assert list(table["existing_profit"]) == near(existing)
    assert list(table["future_profit"]) == near(future)
    needed = sum(max(-a - b, 0) for a, b in zip(existing, future, strict=True))
    assert model.value("plan_capital[total_subsidies]") == near(needed)


def test_amounts_paid_that_the_policies_do_not_give_are_unexplained(model):
    model.set(actual_earned_rate=0)
    model.set({"amounts_paid[death_claims]": model.value("cash_flows[total,death_claims]") + 900})
    assert model.value("movement[unexplained,profit]") == near(-900)
    model.set({"amounts_paid[claims]": 1})
    with pytest.raises(LifecellsError, match="amounts_paid has only"):
        model.value("movement[unexplained,profit]")


@pytest.fixture
def faulty(policies, own_inputs, tmp_path):
    """Five stayers, each with a fault of its own."""
    rows = [list(each) for each in policies]
    gone, both, old, late, twice = [each for each in rows if each[0] and each[1]][:5]
    ids = [each[0]["id"] for each in (gone, both, old, late, twice)]
    gone[1] = None
    both[2] = both[0] | {"exit_date": dt.date(2027, 9, 1), "cause": "lapse"}
    old[0] = None
    late[:2] = None, late[1] | {"issue_date": dt.date(2028, 3, 1)}
    sound = [each for each in policies if not each[0] or each[0]["id"] not in ids[:4]]
    files = write_book(tmp_path, rows)
    (tmp_path / "twice").mkdir()
    repeated = write_book(tmp_path / "twice", [*rows, (None, twice[1], None)])
    return ids, sound, files, repeated


def test_data_that_does_not_reconcile_is_named_and_fails_the_run(model, faulty):
    (gone, both, old, late, twice), _, files, repeated = faulty
    model.set(files)
    with pytest.raises(LifecellsError) as refusal:
        model.table("movement")
    for file, policy, cause in (
        ("opening", gone, "is not in the closing extract, but has no exit"),
        ("closing", both, "is in both the exits and the closing extract"),
        ("closing", old, "is not in the opening extract, but was issued before the year"),
        ("closing", late, "was issued after the closing date"),
    ):
        lines = pd.read_csv(files[f"{file}_policies"])["id"].tolist()
        place = f"{file}_policies.csv, row {lines.index(policy) + 2} (policy {policy})"
        assert f"{place}: {cause}" in str(refusal.value)
    model.set(repeated)
    with pytest.raises(LifecellsError, match=f"'{twice}' is given twice, first in row"):
        model.table("movement")


def test_skip_bad_carries_it_on_a_line_of_its_own(own_inputs, faulty, caplog):
    ids, sound, _, repeated = faulty
    model = load("year_end", inputs=own_inputs | repeated, skip_bad=True)
    table, counts = model.table("movement"), model.table("reconciliation")["policies"]
    assert all(each in caplog.text for each in ids)
    for (name, row, column), value in year_end(sound, BASIS, BASIS | CHANGES, DATE).items():
        if name == "movement" and row not in ("opening", "closing"):
            assert table.loc[row, column] == near(value)
    assert table.loc["unreconciled", "total"] != 0 == table.loc["unexplained", "total"]
    assert counts[:"unreconciled"].sum() == counts["closing"]
    assert counts["rows_left_out"] == 1
    value = model.table("embedded_value")
    assert list(value.loc["subtotal"]) == near(list(value.loc["closing"]))


def test_a_year_with_no_exits_and_no_opening_book(model, policies, tmp_path):
    new = [rows for rows in policies if not rows[0] and rows[1]]
    model.set(write_book(tmp_path, new), exits="none")
    assert_agrees(model, year_end(new, BASIS, BASIS | CHANGES, DATE))


def test_a_closing_date_within_a_month_is_refused(model):
    model.set(closing_date="2028-02-28")
    with pytest.raises(
        LifecellsError, match="closing_date must be the last day of a month"
    ) as told:
        model.table("movement")
    assert len(str(told.value).splitlines()) < 8


def test_the_record_of_the_run_names_each_file(tmp_path):
    assert (
        run("value", "year_end", "valuation[closing,vif]", "--record", tmp_path / "r.json").code
        == 0
    )
    files = json.loads((tmp_path / "r.json").read_text())["policy_files"]
    assert files["closing_policies"]["policies"] == 559
    assert len({each["digest"] for each in files.values()}) == 3


def test_curves_select_rates_and_other_frequencies(model, tmp_path):
    policies = list(made_up_policies(120, DATE, seed=8))
    select = {
        (s, x, t): 0.0002 * t * 1.08 ** (x - 20)
        for s in "MF"
        for x in range(18, 70)
        for t in (1, 2)
    }
    opening, closing = {1: 0.01, 2: 0.02, 3: 0.025}, {1: 0.04, 2: 0.035}
    model.set(write_book(tmp_path, policies, ["premium_frequency"]) | EXTRAS)
    model.set(select_mortality=select, opening_curve=opening, closing_curve=closing)
    basis = BASIS | EXTRAS | {"select_mortality": select}
    forwards = [0.01, 1.02**2 / 1.01 - 1, 1.025**3 / 1.02**2 - 1]
    before = basis | {"rate": lambda n: forwards[max(min(n, 2), 0)]}
    after = basis | CHANGES | {"rate": lambda n: 0.04 if n <= 1 else 1.035**2 / 1.04 - 1}
    assert_agrees(model, year_end(policies, before, after, DATE))
