"""Saved modelx models, such as lifelib's, exported unchanged."""

import shutil

import modelx
import pandas as pd
import pytest

import lifecells
from lifecells.opening import open_model
from support import edit, lifelib_model, run
from workbooks import Workbook, libreoffice, pip_engine, status

BASIC_TERM = lifelib_model("basiclife/BasicTerm_S")
UK_TERM = lifelib_model("uklib/products/term_assurance/Term_UK_S")
NET = "Projection[1].pv_net_cf()"
ENGINES = [pip_engine, pytest.param(libreoffice, marks=pytest.mark.slow)]


def result(grid):
    return grid["Results"][4][1]


def saved(folder, formulas, **references):
    model = modelx.new_model()
    space = model.new_space("Main")
    for formula in formulas:
        space.new_cells(formula=formula)
    for name, value in references.items():
        setattr(space, name, value)
    model.write(folder / "Saved")
    model.close()
    return open_model(folder / "Saved")


@pytest.fixture(scope="module")
def basic_term(tmp_path_factory):
    path = tmp_path_factory.mktemp("basic") / "basic.xlsx"
    return Workbook(open_model(BASIC_TERM), path, targets=[NET])


@pytest.mark.parametrize("engine", ENGINES)
def test_basic_term_is_live_and_follows_a_mortality_rate(basic_term, engine):
    assert basic_term.summary.untranslated == 0
    assert basic_term.frozen == {"model_point_table[1,policy_term]"}
    others = {"model_point_table[1,age_at_entry]": 60, "disc_rate_ann[3]": 0.05}
    all_edits = [{}, {"mort_table[49,2]": 0.004}, others]
    grids = engine([basic_term.edited(edits) for edits in all_edits])
    assert result(grids[0]) == pytest.approx(910.92066093366, rel=1e-12)
    plain = modelx.read_model(BASIC_TERM, name="plain")
    table = plain.Projection.mort_table.copy()
    table.loc[49, "2"] = 0.004
    plain.Projection.mort_table = table
    assert result(grids[1]) == pytest.approx(plain.Projection[1].pv_net_cf(), rel=1e-9)
    assert abs(result(grids[1]) - result(grids[0])) > 100
    plain.close()
    for edits, grid in zip(all_edits, grids, strict=True):
        basic_term.assert_follows(edits, grid)


def test_a_saved_models_workbook_comes_back(basic_term):
    edits = {"mort_table[49,2]": 0.004, "model_point_table[1,sum_assured]": 1000.5}
    outcome = run("value", BASIC_TERM, NET, "--inputs", basic_term.edited(edits))
    assert "2 inputs changed" in outcome.err
    assert float(outcome.out) == pytest.approx(result(basic_term.recalculated(edits)))


@pytest.mark.slow
def test_a_uklib_product_is_wholly_live_with_the_tables_that_it_reads(tmp_path):
    targets = ["Projection[1].result_cf()", "Projection[2].net_cf(120)", "Projection[7].net_cf(13)"]
    workbook = Workbook(open_model(UK_TERM), tmp_path / "uk.xlsx", targets=targets)
    assert workbook.summary.untranslated == 0
    assert "mort_table_file" in workbook.frozen
    edits = {"mort_table[M,N,36,mort_rate]": 0.01, "lapse_table[2,lapse_rate]": 0.3}
    edits |= {"model_point_table[2,sched_rate]": 0, "clawback_mths": 48, "sel_lapse_lambda": 1.5}
    workbook.assert_follows(edits)


def test_a_table_follows_the_name_of_its_file_and_takes_no_new_rows(tmp_path):
    folder = shutil.copytree(UK_TERM.parent, tmp_path / "uk")
    edit(shutil.copy(folder / "lapse_table.csv", folder / "other.csv"), "1,0.10", "1,0.25")
    model = lifecells.load(folder / UK_TERM.name)
    model.set({"lapse_table[2,lapse_rate]": 0.5})
    model.set(lapse_table_file="other.csv")
    assert [model.value(f"Projection[1].lapse_rate({t})") for t in (0, 12)] == [0.25, 0.5]
    assert model.value("lapse_table[1,lapse_rate]") == 0.25
    for bad in ({"lapse_table[99,lapse_rate]": 0.1}, {"lapse_table_file": "missing.csv"}):
        with pytest.raises(lifecells.LifecellsError):
            model.set(bad)
        assert model.value("Projection[1].lapse_rate(12)") == 0.5


