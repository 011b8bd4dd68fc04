"""The shipped models and their sample files. Each run also checks a sample against modelx."""

import importlib.util

import pytest

import lifecells
from portfolio_support import read
from support import ROOT, run


def results(tmp_path, model, policies=None, *options):
    policies = policies or ROOT / "inputs" / model / "sample_policies.csv"
    files = ["--out", tmp_path / "out.csv", "--per-policy", tmp_path / "each.csv"]
    outcome = run("run", model, policies, *files, *options)
    assert outcome.code == 0 and "The formulas ran compiled" in outcome.err, outcome.err
    tables = read(tmp_path / "out.csv"), read(tmp_path / "each.csv")
    return [[{name: number(text) for name, text in row.items()} for row in each] for each in tables]


def number(text):
    try:
        return float(text)
    except ValueError:
        return text


@pytest.mark.slow
def test_howroyd_new_and_in_force(tmp_path):
    model = lifecells.load("howroyd", inputs={"fund_interest": 0.09})
    premium, bonus = (model.value(f"Policy[40].{cell}") for cell in ("premium()", "bonus(4)"))
    sample = (ROOT / "inputs/howroyd/sample_policies.csv").read_text()
    own = f"new,,,40,20,0,100000,{premium},0\nold,,,40,20,5,100000,{premium},{bonus}\n"
    (tmp_path / "p.csv").write_text(sample + own + "aged,,,95,20,1,1,1,0\ngone,,,40,5,6,1,1,0\n")
    options = "--set", "fund_interest=0.09", "--skip-bad"
    account, (*_, new, old) = results(tmp_path, "howroyd", tmp_path / "p.csv", *options)
    assert new["opening_value"] == pytest.approx(model.value("Policy[40].vif(0)"), abs=1e-8)
    survivors = model.value("Policy[40].lcal(5)")
    assert old["opening_value"] * survivors == pytest.approx(model.value("Policy[40].vif(5)"))
    assert old["opening_reserve"] * survivors == pytest.approx(model.value("Policy[40].reserve(5)"))
    assert account[0]["policies"] == 42
    value = sum(row["surplus"] / 1.12 ** row["year"] for row in account)
    assert account[0]["embedded_value"] == pytest.approx(value, rel=1e-12)
    aged, gone = (row["fault"] for row in read(tmp_path / "out.bad_rows.csv"))
    assert "outside the table" in aged and "has matured" in gone


@pytest.mark.slow
def test_lees_five_products_give_the_papers_model_policies(tmp_path):
    sample = (ROOT / "inputs/lee/sample_policies.csv").read_text()
    own = ["spp,50,10,5000,0", "rpp,40,10,500,3750", "protection,40,25,400,30000"]
    own += ["eanp,40,25,400,15000", "eawp,55,10,350,3000"]
    (tmp_path / "p.csv").write_text(sample + "".join(f"{at},{row}\n" for at, row in enumerate(own)))
    account, each = results(tmp_path, "lee", tmp_path / "p.csv")
    model = lifecells.load("lee")
    spaces = ("Spp['standard']", "Rpp['standard']", "Protection", "Eanp", "Eawp")
    expected = [model.value(f"{space}.npv()") for space in spaces]
    assert [row["pvfp"] for row in each[-5:]] == pytest.approx(expected, rel=1e-9)
    for row in account:
        outgo = ("expenses", "commission", "tax", "death_claims", "surrenders", "maturities")
        spent = sum(row[name] for name in (*outgo, "transfers", "reserve_increase"))
        assert row["premiums"] + row["interest"] - spent == pytest.approx(row["profit"], abs=1e-7)


def test_profit_test_gives_the_textbooks_policy(tmp_path):
    account, each = results(tmp_path, "profit_test")
    assert each[0]["npv"] == pytest.approx(74.13, abs=0.005)
    value = sum(row["surplus"] / 1.1 ** row["year"] for row in account)
    assert account[0]["npv"] == pytest.approx(value, rel=1e-12)


def test_basic_term_gives_lifelibs_total(tmp_path):
    spec = importlib.util.spec_from_file_location("_", ROOT / "tests/benchmarks/basic_term.py")
    spec.loader.exec_module(basic_term := importlib.util.module_from_spec(spec))
    project = basic_term.make_project(tmp_path / "project")
    account, each = results(tmp_path, "basic_term", project / "policies.csv", "--project", project)
    assert len(each) == 10_000
    assert account[0]["pv_net_cf"] == pytest.approx(14_489_630.5346, abs=5e-5)
