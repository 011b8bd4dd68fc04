"""No edit gives a wrong figure silently."""

import openpyxl
import pytest

from workbooks import Workbook, libreoffice, pip_engine, small_model, status, stored

FORMULAS = """
rate = Input("Interest", low=0, high=1)
term = Input("Term", whole=True, low=1)
holiday = Input("Years without a premium", whole=True, low=0)
method = Input("Method", choices=("gross", "net"))
is_taxed = Input("Taxed", switch=True)
seed = Input("Seed", whole=True)
paths = Input("Paths", whole=True)
shock = Input("Shock", by="path", draws="normal", seed="seed", counts=("paths",))
share = Input("Share", by="t", low=0, high=1, total=1)

def years():
    return range(1, term() + 1)

def income(t):
    paid = 0 if t <= holiday() else share(t) * (1 + rate()) + shock(1)
    return paid * (0.8 if is_taxed() and method() == "net" else 1)
"""
INPUTS = {"rate": 0.05, "term": 3, "holiday": 1, "method": "net", "is_taxed": 1}
INPUTS |= {"seed": 1, "paths": 2}
LAYOUT = '[tables.account]\ncell = "Main.income({row})"\nrows = [{ each = "Main.years()" }]\n'
TABLES = "Input tables"
BAD_EDITS = [
    ({"term": 2}, "term is frozen"),
    ({"seed": 2}, "seed is frozen: it fills the table shock"),
    ({"rate": 8}, "rate must be a number from 0 to 1"),
    ({"rate": -0.01}, "rate must be"),
    ({"rate": None}, "rate must be"),
    ({"rate": "0.05"}, "rate must be"),
    ({"rate": "=1/0"}, "rate must be"),
    ({"holiday": 1.5}, "holiday must be a whole number"),
    ({"method": "NET"}, "method must be one of gross, net"),
    ({"is_taxed": 2}, "is_taxed must be 1 or 0"),
    ({"share[2]": None}, "share[2] must be"),
    ({"share[2]": 0.4}, "share must add up to 1"),
    ({(TABLES, "B6"): 7}, "share[2] must be a number from 0 to 1, and keep its key"),
    ({("Inputs", "A5"): "term"}, "rate must be"),
]


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    folder = tmp_path_factory.mktemp("checks")
    shares = {"share": "t,share\n1,0.5\n2,0.3\n3,0.2\n"}
    return Workbook(small_model(folder, FORMULAS, INPUTS, shares, LAYOUT), folder / "small.xlsx")


@pytest.mark.parametrize("engine", [pip_engine, pytest.param(libreoffice, marks=pytest.mark.slow)])
def test_an_edit_that_cannot_be_followed_is_named_on_the_contents_and_the_reports(workbook, engine):
    grids = engine([workbook.edited(edits) for edits, _ in BAD_EDITS])
    for grid, (edits, message) in zip(grids, BAD_EDITS, strict=True):
        assert status(grid).startswith("CHECK FAILS") and message in status(grid), edits
        assert grid["Account"][2][1] == status(grid)


def test_edits_that_can_be_followed_are_counted_and_leave_the_check_green(workbook):
    edits = {"rate": 1, "holiday": 0, "method": "gross", "share[1]": 0.6, "share[3]": 0.1}
    grid = workbook.recalculated(edits | {"shock[1]": -3})
    workbook.assert_follows(edits | {"shock[1]": -3}, grid)
    assert grid["Contents"][3][0].startswith("Inputs edited: 6.")
    assert workbook.recalculated()["Contents"][3][0] == "The inputs are as built."


def test_a_row_typed_below_a_table_fails_the_check(workbook):
    edits = {(TABLES, "A8"): "share", (TABLES, "B8"): 4, (TABLES, "C8"): 0.0}
    assert "No row may be added" in status(workbook.recalculated(edits))


@pytest.mark.slow
def test_an_overtyped_formula_fails_the_check(workbook):
    places = [("Account", "B6"), ("Main", "B9"), ("Main", "A9")]
    grids = libreoffice([workbook.edited({place: 2}) for place in places] + [workbook.edited()])
    for (sheet, _), grid in zip(places, grids, strict=False):
        assert f"No formula on '{sheet}' may be overtyped" in status(grid)
    assert status(grids[-1]).startswith("OK")


def test_inputs_are_coloured_validated_and_marked_if_frozen(workbook):
    book = openpyxl.load_workbook(workbook.path)
    sheet = book["Inputs"]
    rules = {str(each.sqref): each for each in sheet.data_validations.dataValidation}
    assert (rules["B5"].type, rules["B5"].formula1, rules["B5"].formula2) == ("decimal", "0", "1")
    assert (rules["B6"].errorStyle, rules["B7"].type) == ("warning", "whole")
    assert rules["B8"].formula1 == '"gross,net"'
    assert [sheet[each].value for each in ("C5", "C6")] == ["Live", "Frozen"]
    assert sheet["B5"].font.color.rgb == "FF0000FF" != sheet["B6"].font.color.rgb
    assert workbook.frozen == {"term", "seed", "paths"}
    assert ("term", "It fixes the grid, through years.") in stored(workbook.path)["Contents"]
    for name in ("Contents", "Account"):
        red = [rule for each in book[name].conditional_formatting for rule in each.rules]
        assert any(rule.dxf.fill.bgColor.rgb == "FFFFC7CE" for rule in red if rule.dxf.fill)
