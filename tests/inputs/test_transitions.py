"""Tables keyed `from` and `to`, whose rows must add up to 1."""

import openpyxl
import pytest

import lifecells
from lifecells.errors import LifecellsError
from lifecells.loading.project import Project
from lifecells.opening import open_model
from lifecells.workbench.open_models import OpenModels
from support import edit, run, write_files
from workbooks import Workbook, libreoffice, pip_engine, small_model, status

FORMULAS = """
p = Input("Moves", unit="rate", by=("year", "from", "to"), total=1, across="to", low=0, high=1)
benefit = Input("Benefit", low=0)

def inside(t, state):
    if t == 0:
        return 1.0 if state == "well" else 0.0
    return sum(inside(t - 1, was) * p(t, was, state) for was in ("well", "sick"))

def cost():
    return benefit() * inside(2, "sick")
"""
MATRIX = (
    "year,from,well,sick,dead\n"
    "1,well,0.9,0.08,0.02\n1,sick,0.3,0.6,0.1\n2,well,0.8,0.15,0.05\n2,sick,0.2,0.5,0.3\n"
)
LAYOUT = """
[tables.summary]
rows = [{ id = "cost", cell = "Main.cost()" }]

[portfolio]
space = "Main"
columns = ["benefit"]
values = ["cost"]
"""
COST = 100 * (0.9 * 0.15 + 0.08 * 0.5)
FAULT = "'p' adds up to 1.05, not 1, across 'to' where year=2, from=well."


@pytest.fixture
def reports(tmp_path):
    return small_model(tmp_path, FORMULAS, {"benefit": 100}, {"p": MATRIX}, LAYOUT)


@pytest.fixture
def command(reports, tmp_path):
    return lambda name, *rest: run(name, "small", *rest, "--project", tmp_path)


def table(folder, options, text):
    reports = small_model(folder, f'p = Input("Moves", {options})', {}, {"p": text})
    return {key: entry.value for key, entry in reports.cells.basis.entries["p"].items()}


def test_a_key_named_from_is_evaluated_listed_traced_and_set(command):
    assert float(command("value", "cost").out) == pytest.approx(COST)
    assert "p[year,from,to]" in command("list").out
    assert 'p,"2,sick,sick",0.5,inputs/small/p.csv:5' in (
        command("trace", "cost", "--inputs", "--format", "csv").out
    )
    settings = ["--set", "p[2,well,sick]=0.2", "--set", "p[2,well,well]=0.75"]
    assert float(command("value", "cost", *settings).out) == pytest.approx(COST + 4.5)
    assert f"p.csv, row 4 and command line: {FAULT}" in command("value", "cost", *settings[:2]).err


def test_each_row_at_fault_is_named_though_the_faults_offset(command, tmp_path):
    edit(tmp_path / "inputs/small/p.csv", "0.8,", "0.85,")
    edit(tmp_path / "inputs/small/p.csv", "0.3,0.6", "0.25,0.6")
    told = command("value", "cost").err
    assert f"inputs/small/p.csv, row 4: {FAULT}" in told
    assert "row 3: 'p' adds up to 0.95, not 1, across 'to' where year=1, from=sick." in told


def test_a_small_rate_left_out_is_found_and_a_slice_may_be_replaced(command, tmp_path):
    assert "adds up to 0.9999," in command("value", "cost", "--set", "p[1,well,dead]=0.0199").err
    write_files(tmp_path, {"sick.csv": "year,to,p\n1,well,0\n1,sick,1\n2,well,0\n2,sick,1\n"})
    outcome = command("value", "cost", "--set", f"p[sick]={tmp_path / 'sick.csv'}")
    assert outcome.code == 0, outcome.err
    assert float(outcome.out) == pytest.approx(COST + 4)


@pytest.mark.parametrize("engine", [pip_engine, pytest.param(libreoffice, marks=pytest.mark.slow)])
def test_a_workbook_follows_and_checks_each_row(reports, command, tmp_path, engine):
    workbook = Workbook(reports, tmp_path / "small.xlsx")
    good = {"p[2,well,sick]": 0.2, "p[2,well,well]": 0.75}
    bad = {"p[2,well,sick]": 0.2, "p[2,sick,sick]": 0.45}
    followed, refused = engine([workbook.edited(good), workbook.edited(bad)])
    workbook.assert_follows(good, followed)
    assert "p must add up to 1 across 'to' where year=2, from=well." in status(refused)
    book = openpyxl.load_workbook(workbook.path)
    sheet, address = workbook.inputs["p[2,well,sick]"]
    book[sheet][address] = 0.2
    book.save(tmp_path / "edited.xlsx")
    told = command("value", "cost", "--inputs", tmp_path / "edited.xlsx").err
    assert "edited.xlsx" in told and FAULT in told


