import json
import os
import subprocess
import sys

import pytest

import lifecells
from support import TOY_COST, edit, run


def test_list(toy):
    assert run("list", "--project", toy).out.split() == ["toy", "A", "toy"]
    contents = run("list", "toy", "--project", toy).out
    assert all(words in contents for words in ("Claims by year", "Policy[age]", "mortality[age]"))
    assert "formulas/survival.py:8" in run("list", "toy", "Policy", "--project", toy).out


def test_the_project_is_found_from_a_folder_inside_it(toy, monkeypatch):
    monkeypatch.chdir(toy / "inputs" / "toy")
    assert float(run("value", "toy", "costs[40]").out) == pytest.approx(TOY_COST)
    monkeypatch.chdir(toy.parent)
    assert "howroyd" in run("list").out


def test_an_unknown_model_or_project(toy):
    assert "Did you mean 'toy'?" in run("list", "toi", "--project", toy).err
    assert "is not a lifecells project" in run("list", "--project", toy / "inputs").err


def test_table_in_each_format(toy):
    command = ["table", "toy", "account", "--project", toy]
    assert run(*command).out.splitlines()[-1].split() == ["3", "0.9411", "2.91"]
    lines = run(*command, "--format", "csv").out.splitlines()
    assert lines[:3] == ["table,row,column,value", "account,1,lp,0.99", "account,1,claims,1.0"]
    first = json.loads(run(*command, "--format", "json").out)[0]
    assert first == {"table": "account", "row": "1", "column": "lp", "value": 0.99}


def test_a_table_follows_the_inputs_that_shape_it(toy):
    model = lifecells.load("toy", project=toy)
    model.set(term=2)
    frame = model.table("account")
    assert (list(frame.index), list(frame.columns)) == (["1", "2"], ["lp", "claims"])
    assert frame.loc["2", "claims"] == pytest.approx(1.98)


def test_text_in_a_csv_cannot_become_a_formula(toy):
    edit(toy / "outputs/toy.toml", "rows = [40, 41]", 'rows = [{ each = [40], id = "=1+1" }]')
    assert "costs,'=1+1,value" in run("table", "toy", "--project", toy, "--format", "csv").out


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ('title = "A toy"', "title = A toy", "line 1"),
        ("heading =", "headng =", "table 'account': there is no option 'headng'"),
        ("scale = 1000", 'scale = "1000"', "'scale' cannot be '1000'"),
        ("{column}({row})", "{colum}({row})", "cannot be filled in"),
        ('id = "lp"', 'id = "lx"', "Policy has no cell 'lx'"),
        ("[40, 41]", "[40, 40]", "two rows have the id '40'"),
        ('series = ["claims"]', 'series = ["clams"]', "Did you mean 'claims'?"),
        ("].cost()", "].years()", "needs a number or text"),
        ('title = "A toy"', "version = 2", "a later release"),
    ],
)
def test_a_faulty_layout_is_named(toy, old, new, told):
    edit(toy / "outputs/toy.toml", old, new)
    outcome = run("table", "toy", "--project", toy)
    assert (outcome.code, outcome.out) == (2, "")
    assert "outputs/toy.toml" in outcome.err
    assert told in outcome.err


def test_check_counts_by_grade_and_reports_open_figures(toy):
    outcome = run("check", "--project", toy)
    assert outcome.code == 0
    assert "toy: 2 of 2 figures pass" in outcome.out
    assert "open: costs[40,value]" in outcome.out


@pytest.mark.parametrize(
    ("file", "old", "new", "told"),
    [
        (
            "formulas/survival.py",
            "1 - q(t)",
            "1 + q(t)",
            "expected 1.98 within 0.005, computed 2.02",
        ),
        ("formulas/survival.py", "1 - q(t)", "float('nan')", "computed nan"),
        ("inputs/toy/assumptions.csv", "term,3", "term,1", "no such figure"),
    ],
)
def test_check_fails_on_a_wrong_or_absent_figure(toy, file, old, new, told):
    edit(toy / file, old, new)
    outcome = run("check", "toy", "--project", toy)
    assert outcome.code == 1
    assert told in outcome.out


def test_new_copies_the_library_and_overwrites_nothing(tmp_path):
    assert run("new", tmp_path / "mine").code == 0
    assert run("list", "--project", tmp_path / "mine").out == run("list").out
    again = run("new", tmp_path / "mine")
    assert again.code == 2
    assert "not empty" in again.err


def test_a_console_that_is_not_utf8(toy):
    edit(toy / "spaces/toy/policy.py", "Value of the claims.", "Σ of the claims.")
    command = [sys.executable, "-m", "lifecells", "trace", "toy", "costs[40]", "--project", toy]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert done.returncode == 0
    assert b"cp1252 lacks" in done.stderr
    assert rb"\u03a3 of the claims." in done.stdout
    assert b"-- claims(1) = 1000" in done.stdout
