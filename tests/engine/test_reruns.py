"""Reruns and goal seeks on modelx. The back ends' tests hold them to the same figures."""

import math
import subprocess
import sys

import pytest

import lifecells
from lifecells import LifecellsError, solve
from rerun_support import expected, rerun_project
from support import edit, run, write_files


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    return rerun_project(tmp_path_factory.mktemp("reruns"))


@pytest.fixture(scope="module")
def model(shared):
    return lifecells.load("toy", project=shared)


@pytest.fixture
def project(tmp_path):
    return rerun_project(tmp_path)


def figures(model):
    return model.table("results").iloc[:, 0].to_dict()


def with_cell(project, text):
    with (project / "spaces/toy/policy.py").open("a") as file:
        file.write(f"\n{text}\n")
    return run("value", "toy", "Policy.x()", "--project", project)


def test_they_agree_with_plain_python_and_follow_changes(shared):
    model = lifecells.load("toy", project=shared)
    assert figures(model) == pytest.approx(expected(), rel=1e-10)
    moved = {"premium": 3300, "age": 41, "interest": 0.03, "closing_interest": 0.02}
    model.set(moved)
    assert figures(model) == pytest.approx(expected(**moved), rel=1e-10)
    model.set(closing="none")
    assert model.value("Policy.at_close()") == model.value("Policy.npv()")


def test_a_file_of_changes_gives_what_it_would_as_inputs(shared, model):
    moved = lifecells.load("toy", project=shared, inputs=shared / "inputs/toy/closing.csv")
    assert model.value("Policy.at_close()") == pytest.approx(moved.value("Policy.npv()"), rel=1e-14)
    sources = {leaf.name: leaf.source for leaf in model.trace("Policy.at_close()").inputs}
    assert sources["closing_interest"].startswith("inputs/toy/closing.csv:2")
    assert "interest" not in sources


def test_what_a_change_does_not_reach_is_the_base_runs(model):
    steps = {step.target for _, step in model.trace("Policy.dearer()").root.walk()}
    assert {"Policy.given(premium=3000.0).npv()", "Policy.claims(1)", "Policy.lp(0)"} <= steps
    assert not any("given" in each and ("lp" in each or "claims" in each) for each in steps)
    ahead = model.trace("Policy.lp(1)", dependents=True).figures
    assert "results[dearer,value]" in ahead
    assert "results[shocked,value]" not in ahead


@pytest.mark.parametrize(
    ("target", "cell"),
    [
        ("Policy.given(premium=3000).npv()", "dearer"),
        ("Policy.given(method=none, expense=60).npv()", "unreserved"),
        ("Policy.given(mortality=1.05*mortality+0.001, lapses=lapses/2).npv", "shocked"),
        ("Policy.given(closing()).npv()", "at_close"),
        ("Policy.given(closing('rates')).npv()", "part_way"),
    ],
)
def test_a_target_may_be_a_rerun(model, target, cell):
    assert model.value(target) == pytest.approx(expected()[cell], rel=1e-12)


@pytest.mark.parametrize("cell", ["nested", "swapped", "closing_lapse", "repriced", "unreserved"])
def test_every_line_of_a_trace_is_a_target(model, cell):
    steps = [each for _, each in model.trace(f"Policy.{cell}()").root.walk() if "." in each.target]
    assert any("given" in each.target for each in steps)
    assert [model.value(each.target) for each in steps] == [each.value for each in steps]


def test_a_saved_model_reruns_without_lifecells(shared, tmp_path):
    lifecells.load("toy", project=shared).mx.write(tmp_path / "saved")
    program = (
        "import sys, modelx; sys.modules['lifecells'] = None; "
        "p = modelx.read_model(sys.argv[1]).Policy; print(p.repriced(), p.at_close())"
    )
    done = subprocess.run([sys.executable, "-c", program, tmp_path / "saved"], capture_output=True)
    wanted = [expected()["repriced"], expected()["at_close"]]
    assert list(map(float, done.stdout.split())) == pytest.approx(wanted), done.stderr


