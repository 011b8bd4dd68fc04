"""Reruns and goal seeks in a workbook follow its inputs, or its check turns red."""

import pytest

import lifecells
from lifecells.opening import open_model
from rerun_support import expected, rerun_project
from workbooks import Workbook, libreoffice, pip_engine, status, stored

EDITS = [
    {},
    {"premium": 3300, "interest": 0.03, "closing_interest": 0.02, "target": 0.25, "age": 41},
    {"sum_assured": 20_000, "premium": 2000, "method": "none", "target": 0},
]


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    folder = rerun_project(tmp_path_factory.mktemp("reruns"))
    return Workbook(open_model("toy", folder), folder / "toy.xlsx")


@pytest.mark.parametrize("engine", [pip_engine, pytest.param(libreoffice, marks=pytest.mark.slow)])
@pytest.mark.parametrize("edits", EDITS[:2])
def test_they_follow_live_inputs(workbook, edits, engine):
    grid = workbook.recalculated(edits, engine)
    found = [row[0] for row in workbook.named(grid, "results")]
    assert found == pytest.approx(list(expected(**edits).values()), rel=1e-9)
    workbook.assert_follows(edits, grid)


def test_tables_and_rows_of_a_file_of_changes_are_live(workbook):
    assert workbook.frozen == {"term", "closing"}
    edits = {"mortality[41]": 0.021, "lapses[3]": 0.07, "closing_mortality_multiple": 1.2}
    workbook.assert_follows(edits | {"closing_lapses[2]": 0.3, "closing_mortality_41": 0.01})


def test_a_block_is_labelled_with_its_changes_and_holds_only_what_they_reach(workbook):
    rows = stored(workbook.path)["Policy"]
    start = next(
        at for at, row in enumerate(rows) if row[0] == "Policy.given(method='none', expense=60.0)"
    )
    assert [row[0] for row in rows[start + 1 : start + 5]] == ["expense", "held", "npv", None]


def test_a_linear_goal_seek_takes_two_trials(workbook):
    titles = [str(row[0]) for row in stored(workbook.path)["Policy"]]
    assert sum("<Policy.break_even.x" in each for each in titles) == 2


def test_a_goal_seek_that_does_not_converge_turns_the_check_red(workbook):
    told = status(workbook.recalculated({"target": 1.5}))
    assert told.startswith("CHECK FAILS")
    assert "The goal seek in Policy.priced() must converge" in told


def test_an_edited_row_of_a_file_of_changes_reads_back(workbook):
    edited = workbook.edited({"closing_interest": 0.02})
    model = lifecells.load("toy", project=workbook.path.parent, inputs=edited)
    wanted = expected(closing_interest=0.02)["at_close"]
    assert model.value("Policy.at_close()") == pytest.approx(wanted, rel=1e-12)
