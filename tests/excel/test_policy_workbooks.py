"""Workbooks above totals over policies: waterfalls, frozen bases, one policy, and the way back."""

import openpyxl
import pytest

from lifecells.errors import LifecellsError
from lifecells.opening import open_model
from shop_support import shop
from support import edit, run
from workbooks import Workbook, status, stored


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return shop(tmp_path_factory.mktemp("shop"))


@pytest.fixture(scope="module")
def workbook(project):
    return Workbook(open_model("shop", project), project / "outputs/shop.xlsx", policy="B")


def spans(grid):
    """The lowest and highest point of what each bar paints, as a chart stacks its parts."""
    found = []
    for gap, *painted in (row[3:9] for row in grid["Bars"][4:8]):
        low, high = (gap + sum(pick(each, 0) for each in painted) for pick in (min, max))
        found.append((low, high))
    return found


def closing(project, *options):
    return run("value", "shop", "Office.closing()", "--project", project, *options)


def test_a_waterfall_follows_edits_to_either_side_of_nil(workbook):
    assert spans(stored(workbook.path)) == [(-20, 0), (-20, 80), (50, 80), (0, 50)]
    grid = workbook.recalculated({"opening": -150, "overheads": -10})
    assert spans(grid) == [(-150, 0), (-150, -50), (-50, -40), (-40, 0)]
    assert [row[10] for row in grid["Bars"][4:8]] == [-150, 100, 10, -40]
    assert status(grid).startswith("OK")
    assert openpyxl.load_workbook(workbook.path)["Year"]._charts


def test_a_waterfall_of_two_series_is_refused(tmp_path):
    edit(shop(tmp_path) / "outputs/shop.toml", "charts =", 'columns = ["a", "b"]\ncharts =')
    with pytest.raises(LifecellsError, match="Name one of a, b"):
        open_model("shop", tmp_path).table("year")


def test_an_edit_behind_a_total_turns_the_check_red(workbook):
    assert "margin is frozen" in status(workbook.recalculated({"margin": 0.2}))


def test_a_total_on_a_calculated_rerun_passes_the_checks(project):
    reports = open_model("shop", project)
    grid = Workbook(reports, project / "rerun.xlsx", targets=["Office.stressed()"]).recalculated()
    assert grid["Results"][4][1] == pytest.approx(50)
    assert status(grid).startswith("OK")


def test_one_policy_follows_its_own_row_and_moves_no_total(workbook):
    grid = workbook.recalculated({"book_premium": 500})
    assert grid["Policy B"][6][0] == "Office.profit: Profit of all the policies."
    assert grid["Policy B"][8][:3] == ["book", 50, "as given"]
    assert workbook.named(grid, "year")[1] == [100]
    assert status(grid).startswith("OK")


def test_the_way_back_reads_inputs_and_files_but_not_the_one_policy(project, workbook):
    (project / "other.csv").write_text("id,product,premium,count\nA,term,700,1\n")
    assert "warning" not in closing(project, "--inputs", workbook.path).err
    edited = workbook.edited({"overheads": 5, "book": "other.csv", "book_premium": 500})
    done = closing(project, "--inputs", edited)
    assert float(done.out) == pytest.approx(-20 + 70 - 5)
    assert "the edit of book_premium is not read" in done.err
