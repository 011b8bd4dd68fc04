"""Saved modelx models with uncached cells, and with spaces that make their own items."""

import modelx
import pytest

import lifecells
from lifecells.loading import evaluation
from lifecells.loading.project import Project
from lifecells.opening import open_model
from lifecells.workbench.open_models import OpenModels
from support import lifelib_model, run
from workbooks import Workbook, pip_engine


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    model = modelx.new_model()
    model.tax = 0.25
    basis = model.new_space("Basis")
    basis.loading = 1.1
    main = model.new_space("Main")
    main.Basis, main.rate, main.amount = basis, 0.05, 100.0
    main.new_cells(formula="def gross():\n    return amount")
    main.new_cells(formula="def result():\n    return net(2)")
    for uncached in (
        "def net(years):\n    return gross() * (1 - tax) * growth(years)",
        "def growth(years):\n    return Basis.loading * (1 + rate) ** years",
        "def count(n):\n    return count(n - 1) + 1 if n else 0",
    ):
        main.new_cells(formula=uncached, is_cached=False)
    scenario = model.new_space("Scenario", formula="lambda k: None")
    scenario.k = 1
    scenario.new_cells(formula="def factor():\n    return 1 + k / 10")
    shocked = model.new_space("Shocked")
    shocked.new_cells(formula="def shock():\n    return 1.5")
    shocked.new_cells(formula="def claims():\n    return 10 * shock()")
    choice = "lambda risk='base': {'base': _model.Shocked} if risk == 'up' else None"
    model.new_space("Run", formula=choice).new_cells(formula="def claims():\n    return 10")
    main.Run, main.Scenario = model.Run, scenario
    total = "def total():\n    return Run['up'].claims() * Scenario[1][2].factor()"
    main.new_cells(formula=total)
    model.new_space("Heir", bases=shocked)
    scenario[5].factor[()] = 7.0
    path = tmp_path_factory.mktemp("saved") / "Saved"
    model.write(path)
    model.close()
    return path


def steps(trace):
    return {step.target: step for _, step in trace.root.walk()}


@pytest.mark.parametrize("target", ["result()", "net(2)"])
def test_a_trace_finds_the_inputs_that_uncached_cells_read(folder, target):
    model = lifecells.load(folder)
    spaces = list(model.mx.spaces)
    trace = model.trace(target)
    assert trace.root.value == pytest.approx(100 * 0.75 * 1.1 * 1.05**2)
    assert sorted(leaf.name for leaf in trace.inputs) == ["amount", "loading", "rate", "tax"]
    assert list(model.mx.spaces) == spaces


def test_a_change_reaches_through_uncached_cells(folder):
    model = lifecells.load(folder)
    model.value("result()")
    for change, expected in [
        ({"rate": 0}, 82.5),
        ({"loading": 2}, 150),
        ({"tax": 0.5}, 100),
        ({"amount": 1}, 1),
    ]:
        model.set(change)
        assert model.value("result()") == pytest.approx(expected)
        assert model.value("total()") == pytest.approx(18)


def test_a_change_keeps_the_values_given_in_an_item(folder):
    model = lifecells.load(folder)
    model.set(loading=2)
    assert model.value("Scenario[5].factor()") == 7


def test_the_dependents_of_an_uncached_cell_are_refused(folder):
    outcome = run("trace", folder, "net(2)", "--dependents")
    assert outcome.code == 2
    assert "net is an uncached cell" in outcome.err


def test_a_chain_of_uncached_cells(folder, monkeypatch):
    monkeypatch.setattr(evaluation, "STACK_DEPTH", 20)
    monkeypatch.setattr(evaluation, "DEEPEST_CHAIN", 100)
    assert run("value", folder, "count(90)").out == "90\n"
    assert "a case that stops it" in run("value", folder, "count(-1)").err


def test_an_item_shows_the_formulas_that_it_has(folder):
    model = lifecells.load(folder)
    found = steps(model.trace("total()"))
    assert found["Main.total()"].value == pytest.approx(18)
    assert found["Run['up'].claims()"].formula == "10 * shock()"
    assert found["Run['up'].claims()"].source.startswith("Saved/Shocked")
    assert [model.value(f"Run[{risk}].claims()") for risk in ("base", "up")] == [10, 15]
    assert model.value("Run[up].shock()") == 1.5
    assert model.trace("Heir.claims()").root.source == found["Run['up'].claims()"].source


def test_an_item_of_an_item_has_a_name_that_leads_back_to_it(folder):
    model = lifecells.load(folder)
    assert steps(model.trace("total()"))["Scenario[1][2].factor()"].value == 1.2
    assert model.value("Scenario[1][2].factor()") == 1.2
    assert not model.trace("Scenario[1][2].factor()").inputs


def test_their_workbook_recalculates(folder, tmp_path):
    workbook = Workbook(open_model(folder), tmp_path / "a.xlsx", targets=["result()", "total()"])
    rows = workbook.recalculated({"rate": 0.1}, pip_engine)["Results"][4:]
    assert [row[1] for row in rows] == pytest.approx([100 * 0.75 * 1.1 * 1.1**2, 18])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "target", "an_input"),
    [
        ("annuallife/TradLife_A", "Projection[0].pv_net_cf(0)", "input_file_name"),
        ("solvency2/model", "SCR_life[0, 171].SCR_life()", "FactorData"),
    ],
)
def test_lifelibs_models(toy, tmp_path, name, target, an_input):
    folder = lifelib_model(name)
    plain = modelx.read_model(folder, name="plain")
    expected = eval(target, dict(plain.spaces))
    plain.close()
    assert float(run("value", folder, target).out) == expected
    assert an_input in [leaf.name for leaf in lifecells.load(folder).trace(target).inputs]
    open_models = OpenModels(Project(toy), str(folder), lambda project: open_model(folder, project))
    assert open_models.ask("details", {"at": target}).result(120)["precedents"]
    workbook = Workbook(open_model(folder), tmp_path / "a.xlsx", targets=[target])
    assert workbook.recalculated({}, pip_engine)["Results"][4][1] == pytest.approx(expected)