@pytest.mark.parametrize(
    ("formula", "told"),
    [
        ("Policy.given(premum=1).npv()", "no input 'premum' to change. Did you mean 'premium'?"),
        ("Policy.given(premium=1).nvp()", "Policy has no cell 'nvp'"),
        ("Policy.given(interest=5).npv()", "If you mean 5%, write"),
        ("Policy.given(method='Flat').npv()", "write method='flat'"),
        ("Policy.given(method='f' + 'at').npv()", "method is not one of none, flat"),
        ("Policy.given(premium=-premium()).npv()", "premium is below the lowest allowed, 0"),
        ("Policy.given(term=term() / 2).npv()", "term is not a whole number"),
        ("Policy.given(mortality=mortality - 0.015).npv()", "mortality is below the lowest"),
        ("Policy.given(mortality=1 - mortality).npv()", "is not a table times, over, plus or less"),
        ("Policy.given(premium=mortality).npv()", "'premium' is not a table"),
        ("Policy.given(lp=1).npv()", "neither an input nor a cell with no arguments"),
        ("Reserve[1].given(premium=1).cost()", "Reserve never reads 'premium'"),
        ("Reserve.given(mortality=0).cost()", "the space is Reserve[scale]"),
        ("Policy.given(premium()).npv()", "or an input that has changes=True"),
        ("Policy.given(age=44).npv()", "reads mortality(45), which is outside the table"),
        ("Policy.given(premium=premium() + 1).x() + premium()", "does a cell rerun itself?"),
        ("Policy.given(target=1.5).priced()", "solve finds no solution above 0"),
        ("solve(lambda p: Policy.given(premium=p - 2400).npv() + 9e3, near=2500)", "give it low="),
    ],
)
def test_faults_name_their_place_and_cause(project, formula, told):
    done = with_cell(project, f"def x():\n    return {formula}")
    assert (done.code, told in done.err, "spaces/toy/policy.py, line" in done.err) == (
        2,
        True,
        True,
    ), done.err


def test_a_cell_may_solve_for_itself(project):
    edit(project / "spaces/toy/policy.py", "def expense(): return 30.0", "")
    done = with_cell(
        project,
        "def expense(): return solve(lambda e: Policy.given(expense=e).npv(), near=0)\n"
        "def x(): return npv()",
    )
    assert float(done.out) == pytest.approx(0, abs=1e-9)


def test_a_fault_in_a_file_of_changes_names_its_row(project):
    write_files(project, {"inputs/toy/closing.csv": "name,value\ninterest,6%\nintrest,7%\n"})
    assert "closing.csv, row 3: there is no input 'intrest'" in with_cell(project, "").err


def test_a_cell_named_given_is_still_a_cell(project):
    write_files(
        project,
        {
            "spaces/old/a.py": "def given(x): return 2 * x",
            "spaces/old/b.py": "A = Space()\ndef x(): return A.given(x=4)",
        },
    )
    model = lifecells.load("old", project=project)
    assert (model.value("B.x()"), model.value("A.given(3)")) == (8, 6)


@pytest.mark.parametrize(
    ("miss", "near", "root", "most"),
    [
        (lambda x: 3 * x - 4500, 1000, 1500, 3),
        (lambda x: 0.85 - 400 / x, 1500, 400 / 0.85, 8),
        (lambda x: x - 1e9, 0, 1e9, 9),
        (lambda x: 7 * x, 5, 0, 5),
        (lambda x: sum(10 / (1 + x) ** t for t in range(1, 31)) - 100, 0, 0.09307339771758534, 10),
        (lambda x: math.exp(x) - 1000, 1, math.log(1000), 30),
        (lambda x: max(x - 50, 0) - 3, 1, 53, 20),
        (lambda x: math.atan(x - 30), 0, 30, 25),
        (lambda x: (1e9 + x) - (1e9 + 0.3), 1, 0.3, 40),
        (lambda x: x * x - 4, -1, -2, 10),
    ],
)
def test_solve_finds_the_root_in_few_trials(miss, near, root, most):
    trials = []
    found = solve(
        lambda x: trials.append(x) or miss(x), near, low=0 if root == 400 / 0.85 else -1e15
    )
    assert found == pytest.approx(root, rel=1e-11, abs=2e-7 if root == 0.3 else 1e-12)
    assert len(trials) <= most


@pytest.mark.parametrize(
    ("miss", "told"),
    [
        (lambda x: x * x + 1, "no solution"),
        (lambda x: 1.0, "no solution"),
        (lambda x: 1 / (1 + x * x), "no solution"),
        (lambda x: math.floor(x) - 2.5, "jumps across nil at 3"),
        (lambda x: math.nan, "gives nan"),
    ],
)
def test_solve_refuses_what_has_no_root(miss, told):
    with pytest.raises(ValueError, match=told):
        solve(miss, 1)


def test_a_saved_model_has_no_reruns(tmp_path, toy):
    lifecells.load("toy", project=toy).mx.write(tmp_path / "saved")
    with pytest.raises(LifecellsError, match="has no reruns"):
        lifecells.load(tmp_path / "saved").value("Policy[40].given(term=2).cost()")