@pytest.mark.parametrize("engine", ENGINES)
def test_pythons_own_round_is_followed_at_halves(tmp_path, engine):
    amounts = [0.5, 1.5, 2.5, -2.5, 0.125, 0.375, 2.675, 1.005, -1.115, 8.345, 250.0, 1234567.885]
    formulas = ["def rounded(at, digits):\n    return round(amounts[at], digits)"]
    reports = saved(tmp_path, formulas, amounts=pd.Series([1.0] * len(amounts)))
    cases = [(at, digits) for at in range(len(amounts)) for digits in (0, 2, -2)]
    workbook = Workbook(reports, tmp_path / "a.xlsx", targets=[f"rounded{each}" for each in cases])
    edits = {f"amounts[{at}]": each for at, each in enumerate(amounts)}
    found = [row[1] for row in workbook.recalculated(edits, engine)["Results"][4:]]
    assert found == pytest.approx([round(amounts[at], digits) for at, digits in cases], abs=1e-9)


def test_what_pandas_works_out_is_a_value_and_its_inputs_are_checked(tmp_path):
    formulas = [
        "def scaled():\n    return rates * factor",
        "def total():\n    return sum(scaled()[t] for t in range(2)) + rates.mean()",
        "def result():\n    return total() + loading",
    ]
    reports = saved(tmp_path, formulas, rates=pd.Series([0.1, 0.2]), factor=2.0, loading=1.0)
    workbook = Workbook(reports, tmp_path / "a.xlsx", targets=["result()"])
    assert workbook.summary.untranslated == 2
    assert workbook.frozen == {"factor", "rates[0]", "rates[1]"}
    workbook.assert_follows({"loading": 5})
    assert status(workbook.recalculated({"rates[1]": 0.3})).startswith("CHECK FAILS")


def test_a_reference_is_found_behind_a_value_however_the_formula_reads_it(tmp_path):
    formulas = [
        "def nested():\n    return (lambda: sum(factor * t for t in range(3)))()",
        "def dotted():\n    return _space.loading",
        "def result():\n    return nested() + dotted() + spare",
    ]
    reports = saved(tmp_path, formulas, factor=2.0, loading=1.0, spare=3.0)
    workbook = Workbook(reports, tmp_path / "a.xlsx", targets=["result()"])
    assert workbook.frozen == {"factor", "loading"}


def test_build_needs_targets_that_give_numbers(tmp_path):
    outcome = run("build", BASIC_TERM, "--out", tmp_path)
    assert outcome.code == 2 and "--target" in outcome.err
    assert not list(tmp_path.iterdir())
    outcome = run("build", UK_TERM, "--out", tmp_path, "--target", "Data.input_dir()")
    assert outcome.code == 2 and "Name targets that give numbers" in outcome.err


def test_arrays_and_data_frames_are_live_targets(basic_term, tmp_path):
    factors, values = "Projection[1].disc_factors()", "Projection[1].result_pv()"
    workbook = Workbook(basic_term.reports, tmp_path / "a.xlsx", targets=[factors, values])
    assert workbook.summary.untranslated == 0
    grid = workbook.recalculated({"disc_rate_ann[1]": 0.25})
    assert grid["Results"][16][:2] == [f"{factors}[12]", pytest.approx(0.8)]
    model = lifecells.load(BASIC_TERM, inputs={"disc_rate_ann[1]": 0.25})
    expected = model.value(values).to_numpy().tolist()
    assert [row[1:] for row in grid["Result pv"][4:]] == list(map(pytest.approx, expected))