def test_a_compiled_run(command, tmp_path):
    write_files(tmp_path, {"policies.csv": "benefit\n100\n300\n"})
    model = lifecells.load("small", project=tmp_path)
    results = model.run(tmp_path / "policies.csv", tmp_path / "totals.csv")
    assert results.values["cost"][0] == pytest.approx(4 * COST)


def test_only_the_entrys_own_row_makes_room(reports, tmp_path):
    model = lifecells.load("small", project=tmp_path)
    (effect,) = model.sensitivity("cost", ["p[1,well,sick]"]).effects
    assert effect.up == pytest.approx(100 * (0.9 * 0.912 / 0.92 * 0.15 + 0.088 * 0.5))
    both = model.sensitivity("cost", ["p[2,well,sick]", "p[2,sick,sick]"], together=True)
    assert both.together[0].up == pytest.approx(1.1 * COST)
    with pytest.raises(LifecellsError, match="move the same entries"):
        model.sensitivity(
            "cost", ["p[1,sick,sick]", "p[2,well,sick]", "p[2,well,dead]"], together=True
        )


def test_the_workbench_states_the_rule_and_keeps_to_it(reports, tmp_path):
    models = OpenModels(Project(tmp_path), "small", lambda project: open_model("small", project))
    view = {"input": "p"}
    sheet = models.ask("sheet", {"view": view}).result(120)
    assert sheet["hasTotal"] and sheet["keys"] == ("year", "from", "to")
    assert "must add up to 1 across 'to'" in sheet["subtitle"]
    session = models.sessions["small"]
    with pytest.raises(LifecellsError, match=FAULT):
        session.set_inputs({"p[2,well,sick]": "0.2"})
    session.set_inputs({"p[2,well,sick]": "0.2", "p[2,well,well]": "0.75"})
    assert session.reports.value(session.reports.resolve("cost")) == pytest.approx(COST + 4.5)


@pytest.mark.parametrize("states", [("well", "lapse"), ("H", "M"), ("BB", "BB-"), (0, 1)])
@pytest.mark.parametrize(
    "text",
    [
        "From,To,Rate\n{0},{0},0.9\n{0},{1},0.1\n{1},{0},0.3\n{1},{1},0.7\n",
        "from,{0},{1}\n{0},0.9,0.1\n{1},0.3,0.7\n",
        "From \\ To,{0},{1}\n{0},90%,10%\n{1},30%,70%\n",
        "to/from,{0},{1}\n{0},0.9,0.3\n{1},0.1,0.7\n",
    ],
)
def test_long_and_matrix_forms(tmp_path, states, text):
    a, b = states
    found = table(tmp_path, 'by=("from", "to"), total=1, across="to"', text.format(a, b))
    assert found == {(a, a): 0.9, (a, b): 0.1, (b, a): 0.3, (b, b): 0.7}


@pytest.mark.parametrize("key", ["class", "None", "KeyError", "min", "name", "cells", "_space"])
def test_a_key_may_have_any_name(tmp_path, key):
    formulas = f'p = Input("Rates", by="{key}")\ndef v(k):\n    return min(p(k), 1)'
    reports = small_model(tmp_path, formulas, {}, {"p": f"{key},p\n1,0.1\n2,0.2\n"})
    assert reports.value(reports.resolve("v(2)")) == 0.2
    with pytest.raises(LifecellsError, match=f"has {key} 1 to 2"):
        reports.value(reports.resolve("v(3)"))


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ('by=("from", "to"), total=1, across="too"', "line 2: Input's across='too' is not in"),
        ('by=("from", "to"), across="to"', "across needs a total"),
        ('by=("to", "to")', "each need a name of their own"),
        ('by="p"', "both the key and the value"),
    ],
)
def test_a_faulty_declaration_is_refused(tmp_path, options, told):
    with pytest.raises(LifecellsError, match=told):
        table(tmp_path, options, "p,value\n1,0.1\n")


def test_a_total_holds_where_another_file_names_the_keys_differently(command, tmp_path):
    again = 'from lifecells import Input\np = Input("Moves", by=("year", "from", "state"))'
    write_files(tmp_path, {"spaces/small/first.py": again})
    told = command("value", "cost", "--set", "p[2,well,sick]=0.2").err
    assert "1.05, not 1, across 'state' where year=2, from=well" in told
